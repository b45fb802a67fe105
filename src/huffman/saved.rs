//! The saved form of a codebook: magic, version, count, one byte per length, CRC-32.

use super::{Codebook, MAX_ALPHABET};
use crate::error::{Corruption, Error, Result};
use crate::format::{CODEBOOK_MAGIC, Format};
use alloc::vec::Vec;

const VERSION: u8 = 1;
const HEADER_LEN: usize = 9;

impl Codebook {
    /// A CRC-32 of the lengths. Frames carry it to name the codebook that they need.
    pub fn fingerprint(&self) -> u32 {
        crc32fast::hash(self.lengths())
    }

    /// Saves the codebook, in a form that every later release loads.
    pub fn to_bytes(&self) -> Vec<u8> {
        let count = (self.lengths().len() as u32).to_le_bytes();
        [&CODEBOOK_MAGIC[..], &[VERSION], &count, self.lengths(), &self.fingerprint().to_le_bytes()]
            .concat()
    }

    /// Loads what [`to_bytes`](Self::to_bytes) saved.
    ///
    /// # Errors
    ///
    /// If `bytes` are not exactly one whole, undamaged codebook.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        if bytes.iter().zip(CODEBOOK_MAGIC).any(|(&byte, magic)| byte != magic) {
            return Err(Error::WrongFormat {
                offset: 0,
                expected: Format::Codebook,
                found: Format::sniff(bytes),
            });
        }
        if let Some(&version) = bytes.get(4).filter(|&&version| version != VERSION) {
            return Err(Error::UnsupportedVersion { offset: 4, version });
        }
        let number_at = |start: usize| {
            let truncated =
                Error::Truncated { offset: bytes.len() as u64, place: "inside a saved codebook" };
            bytes
                .get(start..)
                .and_then(<[u8]>::first_chunk)
                .map(|&field| u32::from_le_bytes(field))
                .ok_or(truncated)
        };
        let count = Corruption::check_range(
            "the number of code lengths",
            number_at(5)? as usize,
            0,
            MAX_ALPHABET,
        )
        .map_err(|cause| cause.at(5))?;
        let end = HEADER_LEN + count;
        let stored = number_at(end)?;
        let lengths = &bytes[HEADER_LEN..end];
        let computed = crc32fast::hash(lengths);
        if stored != computed {
            return Err(Error::Checksum {
                offset: end as u64,
                part: "saved codebook",
                stored,
                computed,
            });
        }
        if bytes.len() > end + 4 {
            return Err(Error::TrailingData {
                offset: end as u64 + 4,
                remedy: "pass the saved codebook alone",
            });
        }
        Self::from_lengths_at(lengths, HEADER_LEN as u64)
    }
}
