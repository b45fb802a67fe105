//! The saved form of a codebook, whose body has one byte for each length.

use super::{Codebook, MAX_ALPHABET};
use crate::envelope::{BODY_OFFSET, Envelope};
use crate::error::Result;
use crate::format::{CODEBOOK_MAGIC, Format};
use alloc::vec::Vec;

const ENVELOPE: Envelope = Envelope {
    magic: CODEBOOK_MAGIC,
    format: Format::Codebook,
    max_len: MAX_ALPHABET,
    name: "saved codebook",
    inside: "inside a saved codebook",
    length_field: "the number of code lengths",
    remedy: "pass the saved codebook alone",
};

impl Codebook {
    /// A CRC-32 of the lengths. Frames carry it to name the codebook that they need.
    pub fn fingerprint(&self) -> u32 {
        crc32fast::hash(self.lengths())
    }

    /// Saves the codebook, in a form that every later release loads.
    pub fn to_bytes(&self) -> Vec<u8> {
        ENVELOPE.seal(self.lengths())
    }

    /// Loads what [`to_bytes`](Self::to_bytes) saved.
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not exactly one whole, undamaged codebook.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_lengths_at(ENVELOPE.open(bytes)?, BODY_OFFSET as u64)
    }
}
