//! Telling a stream's codec from its first bytes.

use super::{AnyCodec, AnyDecompressor};
use crate::codec::{Buffers, Codec, Decompress, Input, Progress, Status};
use crate::deflate::{Gzip, Zlib};
use crate::error::{Error, Result};
use crate::format::{Format, NATIVE_MAGIC};
use crate::huffman::Huffman;
use crate::lz77::Lz77;
use crate::lz78::Lz78;
use crate::lzw::{Lzw, UnixCompress};
use alloc::vec::Vec;

impl AnyCodec {
    /// The codec, with default settings, for a stream that starts with `prefix`.
    ///
    /// It knows native frames, gzip, zlib and `.Z`. [`Format::SNIFF_LEN`] bytes are enough.
    ///
    /// # Errors
    ///
    /// [`Error::WrongFormat`], which says what the input seems to be; or, for what starts as one of
    /// those formats, that it is cut short or from a later release.
    pub fn detect(prefix: &[u8]) -> Result<Self> {
        let found = match Format::sniff(prefix) {
            Format::Huffman => return Ok(Huffman::default().into()),
            Format::Lz77 => return Ok(Lz77::default().into()),
            Format::Lzw => return Ok(Lzw::default().into()),
            Format::Lz78 => return Ok(Lz78::default().into()),
            Format::Gzip => return Ok(Gzip::default().into()),
            Format::UnixCompress => return Ok(UnixCompress::default().into()),
            // Text such as "x = 1" passes for a zlib header that asks for a dictionary.
            Format::Zlib if prefix[1] & 0x20 != 0 && is_text(prefix) => Format::Plain,
            Format::Zlib => return Ok(Zlib::default().into()),
            Format::Native if prefix.len() > 5 => {
                return Err(Error::Unsupported {
                    offset: 0,
                    feature: "algorithm",
                    value: prefix[5].into(),
                });
            }
            found => found,
        };
        if found == Format::Native || NATIVE_MAGIC.starts_with(prefix) || prefix == [0x1F] {
            return Err(Error::Truncated {
                offset: prefix.len() as u64,
                place: "before its format shows",
            });
        }
        Err(Error::WrongFormat { offset: 0, expected: Format::Detectable, found })
    }
}

fn is_text(prefix: &[u8]) -> bool {
    let mut start = prefix.iter().take(Format::SNIFF_LEN);
    start.all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
}

/// The codec behind `AutoReader`: it reads whatever [`AnyCodec::detect`] knows, and writes gzip.
///
/// ```
/// use huffziv::{Auto, Codec, Lzw};
///
/// let packed = Lzw::default().compress(b"in some format")?;
/// assert_eq!(Auto::default().decompress(&packed)?, b"in some format");
/// let error = Auto::default().decompress(b"BZh91AY&SY").unwrap_err();
/// assert!(error.to_string().contains("bzip2"));
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Auto {}

impl Codec for Auto {
    type Compressor = <Gzip as Codec>::Compressor;
    type Decompressor = AutoDecompressor;

    fn compressor(&self) -> Self::Compressor {
        Gzip::default().compressor()
    }

    fn decompressor(&self) -> AutoDecompressor {
        AutoDecompressor::default()
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        Gzip::default().max_compressed_len(len)
    }
}

/// Holds the first bytes back until they name a codec, and then hands over to it.
#[derive(Debug, Default)]
pub struct AutoDecompressor {
    prefix: Vec<u8>,
    machine: Option<AnyDecompressor>,
}

impl AutoDecompressor {
    fn run(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<Status> {
        // A byte at a time, so as never to wait for more than is needed.
        let machine = loop {
            if let Some(machine) = &mut self.machine {
                break machine;
            }
            match AnyCodec::detect(&self.prefix) {
                Ok(codec) => self.machine = Some(codec.decompressor()),
                Err(error) if self.prefix.len() == Format::SNIFF_LEN => return Err(error),
                Err(error) if io.rest().is_empty() => {
                    return if end == Input::Last { Err(error) } else { Ok(Status::NeedsInput) };
                }
                Err(_) => self.prefix.extend(io.take(1)),
            }
        };
        while !self.prefix.is_empty() {
            // No format has output, or an end, within the bytes that name it.
            let consumed = machine.decompress(&self.prefix, &mut [], Input::Partial)?.consumed;
            if self.prefix.drain(..consumed).len() == 0 {
                return Err(Error::Stalled);
            }
        }
        io.pass(|input, output| machine.decompress(input, output, end))
    }
}

impl Decompress for AutoDecompressor {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome = self.run(&mut io, end);
        io.report(outcome)
    }

    fn reset(&mut self) {
        *self = Self::default();
    }

    fn unused(&self) -> &[u8] {
        self.machine.as_ref().map_or(&self.prefix, Decompress::unused)
    }
}
