//! Short names for the adapters of each codec.

use super::{Decoder, Encoder};
use crate::huffman::Huffman;
use crate::lz77::Lz77;
use crate::lz78::Lz78;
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

/// Writes a native [`Lzw`] frame.
pub type LzwWriter<W> = Encoder<Lzw, W>;
/// Reads what [`LzwWriter`] writes, with any settings.
pub type LzwReader<R> = Decoder<Lzw, R>;

/// Writes a native [`Lz78`] frame.
pub type Lz78Writer<W> = Encoder<Lz78, W>;
/// Reads what [`Lz78Writer`] writes, with any settings.
pub type Lz78Reader<R> = Decoder<Lz78, R>;
