//! Match finders: indexes of earlier positions by a hash of the bytes there.
//!
//! | Finder | Holds for each hash | Suits |
//! |---|---|---|
//! | [`Probe`] | The latest position that was asked about | The fastest level of a byte-wise format |
//! | [`Tables`] | The latest position, and perhaps a link to the one before | The fast and middle levels |
//! | [`HashChains`] | A list of all positions | Presets, and formats with no short matches |
//! | [`Rows`] | The latest 16 or 64 | Windows of megabytes |
//! | [`Tree`] | All positions, sorted by their bytes | The near-optimal parser |
//! | [`LongRange`] | The latest of a sample of positions | Long repeats, beside any of the others |
//!
//! A position is an index into the data, which must be shorter than 4 GiB. Every candidate is
//! checked against the data, so a stale or colliding entry costs time and never correctness.

mod chains;
mod hash_table;
mod long_range;
mod probe;
mod ring;
mod rows;
mod sweep;
mod tables;
mod tree;

pub(crate) use chains::HashChains;
pub(crate) use hash_table::HashTable;
pub(crate) use long_range::{LongMatch, LongRange};
pub(crate) use probe::{Probe, ProbeTable};
pub(crate) use rows::Rows;
pub(crate) use tables::{Plan, Tables};
pub(crate) use tree::Tree;

use crate::copy::Match;
use crate::cpu::Tier;

/// What a format allows, and how hard to look.
#[derive(Clone, Copy, Debug)]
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
    pub tier: Tier,
}

/// How the parser moves through the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pace {
    /// It passes over matches, which are worth indexing.
    Steady,
    /// It leaps through noise, of which only the positions that it visits are indexed.
    Leaping,
}

/// What every index of earlier positions does between parses.
pub(crate) trait Index {
    /// Makes room for `data`, and indexes what it has not seen of the window before `start`.
    fn prepare(&mut self, data: &[u8], start: usize);

    /// The data has lost its first `shift` bytes, a multiple of 64 KiB.
    fn slide(&mut self, _shift: usize) {
        self.reset();
    }

    /// Looks for matches of `length` bytes and more from the next `prepare` on, as far as it can.
    /// Older positions may then be lost.
    fn aim(&mut self, _length: u32) {}

    /// Forgets all positions.
    fn reset(&mut self);
}

/// An index that lists the earlier positions with the same hash.
pub(crate) trait Candidates {
    /// Calls `visit` with the distance to each candidate for `position`, the nearest first, until it
    /// returns true. Says whether it has. A distance is at most `reach`, and within the window.
    fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        visit: impl FnMut(usize) -> bool,
    ) -> bool;

    /// How many bytes a candidate most likely has in common with its position.
    fn hash_len(&self) -> usize;
}

/// An index that takes in positions as the parser comes to them.
pub(crate) trait Finder: Index + Candidates {
    /// Indexes `position`, and returns the longest match there of four bytes or more. Positions must
    /// rise from call to call.
    fn find(&mut self, data: &[u8], position: usize, pace: Pace) -> Option<Match>;

    /// The parser has taken a match. Most finders index its bytes when they are next asked.
    #[inline(always)]
    fn pass(&mut self, _data: &[u8], _covered: core::ops::Range<usize>) {}
}

/// The most positions that a table takes in at a time.
const BATCH_LEN: usize = 256;

/// Of a stretch that is longer than this, only some positions are indexed.
const LONG_MATCH: usize = 258;
/// The end of such a stretch is indexed in full, for the matches that run on after it.
const DENSE_END: usize = 32;

/// The positions of a long match that are indexed: few enough to cost little, and enough for the text
/// to be found again once its source has left the window.
#[inline(always)]
fn sparse(positions: core::ops::Range<usize>) -> impl Iterator<Item = usize> {
    positions.step_by(61)
}

/// The longest hash that suits so much data. Near matches are cheap enough for short ones to pay.
pub(crate) fn hash_len_for(data_len: usize) -> u32 {
    match data_len {
        ..0x8000 => 4,
        0x8000..0x2_0000 => 5,
        _ => 8,
    }
}

/// 2⁶⁴ over the golden ratio, which spreads consecutive values most evenly.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// A multiplicative hash of the first bytes of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Hasher {
    len: u32,
    multiplier: u64,
    shift: u32,
}

impl Hasher {
    /// The hash for `data_len` bytes of data. A short message gets a small table, which is quick to
    /// clear.
    fn new(search: &Search, data_len: usize) -> Self {
        Self::of_len(search.hash_len.min(hash_len_for(data_len)), search, data_len)
    }

    /// As `new`, over `len` bytes however short the data is.
    fn of_len(len: u32, search: &Search, data_len: usize) -> Self {
        let scale = data_len.max(128).ilog2();
        // Data of this length is likely to go on, and growing a table means filling it again.
        let bits = if scale < 18 { search.hash_bits.min(scale + 1) } else { search.hash_bits };
        Self::with(len, bits)
    }

    fn with(len: u32, bits: u32) -> Self {
        // Shifted so that the bytes past `len` fall off the top of the product.
        let multiplier = MULTIPLIER << (64 - 8 * len);
        Self { len, multiplier, shift: 64 - bits }
    }

    fn table_len(self) -> usize {
        1 << (64 - self.shift)
    }

    #[inline(always)]
    fn hash(self, word: u64) -> usize {
        (word.wrapping_mul(self.multiplier) >> self.shift) as usize
    }

    /// The hash, and a *tag*: eight more bits of it, which rule out most collisions with no look at
    /// the data.
    #[inline(always)]
    fn hash_and_tag(self, word: u64) -> (usize, u8) {
        let product = word.wrapping_mul(self.multiplier);
        ((product >> self.shift) as usize, (product >> (self.shift - 8)) as u8)
    }
}
