//! The dictionary of `-D`.

use crate::failure::Failure;
use crate::{names, protected};
use huffziv::{AnyCodec, Deflate, Dictionary, Format, Lz77, LzHuff, Zlib};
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

    /// `codec` with this dictionary, if it can have one.
    pub fn apply(&self, codec: &AnyCodec) -> Option<AnyCodec> {
        let level = codec.level()?;
        let content = match self {
            Self::Trained(dictionary) => dictionary.content(),
            Self::Plain(bytes) => bytes,
        };
        Some(match (codec.name(), self) {
            ("lzhuff", Self::Trained(dictionary)) => {
                LzHuff::new(level).with_trained(dictionary).into()
            }
            ("lzhuff", _) => LzHuff::new(level).with_dictionary(content).into(),
            ("lz77", _) => Lz77::new(level).with_dictionary(content).into(),
            ("zlib", _) => Zlib::new(level).with_dictionary(content).into(),
            ("deflate", _) => Deflate::new(level).with_dictionary(content).into(),
            _ => return None,
        })
    }
}
