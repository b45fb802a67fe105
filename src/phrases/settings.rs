//! The settings of the native LZW and LZ78 codecs, and their place in the frame header.

use super::WhenFull;
use crate::error::{Error, Result};
use crate::format::Format;
use crate::frame::Header;

const MIN_BITS: u32 = 9;
const MAX_BITS: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub max_bits: u32,
    pub policy: WhenFull,
}

impl Default for Settings {
    fn default() -> Self {
        Self { max_bits: 16, policy: WhenFull::default() }
    }
}

impl Settings {
    pub fn with_max_bits(self, max_bits: u32) -> Result<Self> {
        Error::check_setting("the widest code", max_bits.into(), MIN_BITS.into(), MAX_BITS.into())?;
        Ok(Self { max_bits, ..self })
    }

    /// Of the policies, a decoder has to know only eviction: the others show as clear codes.
    pub fn header(self, format: Format) -> Header {
        Header {
            format,
            // A segment has 16 bytes for each phrase, so that the dictionary can fill and be used.
            segment_log: (self.max_bits as u8 + 4).max(21),
            settings: [self.max_bits as u8, u8::from(self.policy == WhenFull::Evict)],
            fingerprint: None,
        }
    }

    pub fn from_header(header: &Header, offset: u64) -> Result<Self> {
        let unsupported =
            |feature, value: u8| Err(Error::Unsupported { offset, feature, value: value.into() });
        let [max_bits, eviction] = header.settings;
        if !(MIN_BITS..=MAX_BITS).contains(&max_bits.into()) {
            return unsupported("code width", max_bits);
        }
        let policy = match (eviction, header.format) {
            (0, _) => WhenFull::Adaptive,
            (1, Format::Lz78) => WhenFull::Evict,
            _ => return unsupported("dictionary policy", eviction),
        };
        header.needs_dictionary("preset dictionary", None, offset)?;
        Ok(Self { max_bits: max_bits.into(), policy })
    }
}
