//! The saved form of a dictionary, whose body has four bits for each code length, and then the content.

use super::Dictionary;
use crate::envelope::{BODY_OFFSET, Envelope};
use crate::error::{Corruption, Result};
use crate::format::{DICTIONARY_MAGIC, Format};
use crate::lzhuff::CodeLengths;
use crate::matching::MAX_WINDOW;
use alloc::vec::Vec;

const CODES_LEN: usize = size_of::<CodeLengths>() / 2;
const ENVELOPE: Envelope = Envelope {
    magic: DICTIONARY_MAGIC,
    format: Format::Dictionary,
    max_len: CODES_LEN + MAX_WINDOW,
    name: "saved dictionary",
    inside: "inside a saved dictionary",
    length_field: "the length of a saved dictionary",
    remedy: "pass the saved dictionary alone",
};

impl Dictionary {
    fn body(&self) -> Vec<u8> {
        let pairs = self
            .lengths
            .as_flattened()
            .as_chunks()
            .0
            .iter()
            .map(|&[first, second]| first << 4 | second);
        pairs.chain(self.content.iter().copied()).collect()
    }

    /// A CRC-32 of the codes and the content. Frames carry it to name the dictionary that they need.
    pub fn fingerprint(&self) -> u32 {
        crc32fast::hash(&self.body())
    }

    /// Saves the dictionary, in a form that every later release loads.
    pub fn to_bytes(&self) -> Vec<u8> {
        ENVELOPE.seal(&self.body())
    }

    /// Loads what [`to_bytes`](Self::to_bytes) saved.
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not exactly one whole, undamaged dictionary.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let load = |(pairs, content): (&[u8], &[u8])| {
            let length = |index: usize| pairs[index / 2] >> (4 - index % 2 * 4) & 0xF;
            Self::new(
                content,
                core::array::from_fn(|array| {
                    core::array::from_fn(|byte| length(256 * array + byte))
                }),
            )
        };
        let cause =
            Corruption::Other("the dictionary does not have five complete codes of up to 11 bits");
        ENVELOPE
            .open(bytes)?
            .split_at_checked(CODES_LEN)
            .and_then(load)
            .ok_or(cause.at(BODY_OFFSET as u64))
    }
}
