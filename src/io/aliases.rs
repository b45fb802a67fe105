//! Short names for the adapters of each codec.

use super::{Decoder, Encoder};
use crate::huffman::Huffman;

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
