//! The tests of the public API, in one binary so that they share their helpers and link once.
#![cfg(feature = "std")]

mod bits;
mod codebook;
mod contract;
mod fixtures;
mod frame;
mod huffman;
mod lz77;
mod own_codec;
mod support;
mod tree;
