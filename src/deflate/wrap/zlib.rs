//! The zlib header.

use super::super::encode::Tuning;
use crate::error::{Corruption, Error, Result};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

/// DEFLATE with a window of 32 KiB.
const METHOD: u8 = 0x78;
const HAS_DICTIONARY: u8 = 0x20;

/// A preset dictionary, and the Adler-32 that names it.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Dictionary {
    pub bytes: Arc<[u8]>,
    id: u32,
}

impl Dictionary {
    pub fn new(bytes: &[u8]) -> Self {
        Self { bytes: bytes.into(), id: simd_adler32::adler32(&bytes) }
    }
}

impl fmt::Debug for Dictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dictionary({:#010x})", self.id)
    }
}

pub(super) fn header(Tuning { level, window }: Tuning, dictionary: Option<&Dictionary>) -> Vec<u8> {
    let effort = match level.get() {
        0 | 1 => 0,
        2..=5 => 1,
        6 => 2,
        _ => 3,
    };
    let flags = effort << 6 | if dictionary.is_some() { HAS_DICTIONARY } else { 0 };
    let method = (window.ilog2() as u8 - 8) << 4 | METHOD & 0xF;
    // The low bits make the pair a multiple of 31.
    let pair = u16::from_be_bytes([method, flags]).next_multiple_of(31);
    pair.to_be_bytes()
        .into_iter()
        .chain(dictionary.into_iter().flat_map(|dictionary| dictionary.id.to_be_bytes()))
        .collect()
}

/// What is wrong with two bytes that are no zlib header, if they are much like one.
pub(super) fn damage(start: &[u8]) -> Option<Error> {
    let checks_out = u16::from_be_bytes([start[0], start[1]]).is_multiple_of(31);
    if start[0] == METHOD {
        return Some(Corruption::Other("the check bits of the zlib header are wrong").at(1));
    }
    let value = u64::from(start[0] >> 4) + 8;
    let window =
        Corruption::OutOfRange { field: "the window size exponent", value, min: 8, max: 15 };
    (checks_out && start[0] & 0xF == METHOD & 0xF).then(|| window.at(0))
}

/// The length of the header that starts with these two bytes.
pub(super) fn header_len(start: &[u8]) -> usize {
    if start[1] & HAS_DICTIONARY == 0 { 2 } else { 6 }
}

/// The dictionary that the whole `header` asks for: `given`, or an empty one.
pub(super) fn dictionary_for<'a>(header: &[u8], given: Option<&'a Dictionary>) -> Result<&'a [u8]> {
    let needed = header[2..].first_chunk().map(|&id| u32::from_be_bytes(id));
    let is_needed =
        Error::check_dictionary("preset dictionary", needed, given.map(|given| given.id), 0)?;
    Ok(given.filter(|_| is_needed).map_or(&[], |given| &given.bytes))
}
