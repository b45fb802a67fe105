//! What each level means for DEFLATE.

use super::super::symbols::{MAX_MATCH, WINDOW};
use super::estimate::literal_cost;
use super::tokens::Collector;
use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::find::{Finder, HashTable, Search, Tiered};
use crate::matching::parse::Parser;
use core::ops::Range;

/// The row of each level, from 1 up.
const LEVELS: [Row; 9] = [
    Row { depth: 0, lookahead: 0, lazy_length: 0, nice_length: 0, chunk_kib: 32 },
    Row { depth: 0, lookahead: 1, lazy_length: 16, nice_length: 0, chunk_kib: 16 },
    Row { depth: 4, lookahead: 1, lazy_length: 5, nice_length: 32, chunk_kib: 16 },
    Row { depth: 6, lookahead: 1, lazy_length: 8, nice_length: 48, chunk_kib: 8 },
    Row { depth: 10, lookahead: 1, lazy_length: 12, nice_length: 48, chunk_kib: 8 },
    Row { depth: 16, lookahead: 1, lazy_length: 24, nice_length: 65, chunk_kib: 8 },
    Row { depth: 32, lookahead: 1, lazy_length: 65, nice_length: 130, chunk_kib: 8 },
    Row { depth: 64, lookahead: 2, lazy_length: 65, nice_length: 258, chunk_kib: 8 },
    Row { depth: 256, lookahead: 2, lazy_length: 258, nice_length: 258, chunk_kib: 8 },
];

/// The fields are those of [`Search`], [`Parser`] and [`Strategy`].
struct Row {
    /// 0 is a plain hash table, with no chains.
    depth: u32,
    lookahead: usize,
    lazy_length: usize,
    nice_length: usize,
    chunk_kib: usize,
}

/// A match of three bytes pays only this near, and only where a literal costs so many bits.
const TRIPLE_WINDOW: usize = 4 << 10;
const TRIPLE_LITERAL_COST: f32 = 5.25;

#[derive(Debug)]
enum Index {
    Table(HashTable<u16, true>),
    Chains(Tiered),
}

/// A finder and a parser that suit each other.
#[derive(Debug)]
pub(super) struct Strategy {
    index: Index,
    parser: Parser,
    /// Blocks can end only between chunks of this many bytes.
    pub chunk_len: usize,
}

impl Strategy {
    pub fn new(level: Level) -> Self {
        let Row { depth, lookahead, lazy_length, nice_length, chunk_kib } =
            LEVELS[level.get() as usize - 1];
        let search = Search {
            window: WINDOW,
            max_length: MAX_MATCH,
            hash_len: 5,
            hash_bits: 16,
            depth,
            nice_length,
        };
        let index = if depth == 0 {
            Index::Table(HashTable::new(search))
        } else {
            Index::Chains(Tiered::new(search))
        };
        let parser =
            Parser { max_length: MAX_MATCH, lookahead, lazy_length, patience: 6 + level.get() / 3 };
        Self { index, parser, chunk_len: chunk_kib << 10 }
    }

    pub fn finder(&mut self) -> &mut dyn Finder {
        match &mut self.index {
            Index::Table(finder) => finder,
            Index::Chains(finder) => finder,
        }
    }

    /// Parses `data[range]` and perhaps a little more, and returns where it ended.
    pub fn parse(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        collector: &mut Collector<'_>,
        tier: Tier,
    ) -> usize {
        let literals = match &mut self.index {
            Index::Table(finder) if self.parser.lookahead == 0 => {
                self.parser.parse::<true>(finder, data, range, collector, tier)
            }
            Index::Table(finder) => {
                self.parser.parse::<false>(finder, data, range, collector, tier)
            }
            Index::Chains(finder) => {
                let cost = tier.run(
                    #[inline(always)]
                    || literal_cost(&data[range.clone()]),
                );
                finder.triple_window = if cost < TRIPLE_LITERAL_COST { 0 } else { TRIPLE_WINDOW };
                self.parser.parse::<false>(finder, data, range, collector, tier)
            }
        };
        collector.literals(data, literals.clone());
        literals.end
    }
}
