//! DEFLATE (RFC 1951), and its wrappers zlib (RFC 1950) and gzip (RFC 1952).
//!
//! DEFLATE is LZ77 followed by Huffman coding, and is built here from the finders and parsers of
//! `matching` and the canonical codes of `huffman`.

mod codecs;
mod encode;
mod inflate;
mod symbols;
mod wrap;

pub use codecs::{Deflate, Gzip, PresetDeflate, Zlib};
#[cfg(feature = "std")]
pub(crate) use wrap::DeflateCompressor;
pub use wrap::GzipHeader;
#[cfg(feature = "parallel")]
pub(crate) use wrap::Pieces;
