//! Streaming lossless codecs behind one trait.
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod bits;
mod codec;
mod cpu;
mod deflate;
mod dictionary;
mod error;
mod format;
mod frame;
pub mod huffman;
#[cfg(feature = "std")]
mod io;
mod level;
pub mod lz77;
pub mod lz78;
pub mod lzw;
#[cfg(test)]
mod testing;

/// The crate whose bit strings this one takes and returns.
pub use bitvec;
pub use codec::{Codec, Compress, Decompress, Flush, Input, Progress, Status};
pub use deflate::{Deflate, Gzip, GzipHeader, Zlib};
pub use dictionary::WhenFull;
pub use error::{Corruption, Error, Result};
pub use format::Format;
pub use huffman::{Codebook, Histogram, Huffman};
#[cfg(feature = "std")]
pub use io::{Decoder, Encoder, aliases::*};
pub use level::Level;
pub use lz77::Lz77;
pub use lz78::Lz78;
pub use lzw::{GifLzw, Lzw, PdfLzw, TiffLzw, UnixCompress};
