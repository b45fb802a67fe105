//! The names of codecs.

use super::{AnyCodec, Choice};
use crate::deflate::{Deflate, Gzip, Zlib};
use crate::error::{Error, Result};
use crate::huffman::Huffman;
use crate::level::Level;
use crate::lz77::Lz77;
use crate::lz78::Lz78;
use crate::lzhuff::LzHuff;
use crate::lzw::{Lzw, UnixCompress};
use core::fmt;
use core::str::FromStr;

impl AnyCodec {
    /// The codec's name, without a level.
    pub fn name(&self) -> &'static str {
        self.name_and_level().0
    }

    /// The codec's level, if it has levels.
    pub fn level(&self) -> Option<Level> {
        self.name_and_level().1
    }

    fn name_and_level(&self) -> (&'static str, Option<Level>) {
        match &self.choice {
            Choice::Huffman(_) => ("huffman", None),
            Choice::Lz77(codec) => ("lz77", Some(codec.level())),
            Choice::LzHuff(codec) => ("lzhuff", Some(codec.level())),
            Choice::Lzw(_) => ("lzw", None),
            Choice::Lz78(_) => ("lz78", None),
            Choice::GifLzw(_) => ("gif", None),
            Choice::TiffLzw(_) => ("tiff", None),
            Choice::PdfLzw(_) => ("pdf", None),
            Choice::UnixCompress(_) => ("compress", None),
            Choice::Deflate(codec) => ("deflate", Some(codec.tuning.level)),
            Choice::PresetDeflate(codec) => ("deflate", Some(codec.tuning.level)),
            Choice::Zlib(codec) => ("zlib", Some(codec.tuning.level)),
            Choice::Gzip(codec) => ("gzip", Some(codec.tuning.level)),
        }
    }
}

impl FromStr for AnyCodec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unknown = || Error::UnknownCodec { name: text.into() };
        let (name, number) =
            text.split_once(':').map_or((text, None), |(name, number)| (name, Some(number)));
        let level = match number.map_or(Ok(Level::DEFAULT), str::parse) {
            Err(Error::UnknownLevel { .. }) => return Err(unknown()),
            level => level?,
        };
        let codec: Self = match (&name.to_ascii_lowercase()[..], number) {
            ("huffman", None) => Huffman::default().into(),
            ("lz77", _) => Lz77::new(level).into(),
            ("lzhuff", _) => LzHuff::new(level).into(),
            ("lzw", None) => Lzw::default().into(),
            ("lz78", None) => Lz78::default().into(),
            ("compress", None) => UnixCompress::default().into(),
            ("deflate", _) => Deflate::new(level).into(),
            ("zlib", _) => Zlib::new(level).into(),
            ("gzip", _) => Gzip::new(level).into(),
            _ => return Err(unknown()),
        };
        Ok(Self { names_level: number.is_some(), ..codec })
    }
}

impl fmt::Display for AnyCodec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name_and_level() {
            (name, Some(level)) if self.names_level || level != Level::DEFAULT => {
                f.pad(&alloc::format!("{name}:{level}"))
            }
            (name, _) => f.pad(name),
        }
    }
}
