//! The tests of the public API, in one binary so that they share their helpers and link once.
#![cfg(feature = "std")]

mod any;
#[cfg(feature = "tokio")]
mod async_shapes;
#[cfg(feature = "tokio")]
mod asynchronous;
mod bare;
mod bit_slices;
mod bits;
#[cfg(feature = "tokio")]
mod block_in_place;
mod codebook;
mod contract;
mod deflate;
mod deflate_options;
mod detection;
mod determinism;
mod dialects;
mod dictionary;
#[cfg(feature = "tokio")]
mod fairness;
mod far_repeats;
mod fixtures;
mod frame;
mod huffman;
mod huge;
mod inflate;
#[cfg(feature = "parallel")]
mod inside_rayon;
mod levels;
mod lz77;
mod lzhuff;
mod lzw;
mod own_codec;
mod padding;
#[cfg(feature = "parallel")]
mod parallel;
mod planes;
mod programs;
mod seek;
mod seeking;
mod sizes;
mod support;
mod tree;
mod ultra;
mod vectors;
mod waiting;
