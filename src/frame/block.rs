//! The block header: a tag byte, one or two lengths, and a CRC-32.

use crate::error::{Corruption, Error, Result};

/// The most raw bytes in a block, and the most bytes in a payload.
pub(super) const MAX_BLOCK_LEN: usize = 256 << 10;
pub(super) const MAX_STORED_HEADER_LEN: usize = 1 + 3 + 4;

const LAST: u8 = 0x80;
const STARTS_SEGMENT: u8 = 0x40;

/// How a payload stands for the raw bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// It is the raw bytes.
    Stored,
    /// It is the one byte that they all equal.
    Run,
    /// It is in this layout of the frame's algorithm.
    Coded(u8),
}

/// The first byte of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag {
    pub kind: Kind,
    /// The bytes in each length field, from 0 to 3. The encoder can fix it before coding, and so
    /// write the payload in its final place.
    pub width: usize,
    pub starts_segment: bool,
    /// The end marker.
    pub last: bool,
}

impl Tag {
    /// The width that holds lengths up to `len`.
    pub fn width_for(len: usize) -> usize {
        (usize::BITS - len.leading_zeros()).div_ceil(8) as usize
    }

    fn to_byte(self) -> u8 {
        let kind = match self.kind {
            Kind::Stored => 0,
            Kind::Run => 1,
            Kind::Coded(layout) => 2 + layout,
        };
        (u8::from(self.last) * LAST)
            | (u8::from(self.starts_segment) * STARTS_SEGMENT)
            | (self.width as u8) << 4
            | kind
    }

    /// Parses the tag at `offset`, for an algorithm that has so many `layouts`.
    pub fn parse(byte: u8, layouts: u8, offset: u64) -> Result<Self> {
        let kind = match byte & 0x0F {
            0 => Kind::Stored,
            1 => Kind::Run,
            kind if kind - 2 < layouts => Kind::Coded(kind - 2),
            kind => {
                return Err(Error::Unsupported {
                    offset,
                    feature: "block kind",
                    value: kind.into(),
                });
            }
        };
        let width = usize::from(byte >> 4 & 3);
        Ok(Self { kind, width, starts_segment: byte & STARTS_SEGMENT != 0, last: byte & LAST != 0 })
    }

    pub fn header_len(self) -> usize {
        let lengths = if matches!(self.kind, Kind::Coded(_)) { 2 } else { 1 };
        1 + lengths * self.width + 4
    }

    /// The CRC of a block with this tag. It covers the frame header and the block's `position` in
    /// the raw data too, so a block is valid only in its own place.
    pub fn crc(self, header_crc: u32, position: u64, raw: &[u8]) -> u32 {
        let mut hasher = crc32fast::Hasher::new_with_initial(header_crc);
        hasher.update(&position.to_le_bytes());
        hasher.update(&[self.to_byte()]);
        hasher.update(raw);
        hasher.finalize()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct BlockHeader {
    pub tag: Tag,
    pub raw_len: usize,
    pub payload_len: usize,
    pub crc: u32,
}

impl BlockHeader {
    pub fn write(&self, out: &mut [u8]) {
        let Tag { kind, width, .. } = self.tag;
        out[0] = self.tag.to_byte();
        out[1..][..width].copy_from_slice(&self.raw_len.to_le_bytes()[..width]);
        if matches!(kind, Kind::Coded(_)) {
            out[1 + width..][..width].copy_from_slice(&self.payload_len.to_le_bytes()[..width]);
        }
        out[self.tag.header_len() - 4..][..4].copy_from_slice(&self.crc.to_le_bytes());
    }

    /// Parses a whole header that starts with `tag`.
    pub fn parse(tag: Tag, bytes: &[u8]) -> Result<Self, Corruption> {
        let number = |start: usize, len: usize| {
            bytes[start..][..len].iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte))
        };
        // Only a bare end marker is empty.
        let min_len = usize::from(!(tag.last && tag.kind == Kind::Stored));
        let raw_len = number(1, tag.width) as usize;
        Corruption::check_range("the raw length of a block", raw_len, min_len, MAX_BLOCK_LEN)?;
        let payload_len = match tag.kind {
            Kind::Stored => raw_len,
            Kind::Run => 1,
            Kind::Coded(_) => {
                let len = number(1 + tag.width, tag.width) as usize;
                Corruption::check_range("the packed length of a block", len, 1, MAX_BLOCK_LEN)?
            }
        };
        Ok(Self { tag, raw_len, payload_len, crc: number(tag.header_len() - 4, 4) })
    }
}
