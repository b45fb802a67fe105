//! Match finders: indexes of earlier positions by a hash of the bytes there.
//!
//! | Finder | Holds for each hash | Suits |
//! |---|---|---|
//! | [`HashTable`] | The latest position that was asked about | The greedy levels |
//! | [`HashChains`] | A list of all positions | Narrow windows, and dictionaries |
//! | [`Rows`] | The latest 32 positions | Windows of megabytes |
//! | [`Tree`] | All positions, sorted by their bytes | The near-optimal parser |
//! | [`LongRange`] | The latest of a sample of positions | Long repeats, beside any of the others |
//!
//! A position is an index into the data, which must be shorter than 4 GiB. Every candidate is
//! checked against the data, so a stale or colliding entry costs time and never correctness.

mod attached;
mod chains;
mod hash_table;
mod long_range;
mod ring;
mod rows;
mod tree;

pub(crate) use attached::Attached;
pub(crate) use chains::HashChains;
pub(crate) use hash_table::{HashTable, TableView};
pub(crate) use long_range::{LongMatch, LongRange};
pub(crate) use rows::Rows;
pub(crate) use tree::{NICE_LENGTH, Tree};

use crate::cpu::Tier;
use core::ops::Range;

/// The limits of a format, and the search effort of a level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// Distances are less than this power of two.
    pub window: usize,
    pub max_length: usize,
    /// The minimum match, which is how many bytes are hashed: from 3 to 8.
    pub hash_len: u32,
    /// The hash table grows with the data, up to 2^`hash_bits` entries.
    pub hash_bits: u32,
    /// The most candidates that one search tries.
    pub depth: u32,
    pub tier: Tier,
}

/// The sizes of a finder's tables. They follow the length of the data, so that a message has little to
/// clear. Growing them means indexing the window anew, so they grow in few steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub hash_len: u32,
    /// log₂ of the entries of the hash table.
    pub bits: u32,
    /// log₂ of the length, in bytes, of the longest data that these sizes suit.
    pub capacity_log: u32,
}

impl Shape {
    /// Data is a *message* if log₂ of its length is at most this (16 KiB). Its matches are near, so even
    /// those of four bytes save bits.
    const MESSAGE_LOG: u32 = 14;

    /// Returns the sizes for `len` bytes of data. For a message, `message_hash_len` caps the hash length.
    pub fn new(search: &Search, len: usize, message_hash_len: u32) -> Self {
        let capacity_log = match (len.max(256) - 1).ilog2() + 1 {
            log @ ..=Self::MESSAGE_LOG => log,
            log @ ..18 => (log + 1).next_multiple_of(2).min(18),
            log => log.next_multiple_of(2).max(22),
        };
        // No table is longer than two windows.
        let capacity_log = capacity_log.min(search.window.ilog2().max(Self::MESSAGE_LOG) + 1);
        let longest = if capacity_log <= Self::MESSAGE_LOG { message_hash_len } else { 8 };
        Self {
            hash_len: search.hash_len.min(longest).min(search.max_length.min(8) as u32),
            bits: search.hash_bits.min(capacity_log),
            capacity_log,
        }
    }

    pub fn is_message(self) -> bool {
        self.capacity_log <= Self::MESSAGE_LOG
    }
}

/// Asks for up to `depth` candidates for `position`, at distances from 1 to `reach`.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub data: &'a [u8],
    pub position: usize,
    pub reach: usize,
    pub depth: u32,
}

/// An index that lists the earlier positions with the same hash, for the lazy parser.
pub(crate) trait Finder {
    /// Indexes up to `position`, given the parser's skip `step`. Returns false if a match there is unlikely.
    fn advance(&mut self, data: &[u8], position: usize, step: usize) -> bool;

    /// Passes each candidate's distance to `visit`, nearest first. Stops and returns true if `visit` does.
    fn candidates(&self, query: Query<'_>, visit: impl FnMut(usize) -> bool) -> bool;

    /// Returns the hash length, which is how many bytes a candidate matches unless it is a collision.
    fn hash_len(&self) -> usize;
}

/// From a skip step of this many bytes, the data is taken for noise, and skipped positions are not indexed.
const MIN_UNINDEXED_STEP: usize = 4;

/// Calls `insert` with the parts of `passed` that are worth indexing. In a long match those are both ends,
/// and a sample between them, so that the text can still be found once its source has left the window.
#[inline(always)]
fn skip_long_match(passed: Range<usize>, mut insert: impl FnMut(Range<usize>)) {
    const END_LEN: usize = 32;
    const STEP: usize = 61;
    let (mut start, last) = (passed.start, passed.end.saturating_sub(END_LEN));
    let mut len = END_LEN;
    while start < passed.end {
        let end = if start + len < last { start + len } else { passed.end };
        insert(start..end);
        (start, len) = ((end + STEP).min(last.max(end)), 1);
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
    /// The hash for `data_len` bytes of data.
    fn new(search: &Search, data_len: usize) -> Self {
        let Shape { hash_len, bits, .. } = Shape::new(search, data_len, 4);
        Self::with(hash_len, bits)
    }

    fn with(len: u32, bits: u32) -> Self {
        // The shift makes the bytes past `len` fall off the top of the product.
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

    /// Returns the slot and a *tag*: the next 32 bits of the hash, which detect a collision without a load
    /// from the data.
    #[inline(always)]
    fn slot_and_tag(self, word: u64) -> (usize, u32) {
        let hash = word.wrapping_mul(self.multiplier) >> (self.shift - 32);
        ((hash >> 32) as usize, hash as u32)
    }
}
