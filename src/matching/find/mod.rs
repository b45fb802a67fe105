//! Match finders: indexes of earlier positions by a hash of the bytes there.
//!
//! A position is an index into the data, which must be shorter than 4 GiB. Every candidate is
//! checked against the data, so a stale or colliding entry costs time and never correctness.

mod chains;
mod ring;
mod table;
mod tiered;

pub(crate) use chains::HashChains;
pub(crate) use table::HashTable;
pub(crate) use tiered::Tiered;

use crate::copy::Match;
use crate::cpu::rarely;

/// What a format allows, and how hard to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Search {
    /// Distances are less than this power of two.
    pub window: usize,
    pub max_length: usize,
    /// How many bytes are hashed, from 4 to 8, and so the shortest match that is looked for.
    pub hash_len: u32,
    /// The table grows with the data, up to 2 to this power entries.
    pub hash_bits: u32,
    /// The most candidates that one search tries.
    pub depth: u32,
    /// A match this long ends the search.
    pub nice_length: usize,
}

/// An index of earlier positions.
pub(crate) trait Finder {
    /// Makes room for `data`, and indexes what it has not seen of the window before `start`.
    fn prepare(&mut self, data: &[u8], start: usize);

    /// Indexes `position`, and returns the longest match there that is longer than `beat`, which
    /// is at least 2. Each step of `haste` halves the effort. Positions must rise from call to call.
    fn find(&mut self, data: &[u8], position: usize, beat: usize, haste: u32) -> Option<Match>;

    /// Indexes positions that a match covers, or some of them.
    fn skip(&mut self, data: &[u8], positions: core::ops::Range<usize>);

    /// The shortest match that it looks for, once prepared.
    fn min_length(&self) -> usize;

    /// Whether a match that it finds often starts earlier than it says.
    #[inline(always)]
    fn misses_starts(&self) -> bool {
        true
    }

    /// Notes that all positions before `end` have been dealt with.
    fn finish(&mut self, end: usize);

    /// The data has lost its first `shift` bytes, a multiple of 64 KiB. Only for 16-bit slots.
    fn slide(&mut self, shift: usize);

    /// Forgets all positions.
    fn reset(&mut self);
}

/// Beyond this length, a match is indexed only at its [`sparse`] positions.
const LONG_MATCH: usize = 258;

/// Few enough to cost little, and enough for the text to be found again once its source has left the
/// window.
#[inline(always)]
fn sparse(positions: core::ops::Range<usize>) -> impl Iterator<Item = usize> {
    positions.step_by(16)
}

/// A distance or position as a table holds it. Windows up to 64 KiB get by with half the memory.
pub(crate) trait Slot: Copy + Default + Ord {
    const MAX: usize;
    /// Keeps the low bits.
    fn wrap(value: usize) -> Self;
    fn get(self) -> usize;
    /// Wraps around.
    fn minus(self, other: Self) -> Self;
}

macro_rules! slot {
    ($($type:ty),+) => {$(
        impl Slot for $type {
            const MAX: usize = Self::MAX as usize;
            #[inline(always)]
            fn wrap(value: usize) -> Self {
                value as Self
            }
            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    )+};
}
slot!(u16, u32);

/// A multiplicative hash of the first bytes of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Hasher {
    len: u32,
    multiplier: u64,
    shift: u32,
}

impl Hasher {
    /// The hash for `data_len` bytes of data. A short message gets a small table, which is quick to
    /// clear, and a short hash, as its distances are cheap enough for short matches to pay.
    fn new(search: &Search, data_len: usize) -> Self {
        let scale = data_len.max(128).ilog2();
        let len = search.hash_len.min(match scale {
            ..15 => 4,
            15..17 => 5,
            _ => 8,
        });
        // Shifted so that the bytes past `len` fall off the top of the product.
        let multiplier = 0x9E37_79B9_7F4A_7C15 << (64 - 8 * len);
        Self { len, multiplier, shift: 64 - search.hash_bits.min(scale + 1) }
    }

    fn table_len(self) -> usize {
        1 << (64 - self.shift)
    }

    #[inline(always)]
    fn hash(self, word: u64) -> usize {
        (word.wrapping_mul(self.multiplier) >> self.shift) as usize
    }
}

/// The eight bytes from `position` on, the first lowest. Bytes past the end are zeros.
#[inline(always)]
fn word_at(data: &[u8], position: usize) -> u64 {
    crate::bits::Words::<crate::bits::Lsb>::new(data).at_byte(position)
}

/// How many bytes, up to `limit`, are the same at `earlier` and at `position`.
#[inline(always)]
fn common_length(data: &[u8], earlier: usize, position: usize, limit: usize) -> usize {
    let mut length = 0;
    loop {
        let difference = word_at(data, earlier + length) ^ word_at(data, position + length);
        if difference != 0 {
            return limit.min(length + difference.trailing_zeros() as usize / 8);
        }
        length += 8;
        if length >= limit {
            rarely();
            return limit;
        }
    }
}
