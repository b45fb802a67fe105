//! LZ77 followed by Huffman coding, laid out for decoding speed.
//!
//! A block is a list of *sequences*, each a run of literals followed by a match. DEFLATE and zstd
//! interleave the fields of a sequence in one bit stream, so a decoder must finish one sequence to find
//! the next. Here each field has a byte array of its own. Decoding takes three steps, and only the last
//! branches on the data:
//!
//! 1. The Huffman decoder expands each array in full (`reader`).
//! 2. Vector code turns the arrays into a batch of counts, lengths and distances (`batch`).
//! 3. A loop copies the batch's literals and matches (`expand`).
//!
//! An array of numbers is coded as byte planes instead (`planar`), in a `section` of the block.
//!
//! `fields` defines the encoding of a sequence, and `docs/format.md` gives the bytes.

mod adapt;
mod arrays;
mod batch;
mod built_in;
mod codec;
mod codes;
mod decoder;
mod differences;
mod encoder;
mod expand;
mod fields;
mod levels;
mod planar;
mod reader;
mod section;
mod sequences;
mod short;
#[cfg(test)]
mod tests;
mod training;
mod ultra;
mod unpack;
mod vector;
mod verdict;
mod writer;

pub use codec::LzHuff;
pub(crate) use codes::{CodeLengths, Codes};
pub(crate) use training::learn_codes;
