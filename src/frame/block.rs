//! The block header: a tag byte, one or two lengths, and a CRC-32.

use crate::bits::{Lsb, Words};
use crate::error::{Corruption, Error, Result};

/// The most raw bytes in a block, and the most bytes in a payload.
pub(super) const MAX_BLOCK_LEN: usize = 256 << 10;
pub(super) const MAX_STORED_HEADER_LEN: usize = 1 + 3 + 4;
/// A coded block has a second length.
pub(super) const MAX_BLOCK_HEADER_LEN: usize = MAX_STORED_HEADER_LEN + 3;

const LAST: u8 = 0x80;
const STARTS_SEGMENT: u8 = 0x40;

/// How a payload encodes the raw bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// It is the raw bytes.
    Stored,
    /// It is the one byte that they all equal.
    Run,
    /// It is in this layout of the frame's algorithm.
    Coded(u8),
}

impl Kind {
    pub fn number(self) -> u8 {
        match self {
            Self::Stored => 0,
            Self::Run => 1,
            Self::Coded(layout) => 2 + layout,
        }
    }

    /// The kind with this number, at `offset`, for an algorithm that has `layouts` payload layouts.
    #[inline]
    pub fn parse(number: u8, layouts: u8, offset: u64) -> Result<Self> {
        match number {
            0 => Ok(Self::Stored),
            1 => Ok(Self::Run),
            _ if number - 2 < layouts => Ok(Self::Coded(number - 2)),
            _ => Err(Error::Unsupported { offset, feature: "block kind", value: number.into() }),
        }
    }
}

/// What a block is part of, which decides the form of its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Framing {
    Native,
    Bare { lead_len: usize },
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
    pub framing: Framing,
}

impl Tag {
    /// The width that holds lengths up to `len`.
    pub fn width_for(len: usize) -> usize {
        (usize::BITS - len.leading_zeros()).div_ceil(8) as usize
    }

    fn to_byte(self) -> u8 {
        (u8::from(self.last) * LAST)
            | (u8::from(self.starts_segment) * STARTS_SEGMENT)
            | (self.width as u8) << 4
            | self.kind.number()
    }

    /// Parses the tag at `offset`, for an algorithm that has `layouts` payload layouts.
    pub fn parse(byte: u8, layouts: u8, offset: u64) -> Result<Self> {
        let kind = Kind::parse(byte & 0x0F, layouts, offset)?;
        let width = usize::from(byte >> 4 & 3);
        Ok(Self {
            kind,
            width,
            starts_segment: byte & STARTS_SEGMENT != 0,
            last: byte & LAST != 0,
            framing: Framing::Native,
        })
    }

    #[inline]
    pub fn header_len(self) -> usize {
        let packed_width = if matches!(self.kind, Kind::Coded(_)) { self.width } else { 0 };
        match self.framing {
            Framing::Native => 1 + self.width + packed_width + 4,
            Framing::Bare { lead_len } => lead_len + if self.last { 0 } else { packed_width },
        }
    }

    /// The CRC of a block with this tag. It covers the frame header and the block's `position` in
    /// the raw data too, so a block is valid only in its own place.
    pub fn crc(self, header_crc: u32, position: u64, raw: &[u8]) -> u32 {
        let mut hasher = crc32fast::Hasher::new_with_initial(header_crc);
        let mut place = [self.to_byte(); 9];
        place[..8].copy_from_slice(&position.to_le_bytes());
        hasher.update(&place);
        crate::crc::update(&mut hasher, raw);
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

    /// Compares the CRC of the block at `offset` with that of `raw` at `position` in its frame.
    #[inline]
    pub fn verify(&self, header_crc: u32, position: u64, raw: &[u8], offset: u64) -> Result<()> {
        let computed = self.tag.crc(header_crc, position, raw);
        if computed != self.crc {
            return Err(Error::Checksum { offset, part: "block", stored: self.crc, computed });
        }
        Ok(())
    }

    /// Parses a whole header that starts with `tag`. More bytes may follow it.
    pub fn parse(tag: Tag, bytes: &[u8]) -> Result<Self, Corruption> {
        let number = |start: usize, len: usize| {
            (Words::<Lsb>::new(bytes).at_byte(start) & !(u64::MAX << (8 * len))) as u32
        };
        let packed_len =
            if matches!(tag.kind, Kind::Coded(_)) { number(1 + tag.width, tag.width) } else { 0 };
        Self::checked(
            tag,
            number(1, tag.width) as usize,
            packed_len as usize,
            number(tag.header_len() - 4, 4),
        )
    }

    /// `packed_len` counts only for a coded block.
    #[inline]
    pub fn checked(
        tag: Tag,
        raw_len: usize,
        packed_len: usize,
        crc: u32,
    ) -> Result<Self, Corruption> {
        // Only a mere end marker is empty.
        let min_len = usize::from(!(tag.last && tag.kind == Kind::Stored));
        Corruption::check_range("the raw length of a block", raw_len, min_len, MAX_BLOCK_LEN)?;
        let payload_len = match tag.kind {
            Kind::Stored => raw_len,
            Kind::Run => 1,
            Kind::Coded(_) => Corruption::check_range(
                "the packed length of a block",
                packed_len,
                1,
                MAX_BLOCK_LEN,
            )?,
        };
        Ok(Self { tag, raw_len, payload_len, crc })
    }
}
