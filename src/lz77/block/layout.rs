//! The payload's header, its records, and its variable-length numbers.

use crate::error::Corruption;
use crate::frame::Fault;

/// The widest length field.
pub(super) const MAX_FIELD_BITS: u32 = 7;
/// The shortest match that a block can have.
pub(crate) const MIN_MATCH: usize = 4;
/// The longest number, which covers every length in a block.
const MAX_NUMBER_LEN: usize = 3;
pub(super) const MAX_HEADER_LEN: usize = 2 + 2 * MAX_NUMBER_LEN;

/// The fields of a record, from its lowest bit: literal count, match length, distance.
///
/// A length field of all ones is an *escape*: a number from the overflow stream is added to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fields {
    pub literal_bits: u32,
    pub length_bits: u32,
    pub distance_bits: u32,
    /// What a length field of zero means: from 4 to 11.
    pub min_match: usize,
}

impl Fields {
    #[inline(always)]
    pub fn record_bits(self) -> u32 {
        self.literal_bits + self.length_bits + self.distance_bits
    }

    #[inline(always)]
    pub fn literal_escape(self) -> usize {
        (1 << self.literal_bits) - 1
    }

    #[inline(always)]
    pub fn length_escape(self) -> usize {
        (1 << self.length_bits) - 1
    }

    #[inline(always)]
    pub fn join(self, literals: usize, length: usize, distance: usize) -> u64 {
        ((distance as u64) << self.length_bits | length as u64) << self.literal_bits
            | literals as u64
    }

    /// The three fields of the record at the front of `word`.
    #[inline(always)]
    pub fn split(self, word: u64) -> (usize, usize, usize) {
        let rest = word >> self.literal_bits;
        let distance = (rest >> self.length_bits) as usize & ((1 << self.distance_bits) - 1);
        (word as usize & self.literal_escape(), rest as usize & self.length_escape(), distance)
    }
}

/// The start of a payload. The literals, the records and the overflow stream follow, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub fields: Fields,
    pub sequences: usize,
    pub literals: usize,
}

impl Layout {
    pub fn records_len(&self) -> usize {
        (self.sequences * self.fields.record_bits() as usize).div_ceil(8)
    }

    pub fn write(&self, mut put: impl FnMut(u8)) {
        let Fields { literal_bits, length_bits, distance_bits, min_match } = self.fields;
        put((literal_bits | length_bits << 3) as u8);
        put(distance_bits as u8 | ((min_match - MIN_MATCH) as u8) << 5);
        write_number(self.sequences, &mut put);
        write_number(self.literals, &mut put);
    }

    /// Parses the header of a block whose distances have at most `window_log` bits. Returns its
    /// length too.
    #[inline]
    pub fn read(payload: &[u8], window_log: u32) -> Result<(Self, usize), Fault> {
        let mut position = 2;
        let sequences = read_number(payload, &mut position)?;
        let literals = read_number(payload, &mut position)?;
        let check = |field, value: u8, max: u32, offset| {
            Corruption::check_range(field, value.into(), 0, max as usize)
                .map(|value| value as u32)
                .map_err(|cause| cause.in_payload(offset))
        };
        let fields = Fields {
            literal_bits: u32::from(payload[0]) & MAX_FIELD_BITS,
            length_bits: check("the width of match lengths", payload[0] >> 3, MAX_FIELD_BITS, 0)?,
            distance_bits: check("the width of distances", payload[1] & 31, window_log, 1)?,
            min_match: MIN_MATCH + usize::from(payload[1] >> 5),
        };
        let layout = Self { fields, sequences, literals };
        if position + literals + layout.records_len() > payload.len() {
            return Err(
                Corruption::Other("the literals and records do not fit their block").in_payload(2)
            );
        }
        Ok((layout, position))
    }
}

/// Seven bits a byte, the lowest first; the top bit says that more follow.
#[inline(always)]
pub(super) fn write_number(mut number: usize, mut put: impl FnMut(u8)) {
    while number > 0x7F {
        put(number as u8 | 0x80);
        number >>= 7;
    }
    put(number as u8);
}

#[inline(always)]
pub(super) fn read_number(payload: &[u8], position: &mut usize) -> Result<usize, Fault> {
    let mut number = 0;
    for index in 0..MAX_NUMBER_LEN {
        let Some(&byte) = payload.get(*position) else {
            return Err(
                Corruption::Other("a length runs past the end of its block").in_payload(*position)
            );
        };
        *position += 1;
        number |= usize::from(byte & 0x7F) << (7 * index);
        if byte < 0x80 {
            return Ok(number);
        }
    }
    Err(Corruption::Other("a length has more than three bytes").in_payload(*position))
}
