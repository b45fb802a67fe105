//! What every saved object has around it: magic, version, a length, the body, and a CRC-32 of the body.

use crate::error::{Corruption, Error, Result};
use crate::format::Format;
use alloc::vec::Vec;

const VERSION: u8 = 1;
/// Where the body starts.
pub(crate) const BODY_OFFSET: usize = 9;

/// A kind of saved object, and what errors call its parts.
pub(crate) struct Envelope {
    pub magic: [u8; 4],
    pub format: Format,
    pub max_len: usize,
    pub name: &'static str,
    pub inside: &'static str,
    pub length_field: &'static str,
    pub remedy: &'static str,
}

impl Envelope {
    pub fn seal(&self, body: &[u8]) -> Vec<u8> {
        [
            &self.magic[..],
            &[VERSION],
            &(body.len() as u32).to_le_bytes(),
            body,
            &crc32fast::hash(body).to_le_bytes(),
        ]
        .concat()
    }

    /// The body, if `bytes` are exactly one whole, undamaged object.
    pub fn open<'a>(&self, bytes: &'a [u8]) -> Result<&'a [u8]> {
        if bytes.iter().zip(self.magic).any(|(&byte, magic)| byte != magic) {
            return Err(Error::WrongFormat {
                offset: 0,
                expected: self.format,
                found: Format::sniff(bytes),
            });
        }
        if let Some(&version) = bytes.get(4).filter(|&&version| version != VERSION) {
            return Err(Error::UnsupportedVersion { offset: 4, version });
        }
        let number_at = |start: usize| {
            let truncated = Error::Truncated { offset: bytes.len() as u64, place: self.inside };
            bytes
                .get(start..)
                .and_then(<[u8]>::first_chunk)
                .map(|&field| u32::from_le_bytes(field))
                .ok_or(truncated)
        };
        let len =
            Corruption::check_range(self.length_field, number_at(5)? as usize, 0, self.max_len)
                .map_err(|cause| cause.at(5))?;
        let end = BODY_OFFSET + len;
        let stored = number_at(end)?;
        let computed = crc32fast::hash(&bytes[BODY_OFFSET..end]);
        if stored != computed {
            return Err(Error::Checksum { offset: end as u64, part: self.name, stored, computed });
        }
        if bytes.len() > end + 4 {
            return Err(Error::TrailingData { offset: end as u64 + 4, remedy: self.remedy });
        }
        Ok(&bytes[BODY_OFFSET..end])
    }
}
