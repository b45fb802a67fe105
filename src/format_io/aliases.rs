//! Short names for the adapters of each codec.

use crate::any::Auto;
use crate::deflate::{Deflate, Gzip, Zlib};
use crate::huffman::Huffman;
use crate::io::{Decoder, Encoder};
use crate::lz77::Lz77;
use crate::lz78::Lz78;
use crate::lzhuff::LzHuff;
use crate::lzw::Lzw;

/// Writes a native [`Huffman`] frame.
///
/// ```
/// use huffziv::{HuffmanReader, HuffmanWriter};
/// use std::io::{Read, Write};
///
/// let mut writer = HuffmanWriter::new(Vec::new());
/// writer.write_all(b"there and back")?;
/// let packed = writer.finish()?;
///
/// let mut text = String::new();
/// HuffmanReader::new(&packed[..]).read_to_string(&mut text)?;
/// assert_eq!(text, "there and back");
/// # Ok::<(), std::io::Error>(())
/// ```
pub type HuffmanWriter<W> = Encoder<Huffman, W>;
/// Reads what [`HuffmanWriter`] writes.
pub type HuffmanReader<R> = Decoder<Huffman, R>;

/// Writes a native [`Lz77`] frame.
pub type Lz77Writer<W> = Encoder<Lz77, W>;
/// Reads what [`Lz77Writer`] writes, at any level and with any window.
pub type Lz77Reader<R> = Decoder<Lz77, R>;

/// Writes a native [`LzHuff`] frame.
pub type LzHuffWriter<W> = Encoder<LzHuff, W>;
/// Reads what [`LzHuffWriter`] writes, at any level and with any window.
pub type LzHuffReader<R> = Decoder<LzHuff, R>;

/// Writes a native [`Lzw`] frame.
pub type LzwWriter<W> = Encoder<Lzw, W>;
/// Reads what [`LzwWriter`] writes, with any settings.
pub type LzwReader<R> = Decoder<Lzw, R>;

/// Writes a native [`Lz78`] frame.
pub type Lz78Writer<W> = Encoder<Lz78, W>;
/// Reads what [`Lz78Writer`] writes, with any settings.
pub type Lz78Reader<R> = Decoder<Lz78, R>;

/// Writes raw [`Deflate`] data.
#[doc(alias = "DeflateEncoder")]
pub type DeflateWriter<W> = Encoder<Deflate, W>;
/// Reads raw [`Deflate`] data.
#[doc(alias = "DeflateDecoder")]
pub type DeflateReader<R> = Decoder<Deflate, R>;

/// Writes a [`Zlib`] stream.
#[doc(alias = "ZlibEncoder")]
pub type ZlibWriter<W> = Encoder<Zlib, W>;
/// Reads a [`Zlib`] stream.
#[doc(alias = "ZlibDecoder")]
pub type ZlibReader<R> = Decoder<Zlib, R>;

/// Writes a [`Gzip`] file.
#[doc(alias = "GzEncoder")]
pub type GzipWriter<W> = Encoder<Gzip, W>;
/// Reads a [`Gzip`] file.
#[doc(alias("GzDecoder", "MultiGzDecoder"))]
pub type GzipReader<R> = Decoder<Gzip, R>;

/// Reads native frames, gzip, zlib or `.Z`, and detects which from the first bytes.
///
/// For other input, the error says what it seems to be.
///
/// ```
/// use huffziv::{AutoReader, Codec, Zlib};
///
/// let packed = Zlib::default().compress(b"whatever it is")?;
/// assert_eq!(std::io::read_to_string(AutoReader::new(&packed[..]))?, "whatever it is");
/// # Ok::<(), std::io::Error>(())
/// ```
pub type AutoReader<R> = Decoder<Auto, R>;
