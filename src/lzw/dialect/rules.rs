//! Everything in which the dialects differ.

use crate::error::{Error, Result};
use crate::format::Format;
use crate::lzw::Numbering;

pub(super) const UNIX_BLOCK_MODE: u8 = 0x80;
/// `.Z` codes go in groups of this many, and a new width starts a new group.
pub(super) const UNIX_GROUP: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Gif { min_code_size: u8 },
    Tiff,
    Pdf { early_change: bool },
    Unix { max_bits: u8, block_mode: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Msb,
    Lsb,
}

/// When a reader may stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ending {
    /// The end code may be missing.
    pub lenient: bool,
    pub expected_len: Option<u64>,
}

/// How wide each code is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Widths {
    min: u32,
    max: u32,
    /// 1 if codes widen one step before they have to.
    early: u32,
}

impl Widths {
    /// The width of a code that has `choices` possible values.
    #[inline(always)]
    pub fn of(self, choices: u32) -> u32 {
        (u32::BITS - (choices + self.early - 1).leading_zeros()).max(self.min).min(self.max)
    }

    /// How many codes in a row have that width, if the dictionary grows with each.
    pub fn run(self, choices: u32) -> usize {
        let width = self.of(choices);
        if width == self.max {
            usize::MAX
        } else {
            ((1 << width) - choices - self.early + 1) as usize
        }
    }
}

impl Dialect {
    /// The dialect that the three bytes at the start of a `.Z` file name.
    pub fn from_unix_header(header: &[u8]) -> Result<Self> {
        let flags = header[2];
        let (max_bits, block_mode) = (flags & 0x1F, flags & UNIX_BLOCK_MODE != 0);
        if !(9..=16).contains(&max_bits) {
            let cause = crate::Corruption::OutOfRange {
                field: "the widest code",
                value: max_bits.into(),
                min: 9,
                max: 16,
            };
            return Err(cause.at(2));
        }
        if flags & 0x60 != 0 {
            return Err(Error::Unsupported {
                offset: 2,
                feature: ".Z header flags",
                value: flags.into(),
            });
        }
        Ok(Self::Unix { max_bits, block_mode })
    }

    pub fn not_unix(prefix: &[u8]) -> Error {
        Error::WrongFormat {
            offset: 0,
            expected: Format::UnixCompress,
            found: Format::sniff(prefix),
        }
    }

    pub fn order(self) -> Order {
        match self {
            Self::Gif { .. } | Self::Unix { .. } => Order::Lsb,
            Self::Tiff | Self::Pdf { .. } => Order::Msb,
        }
    }

    pub fn numbering(self) -> Numbering {
        match self {
            Self::Gif { min_code_size } => Numbering {
                literals: 1 << min_code_size,
                first_free: (1 << min_code_size) + 2,
                capacity: 4096,
            },
            Self::Tiff | Self::Pdf { .. } => {
                Numbering { literals: 256, first_free: 258, capacity: 4096 }
            }
            Self::Unix { max_bits, block_mode } => Numbering {
                literals: 256,
                first_free: 256 + u32::from(block_mode),
                capacity: 1 << max_bits,
            },
        }
    }

    pub fn widths(self) -> Widths {
        match self {
            Self::Gif { min_code_size } => {
                Widths { min: u32::from(min_code_size) + 1, max: 12, early: 0 }
            }
            Self::Tiff => Widths { min: 9, max: 12, early: 1 },
            Self::Pdf { early_change } => Widths { min: 9, max: 12, early: early_change.into() },
            // The original program let the codes of a full 9-bit table grow to 10 bits.
            Self::Unix { max_bits, .. } => {
                Widths { min: 9, max: max_bits.max(10).into(), early: 0 }
            }
        }
    }

    pub fn clear_code(self) -> Option<u32> {
        let Numbering { literals, first_free, .. } = self.numbering();
        (first_free > literals).then_some(literals)
    }

    pub fn end_code(self) -> Option<u32> {
        let Numbering { literals, first_free, .. } = self.numbering();
        (first_free > literals + 1).then_some(literals + 1)
    }

    /// The most bytes that `len` bytes take: a widest code each, and the control codes.
    pub fn max_compressed_len(self, len: usize) -> usize {
        let codes = len.saturating_add(len / 64);
        (codes / 8 + 2).saturating_mul(self.widths().max as usize)
    }
}
