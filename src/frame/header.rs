//! The frame header.

use crate::error::{Error, Result};
use crate::format::{Format, NATIVE_MAGIC};

const VERSION: u8 = 1;
/// The bytes up to and including the one that says whether there is a fingerprint.
pub(super) const LEAD_LEN: usize = 7;
const PLAIN_LEN: usize = 11;
pub(super) const MAX_LEN: usize = PLAIN_LEN + 4;
const HAS_FINGERPRINT: u8 = 0x80;
/// No segment is longer than 256 MiB, which bounds what any frame can make a decoder hold.
pub(super) const MAX_SEGMENT_LOG: u8 = 28;

/// What a decoder must know before the first block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// The algorithm.
    pub format: Format,
    /// No segment is longer than two to this power.
    pub segment_log: u8,
    /// Their meaning is the algorithm's.
    pub settings: [u8; 2],
    /// Names the codebook or preset dictionary that the frame needs.
    pub fingerprint: Option<u32>,
}

/// A header as it is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sealed {
    bytes: [u8; MAX_LEN],
    len: usize,
    /// That of the fields. Its low half ends the header, and each block's CRC continues it.
    pub crc: u32,
}

impl Sealed {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

impl Header {
    pub(crate) fn segment_len(&self) -> usize {
        1 << self.segment_log
    }

    pub(crate) fn seal(&self) -> Sealed {
        let flag = if self.fingerprint.is_some() { HAS_FINGERPRINT } else { 0 };
        let len = if self.fingerprint.is_some() { MAX_LEN } else { PLAIN_LEN };
        let mut bytes = [0; MAX_LEN];
        bytes[..4].copy_from_slice(&NATIVE_MAGIC);
        bytes[4..LEAD_LEN].copy_from_slice(&[
            VERSION,
            self.format.native_id(),
            self.segment_log | flag,
        ]);
        bytes[LEAD_LEN..][..2].copy_from_slice(&self.settings);
        bytes[LEAD_LEN + 2..][..4].copy_from_slice(&self.fingerprint.unwrap_or(0).to_le_bytes());
        let crc = crc32fast::hash(&bytes[..len - 2]);
        bytes[len - 2..len].copy_from_slice(&(crc as u16).to_le_bytes());
        Sealed { bytes, len, crc }
    }

    /// The length of the header that starts with `lead`.
    pub(super) fn len_from(lead: &[u8], offset: u64) -> Result<usize> {
        // Another version may have another header, so this comes before the checksum.
        if lead[4] != VERSION {
            return Err(Error::UnsupportedVersion { offset: offset + 4, version: lead[4] });
        }
        Ok(if lead[6] & HAS_FINGERPRINT == 0 { PLAIN_LEN } else { MAX_LEN })
    }

    /// Parses a whole header that starts at `offset` in the input.
    pub(super) fn parse(bytes: &[u8], offset: u64) -> Result<Self> {
        let (fields, check) = bytes.split_at(bytes.len() - 2);
        let stored = u32::from(u16::from_le_bytes([check[0], check[1]]));
        let computed = crc32fast::hash(fields) & 0xFFFF;
        if stored != computed {
            return Err(Error::Checksum { offset, part: "frame header", stored, computed });
        }
        let header = Self {
            format: Format::from_native_id(fields[5]),
            segment_log: fields[6] & !HAS_FINGERPRINT,
            settings: [fields[7], fields[8]],
            fingerprint: fields[9..].first_chunk().map(|&bytes| u32::from_le_bytes(bytes)),
        };
        if header.format == Format::Native {
            return Err(Error::Unsupported {
                offset,
                feature: "algorithm",
                value: fields[5].into(),
            });
        }
        if header.segment_log > MAX_SEGMENT_LOG {
            let value = header.segment_log.into();
            return Err(Error::Unsupported { offset, feature: "segment size exponent", value });
        }
        Ok(header)
    }

    /// Says whether the frame needs the `kind` of dictionary, and fails if `given` is not that one.
    pub(crate) fn needs_dictionary(
        &self,
        kind: &'static str,
        given: Option<u32>,
        offset: u64,
    ) -> Result<bool> {
        Error::check_dictionary(kind, self.fingerprint, given, offset)
    }
}
