//! What the records of an array look like, and how that is written.

use crate::bits::{BitCursor, BitOutput, Lsb, Msb, Words};
use crate::error::Corruption;
use alloc::vec::Vec;
use core::num::NonZeroU32;

/// The longest record that the format can describe, in bytes.
pub(crate) const MAX_RECORD_LEN: usize = 256;
/// The widest field, in bytes.
pub(super) const MAX_WIDTH: usize = 8;

/// It is added to a difference, so that a small one of either sign leaves the higher bytes at 0x80.
/// Unlike the zigzag code, this keeps trailing zero bytes constant, and a plane does not depend on the
/// bytes above it.
pub(super) const BIAS: u64 = 0x8080_8080_8080_8080;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

/// What is done to the numbers of a field before they are split into bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transform {
    None,
    /// The top 16 bits rotate left by one. That moves the sign of a float out of the exponent's way.
    Rotate,
    /// Each number less the one in the record before.
    Delta,
    /// The differences of those differences, for smooth signals.
    DoubleDelta,
}

impl Transform {
    pub const ALL: [Self; 4] = [Self::None, Self::Rotate, Self::Delta, Self::DoubleDelta];

    /// How many times it takes differences.
    pub fn order(self) -> usize {
        (self as usize).saturating_sub(1)
    }
}

/// How a signed difference becomes an unsigned number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mapping {
    /// It is divided by this, and gets the [`BIAS`]. A divisor suits times that are counted in too fine
    /// a unit. The division is modular, so a difference that is no multiple is large but not lost.
    Biased(NonZeroU32),
    /// 0, −1, 1, −2 … become 0, 1, 2, 3 …, as in Protocol Buffers.
    Zigzag,
}

impl Mapping {
    pub const UNDIVIDED: Self = Self::Biased(NonZeroU32::MIN);
}

/// One number of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field {
    /// In bytes, from 1 to [`MAX_WIDTH`].
    pub width: usize,
    pub byte_order: ByteOrder,
    pub transform: Transform,
    /// It counts only for differences.
    pub mapping: Mapping,
}

impl Field {
    pub fn bits(self) -> u32 {
        8 * self.width as u32
    }

    pub fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }

    /// The number at `position`.
    #[inline(always)]
    pub fn read(self, bytes: &[u8], position: usize) -> u64 {
        let word = Words::<Lsb>::new(bytes).at_byte(position);
        match self.byte_order {
            ByteOrder::Little => word & self.mask(),
            ByteOrder::Big => word.swap_bytes() >> (64 - self.bits()),
        }
    }

    /// The divisor as an odd number and a power of two.
    pub fn factors(self) -> (u64, u32) {
        let Mapping::Biased(divisor) = self.mapping else { return (1, 0) };
        ((divisor.get() >> divisor.trailing_zeros()).into(), divisor.trailing_zeros())
    }

    /// The inverse of the divisor's odd factor modulo 2⁶⁴. Each of Newton's steps doubles the bits that
    /// are right.
    pub fn inverse(self) -> u64 {
        let (odd, _) = self.factors();
        (0..5).fold(odd, |inverse, _| {
            inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)))
        })
    }

    /// Rotates the field's bits of `number` left by `count`, which is at most their number.
    pub fn rotate_left(self, number: u64, count: u32) -> u64 {
        let number = number & self.mask();
        (number.unbounded_shl(count) | number.unbounded_shr(self.bits() - count)) & self.mask()
    }

    /// The plain version of the transform: what the planes hold for `number`, after two `earlier` ones,
    /// the nearer first.
    #[inline(always)]
    pub fn transformed(self, number: u64, earlier: [u64; 2]) -> u64 {
        let delta = number.wrapping_sub(earlier[0]);
        let difference = match self.transform {
            Transform::None => return number,
            Transform::Rotate => {
                let shift = self.bits() - 16;
                let top = ((number >> shift) as u16).rotate_left(1);
                return u64::from(top) << shift | number & ((1 << shift) - 1);
            }
            Transform::Delta => delta,
            Transform::DoubleDelta => delta.wrapping_sub(earlier[0].wrapping_sub(earlier[1])),
        };
        if self.mapping == Mapping::Zigzag {
            let sign = (difference >> (self.bits() - 1) & 1).wrapping_neg();
            return (difference << 1 ^ sign) & self.mask();
        }
        let (_, twos) = self.factors();
        let biased =
            difference.wrapping_mul(self.inverse()).wrapping_add(self.rotate_left(BIAS, twos));
        self.rotate_left(biased, self.bits() - twos)
    }

    fn write(self, out: &mut BitOutput<'_>) {
        let (mapping, divisor) = match self.mapping {
            Mapping::UNDIVIDED => (0, None),
            Mapping::Zigzag => (1, None),
            Mapping::Biased(divisor) => (2, Some(divisor)),
        };
        out.write(mapping, 2);
        out.write(self.transform as u64, 2);
        out.write(self.byte_order as u64, 1);
        out.write(self.width as u64 - 1, 3);
        // Like every number of whole bytes in the format, it is little-endian.
        divisor.into_iter().for_each(|divisor| out.write(divisor.get().swap_bytes().into(), 32));
    }

    /// Reads a field that has at most `room` bytes of its record left.
    fn parse(cursor: &mut BitCursor<'_, Msb>, room: usize) -> Result<Self, Corruption> {
        let (number, transform) =
            (cursor.take(2) as usize, Transform::ALL[cursor.take(2) as usize]);
        let last = if transform.order() > 0 { 2 } else { 0 };
        Corruption::check_range("the mapping of a field", number, 0, last)?;
        let byte_order = if cursor.take(1) == 0 { ByteOrder::Little } else { ByteOrder::Big };
        let least = if transform == Transform::Rotate { 2 } else { 1 };
        let width = cursor.take(3) as usize + 1;
        Corruption::check_range("the width of a field", width, least, room)?;
        let mapping = match number {
            0 => Mapping::UNDIVIDED,
            1 => Mapping::Zigzag,
            _ => {
                let most = u32::MAX >> (32 - 8 * width.min(4));
                let divisor = (cursor.take(32) as u32).swap_bytes() as usize;
                Corruption::check_range("a divisor", divisor, 2, most as usize)?;
                NonZeroU32::new(divisor as u32).map_or(Mapping::UNDIVIDED, Mapping::Biased)
            }
        };
        Ok(Self { width, byte_order, transform, mapping })
    }
}

/// How some bytes divide into records, and a record into fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(super) record_len: usize,
    /// How many bytes come before the first whole record: fewer than a record has.
    pub(super) lead: usize,
    /// Their widths sum to the length of a record.
    pub(super) fields: Vec<Field>,
}

impl Layout {
    /// The most bytes that [`write`](Self::write) takes.
    pub const MAX_LEN: usize = 2 + 5 * MAX_RECORD_LEN;

    /// The length of a record, and so the number of planes.
    pub fn record_len(&self) -> usize {
        self.record_len
    }

    /// How many bytes at the start stay as they are: the lead, and the record that differences start
    /// from.
    pub fn head_len(&self) -> usize {
        self.lead + self.record_len
    }

    /// The length of each plane, for `len` bytes in all.
    pub fn plane_len(&self, len: usize) -> usize {
        (len - self.head_len()) / self.record_len
    }

    /// Each field, after its offset in the record.
    pub(super) fn placed_fields(&self) -> impl Iterator<Item = (usize, Field)> {
        self.fields
            .iter()
            .scan(0, |end, &field| Some((core::mem::replace(end, *end + field.width), field)))
    }

    pub fn write(&self, out: &mut BitOutput<'_>) {
        out.write(self.record_len as u64 - 1, 8);
        out.write(self.lead as u64, 8);
        self.fields.iter().for_each(|field| field.write(out));
    }

    /// Becomes the layout at `cursor`, which must leave at least one record of `len` bytes to the planes.
    pub fn read(&mut self, cursor: &mut BitCursor<'_, Msb>, len: usize) -> Result<(), Corruption> {
        (self.record_len, self.lead) = (cursor.take(8) as usize + 1, cursor.take(8) as usize);
        let most_lead = self.record_len - 1;
        Corruption::check_range("the bytes before the first record", self.lead, 0, most_lead)?;
        let longest = len.saturating_sub(self.lead) / 2;
        Corruption::check_range("the length of a record", self.record_len, 1, longest)?;
        self.fields.clear();
        let mut room = self.record_len;
        while room > 0 {
            let field = Field::parse(cursor, room)?;
            room -= field.width;
            self.fields.push(field);
        }
        Ok(())
    }
}
