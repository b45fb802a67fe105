//! Streaming lossless codecs behind one trait: Huffman, LZ77, the two together, LZW and LZ78, and
//! the formats built from them.
//!
//! Wrap a writer to compress, and a reader to decompress:
//!
//! ```
//! use huffziv::{HuffmanReader, HuffmanWriter};
//! use std::io::{Read, Write};
//!
//! let mut writer = HuffmanWriter::new(Vec::new()); // or a `File`
//! writer.write_all(b"the same few letters, over and over")?;
//! let packed = writer.finish()?;
//!
//! let mut text = String::new();
//! HuffmanReader::new(&packed[..]).read_to_string(&mut text)?;
//! assert_eq!(text, "the same few letters, over and over");
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! A codec value holds the settings. The [`Codec`] trait gives each one the same methods, for
//! slices and for streams:
//!
//! ```
//! use huffziv::{Codec, Gzip, Level};
//!
//! let codec = Gzip::new(Level::BEST);
//! let packed = codec.compress(b"all at once")?;
//! assert_eq!(codec.decompress_with_limit(&packed, 1 << 20)?, b"all at once");
//! # Ok::<(), huffziv::Error>(())
//! ```
//!
//! # Which codec
//!
//! | For | Use |
//! |---|---|
//! | General data | [`LzHuff`] |
//! | Arrays of numbers: model weights, columns, grids, audio | [`LzHuff`], which finds their type by itself |
//! | Files and protocols that other programs read | [`Gzip`], [`Zlib`], [`Deflate`] |
//! | The fastest decoding of general data | [`Lz77`] |
//! | Data with skewed byte frequencies but few repeats, at the highest speed | [`Huffman`] |
//! | Many small messages | [`LzHuff`] with a trained [`Dictionary`], [`Bare`] if their container has a checksum, and a [reused compressor](Compress::compress_message) |
//! | Images, PDF streams and old archives | [`GifLzw`], [`TiffLzw`], [`PdfLzw`], [`UnixCompress`] |
//! | Dictionary coding with a checksum | [`Lzw`], [`Lz78`] |
//! | A choice at run time, or input of unknown format | [`AnyCodec`], [`Auto`] |
//!
//! `LzHuff`, `Lz77`, `Huffman`, `Lzw` and `Lz78` write this crate's own checksummed container, the
//! *native frame*. A frame consists of *segments*, which decode independently of each other.
//!
//! # Which adapter
//!
//! An *adapter* is a reader or a writer that compresses or decompresses.
//!
//! | To | With a writer | With a reader |
//! |---|---|---|
//! | Compress | `codec.encoder(w)` | `codec.read_encoder(r)` |
//! | Decompress | `codec.write_decoder(w)` | `codec.decoder(r)`; `codec.buf_decoder(r)`, which leaves what follows the stream; `SeekDecoder::open(r)` |
//!
//! The parts that the codecs are made of are in [`bits`], [`huffman`], [`lz77`], [`lzw`] and [`lz78`].
//!
//! # Bad input
//!
//! No input causes a panic or a hang. A decoder delivers the data before the damage, and then an
//! [`Error`] with the cause and the offset. Limit the output of untrusted input with [`Codec::decompress_with_limit`]
//! or `Decoder::with_limit`.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | The `io` adapters, and CPU detection at run time. Without it, `alloc` is enough |
//! | `parallel` | `Parallel`, which runs a codec on several threads |
//! | `tokio` | `AsyncEncoder`, `AsyncDecoder`, and the async forms of the other adapters but `SeekDecoder` |
//! | `cli` | The `huffziv` command |
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod any;
pub mod bits;
mod codec;
mod copy;
mod cpu;
mod crc;
mod deflate;
mod dictionary;
mod envelope;
mod error;
mod format;
#[cfg(feature = "std")]
mod format_io;
mod frame;
pub mod huffman;
#[cfg(feature = "std")]
mod io;
mod level;
pub mod lz77;
pub mod lz78;
mod lzhuff;
pub mod lzw;
pub mod machines;
mod matching;
#[cfg(feature = "parallel")]
mod parallel;
mod phrases;
mod planes;
#[cfg(feature = "std")]
mod seek;
#[cfg(test)]
mod testing;
mod window;

pub use any::{AnyCodec, Auto};
/// The crate whose bit strings this one takes and returns.
pub use bitvec;
pub use codec::{Codec, Compress, Decompress, Flush, Input, Progress, Status};
pub use deflate::{Deflate, Gzip, GzipHeader, PresetDeflate, Zlib};
pub use dictionary::Dictionary;
pub use error::{Corruption, Error, Result};
pub use format::Format;
#[cfg(feature = "std")]
pub use format_io::aliases::*;
pub use frame::Bare;
pub use huffman::{Codebook, Histogram, Huffman};
#[cfg(feature = "tokio")]
pub use io::{AsyncBufDecoder, AsyncDecoder, AsyncEncoder, AsyncReadEncoder, AsyncWriteDecoder};
#[cfg(feature = "std")]
pub use io::{BufDecoder, Decoder, Encoder, ReadEncoder, WriteDecoder};
pub use level::Level;
pub use lz77::Lz77;
pub use lz78::Lz78;
pub use lzhuff::LzHuff;
pub use lzw::{GifLzw, Lzw, PdfLzw, TiffLzw, UnixCompress};
#[cfg(feature = "parallel")]
pub use parallel::Parallel;
pub use phrases::WhenFull;
#[cfg(feature = "std")]
pub use seek::{IndexWriter, SeekDecoder, SeekIndex, Segment};

/// Runs the README's example as a test.
#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../README.md")]
struct Readme;

/// Runs the recipes as tests.
#[cfg(all(doctest, feature = "tokio"))]
#[doc = include_str!("../docs/recipes.md")]
struct Recipes;
