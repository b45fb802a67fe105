//! What each level means for [`Lz77`](super::Lz77) and the [`Tokenizer`](super::Tokenizer).

use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::find::{Finder, HashChains, HashTable, Search};
use crate::matching::parse::{Parser, Sink};
use core::ops::Range;

const MAX_HASH_BITS: u32 = 24;

/// The row of each level, from 1 up.
#[rustfmt::skip]
const LEVELS: [Row; 9] = [
    Row { window_log: 16, hash_len: 7, hash_bits: 15, depth:  0, lookahead: 0, nice_length:   0, patience: 5 },
    Row { window_log: 16, hash_len: 6, hash_bits: 16, depth:  0, lookahead: 0, nice_length:   0, patience: 6 },
    Row { window_log: 17, hash_len: 6, hash_bits: 16, depth:  1, lookahead: 0, nice_length:  16, patience: 6 },
    Row { window_log: 18, hash_len: 6, hash_bits: 17, depth:  2, lookahead: 0, nice_length:  16, patience: 6 },
    Row { window_log: 18, hash_len: 6, hash_bits: 17, depth:  3, lookahead: 1, nice_length:  16, patience: 6 },
    Row { window_log: 18, hash_len: 6, hash_bits: 17, depth:  5, lookahead: 1, nice_length:  32, patience: 6 },
    Row { window_log: 18, hash_len: 6, hash_bits: 17, depth: 12, lookahead: 2, nice_length:  64, patience: 7 },
    Row { window_log: 18, hash_len: 5, hash_bits: 17, depth: 18, lookahead: 2, nice_length:  96, patience: 7 },
    Row { window_log: 18, hash_len: 5, hash_bits: 17, depth: 48, lookahead: 2, nice_length: 160, patience: 8 },
];

/// The fields are those of [`Search`] and [`Parser`].
struct Row {
    /// A wider window finds more, but lengthens every distance and leaves the cache sooner.
    window_log: u32,
    /// A record takes about three bytes, so shorter matches would save little and slow the decoder.
    hash_len: u32,
    hash_bits: u32,
    /// 0 is a plain hash table, with no chains.
    depth: u32,
    lookahead: usize,
    nice_length: usize,
    patience: u32,
}

fn row(level: Level) -> &'static Row {
    &LEVELS[level.get() as usize - 1]
}

pub(super) fn default_window(level: Level) -> usize {
    1 << row(level).window_log
}

/// A finder and a parser that suit each other.
#[derive(Clone, Debug)]
pub(super) struct Strategy {
    index: Index,
    parser: Parser,
}

#[derive(Clone, Debug)]
enum Index {
    NarrowTable(HashTable<u16, false>),
    WideTable(HashTable<u32, false>),
    Chains(HashChains<u32>),
}

impl Strategy {
    pub fn new(level: Level, window: usize, max_length: usize) -> Self {
        let &Row { hash_len, hash_bits, depth, lookahead, nice_length, patience, .. } = row(level);
        // A window wider than the level's own needs a table to match, or its far end is never reached.
        let hash_bits = hash_bits + window.ilog2().saturating_sub(row(level).window_log);
        let hash_bits = hash_bits.min(MAX_HASH_BITS);
        let hash_len = max_length.min(hash_len as usize) as u32;
        let search = Search { window, max_length, hash_len, hash_bits, depth, nice_length };
        let index = match depth {
            0 if window <= 1 << 16 => Index::NarrowTable(HashTable::new(search)),
            0 => Index::WideTable(HashTable::new(search)),
            _ => Index::Chains(HashChains::new(search)),
        };
        Self { index, parser: Parser { max_length, lookahead, lazy_length: nice_length, patience } }
    }

    /// Indexes `preset`, as the start of the data.
    pub fn prime(&mut self, preset: &[u8]) {
        self.finder().prepare(preset, preset.len());
        self.finder().finish(preset.len());
    }

    pub fn reset(&mut self) {
        self.finder().reset();
    }

    fn finder(&mut self) -> &mut dyn Finder {
        match &mut self.index {
            Index::NarrowTable(finder) => finder,
            Index::WideTable(finder) => finder,
            Index::Chains(finder) => finder,
        }
    }

    /// Parses `data[start..]`, and returns the literals after the last match.
    pub fn parse(
        &mut self,
        data: &[u8],
        start: usize,
        sink: &mut impl Sink,
        tier: Tier,
    ) -> Range<usize> {
        let range = start..data.len();
        match &mut self.index {
            Index::NarrowTable(finder) => {
                self.parser.parse::<true>(finder, data, range, sink, tier)
            }
            Index::WideTable(finder) => self.parser.parse::<true>(finder, data, range, sink, tier),
            Index::Chains(finder) => self.parser.parse::<false>(finder, data, range, sink, tier),
        }
    }
}
