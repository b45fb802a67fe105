//! A payload of layout 2 is a list of *sections*, so that numbers and text can share a block.

use super::fields::LiteralForm;
use crate::bits::{Lsb, Words};
use crate::error::Corruption;

/// The layout number of such a payload.
pub(super) const LAYOUT: u8 = 2;
/// The most bytes that a section's header takes.
pub(super) const MAX_HEADER_LEN: usize = 1 + 2 * LENGTH_LEN;
/// How many bytes a length takes.
pub(super) const LENGTH_LEN: usize = 3;
/// The bit of the tag that marks the last section, whose lengths are what is left.
const LAST: u8 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Sequences(LiteralForm),
    Planes,
}

impl Kind {
    /// By number. The first two are those of the payload layouts with one section.
    const ALL: [Self; 3] = [
        Self::Sequences(LiteralForm::Plain),
        Self::Sequences(LiteralForm::Differences),
        Self::Planes,
    ];

    fn number(self) -> u8 {
        if let Self::Sequences(form) = self { form as u8 } else { 2 }
    }
}

pub(super) fn header_len(is_last: bool) -> usize {
    if is_last { 1 } else { MAX_HEADER_LEN }
}

pub(super) fn write_length(len: usize, out: &mut [u8]) {
    out[..LENGTH_LEN].copy_from_slice(&(len as u32).to_le_bytes()[..LENGTH_LEN]);
}

/// The length at `offset`. Bytes past the end read as zeros.
pub(super) fn read_length(payload: &[u8], offset: usize) -> usize {
    Words::<Lsb>::new(payload).at_byte(offset) as usize % (1 << (8 * LENGTH_LEN))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Section {
    pub kind: Kind,
    pub is_last: bool,
    pub raw_len: usize,
    /// Without the header.
    pub packed_len: usize,
}

impl Section {
    /// Writes the header before the section's bytes, and returns the length of both.
    pub fn write_header(self, out: &mut [u8]) -> usize {
        out[0] = self.kind.number() | if self.is_last { LAST } else { 0 };
        if !self.is_last {
            write_length(self.raw_len, &mut out[1..]);
            write_length(self.packed_len, &mut out[1 + LENGTH_LEN..]);
        }
        header_len(self.is_last) + self.packed_len
    }

    /// Parses the header that `rest` of a payload starts with, where `room` bytes of the block are left.
    pub fn read_header(rest: &[u8], room: usize) -> Result<Self, Corruption> {
        let misfit = Corruption::Other("a section does not fit its block");
        let &tag = rest.first().ok_or(misfit.clone())?;
        let number = Corruption::check_range("the kind of a section", (tag & !LAST).into(), 0, 2)?;
        let (kind, is_last) = (Kind::ALL[number], tag & LAST != 0);
        let left = rest.len().checked_sub(header_len(is_last)).ok_or(misfit)?;
        if is_last {
            return Ok(Self { kind, is_last, raw_len: room, packed_len: left });
        }
        let [raw_len, packed_len] = [1, 1 + LENGTH_LEN].map(|offset| read_length(rest, offset));
        Corruption::check_range("the raw length of a section", raw_len, 1, room - 1)?;
        Corruption::check_range("the packed length of a section", packed_len, 1, left)?;
        Ok(Self { kind, is_last, raw_len, packed_len })
    }
}
