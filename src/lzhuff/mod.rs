//! LZ77 followed by Huffman coding, laid out for decoding speed.
//!
//! A block is a list of *sequences*, each some literals and then a match. Most formats interleave
//! the fields of a sequence in one bit stream, so a decoder must finish one sequence to find the
//! next. Here each field is a byte array of its own, and decoding has three steps, of which only the
//! last branches on the data:
//!
//! 1. The Huffman kernels decode each array whole (`reader`).
//! 2. A batch of sequences is worked out from the arrays, many to an instruction (`batch`).
//! 3. A loop copies the batch's literals and matches (`expand`).
//!
//! An array of numbers is coded by its byte planes instead (`planar`), in a `section` of the block.
//!
//! `fields` says how a sequence is told, and `docs/format.md` gives the bytes.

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
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
mod vector;
mod verdict;
mod writer;

pub use codec::LzHuff;
pub(crate) use codes::{CodeLengths, Codes};
pub(crate) use training::learn_codes;
