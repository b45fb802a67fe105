//! The LZ77 block coder.
//!
//! A block is a list of *sequences*, each some literals and then a match, with literals at the end.
//! The payload keeps three things apart: the literals, a record of fixed size for each sequence, and
//! the rare lengths that overflow their record. So the place of the next record never depends on
//! this one, and a decoder can run far ahead of its copies. Each block chooses the widths of the
//! record's fields to suit its data.

mod batch;
mod decoder;
mod encoder;
mod layout;
mod records;
mod short;
#[cfg(test)]
mod tests;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
mod vector;

pub use decoder::Lz77BlockDecoder;
pub use encoder::Lz77BlockEncoder;

use super::levels::Strategy;
use crate::level::Level;
use alloc::vec::Vec;
use core::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub level: Level,
    /// A power of two.
    pub window: usize,
}

impl Settings {
    fn strategy(self) -> Strategy {
        Strategy::new(self.level, self.window, usize::MAX)
    }
}

/// A preset dictionary, indexed once for all messages.
pub(crate) struct Dictionary {
    bytes: Vec<u8>,
    fingerprint: u32,
    primed: Strategy,
}

impl Dictionary {
    pub fn new(bytes: &[u8], settings: Settings) -> Self {
        let mut dictionary = Self {
            bytes: bytes.to_vec(),
            fingerprint: crc32fast::hash(bytes),
            primed: settings.strategy(),
        };
        dictionary.primed.prime(&bytes[bytes.len().saturating_sub(settings.window)..]);
        dictionary
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn within(&self, window: usize) -> &[u8] {
        &self.bytes[self.bytes.len().saturating_sub(window)..]
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dictionary({:#010x})", self.fingerprint)
    }
}
