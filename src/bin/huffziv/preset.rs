//! The dictionary of `-D`.

use crate::failure::Failure;
use crate::{names, protected};
use huffziv::{AnyCodec, Deflate, Dictionary, Format, Level, Lz77, LzHuff, Zlib};
use std::path::Path;

pub const IS_DICTIONARY: &str = "is the dictionary, and is left as it is";

pub enum Preset {
    Trained(Dictionary),
    /// Any other file.
    Plain(Vec<u8>),
}

impl Preset {
    pub fn load(path: &Path) -> Result<Self, Failure> {
        let name = names::printable(path);
        let bytes = std::fs::read(path).map_err(|error| Failure::new(&name, error))?;
        protected::add(path, IS_DICTIONARY);
        if Format::sniff(&bytes) != Format::Dictionary {
            return Ok(Self::Plain(bytes));
        }
        Dictionary::from_bytes(&bytes)
            .map(Self::Trained)
            .map_err(|error| Failure::new(&name, error))
    }

    pub fn content(&self) -> &[u8] {
        match self {
            Self::Trained(dictionary) => dictionary.content(),
            Self::Plain(bytes) => bytes,
        }
    }

    pub fn lzhuff(&self, level: Level) -> LzHuff {
        match self {
            Self::Trained(dictionary) => LzHuff::new(level).with_trained(dictionary),
            Self::Plain(bytes) => LzHuff::new(level).with_dictionary(bytes),
        }
    }

    pub fn lz77(&self, level: Level) -> Lz77 {
        Lz77::new(level).with_dictionary(self.content())
    }

    /// `codec` with this dictionary, if it can have one.
    pub fn apply(&self, codec: &AnyCodec) -> Option<AnyCodec> {
        let level = codec.level()?;
        Some(match codec.name() {
            "lzhuff" => self.lzhuff(level).into(),
            "lz77" => self.lz77(level).into(),
            "zlib" => Zlib::new(level).with_dictionary(self.content()).into(),
            "deflate" => Deflate::new(level).with_dictionary(self.content()).into(),
            _ => return None,
        })
    }
}
