//! The search parameters of a level, which are one row of the table in a format's `levels.rs`.

use super::find::Search;
use crate::cpu::Tier;

/// A finder and a parser that suit each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Greedy, over one hash table or two, as LZ4 and zstd's `fast` and `dfast` are.
    Greedy,
    /// Lazy, over hash chains, as zlib is.
    Chains,
    /// Lazy, over a row hash, as zstd's middle levels are.
    Rows,
    /// Near-optimal, over binary trees. Each format drives that parser itself.
    Optimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Params {
    pub strategy: Strategy,
    /// log₂ of the default window.
    pub window_log: u32,
    /// The minimum match, which is how many bytes the finder hashes. The engine lowers it for short data, and
    /// raises it where literals are so cheap that such matches save no bits.
    pub min_match: u32,
    /// log₂ of the entries of the finder's table.
    pub hash_log: u32,
    /// The minimum match of a second hash table, or 0 for none. A greedy level gives it 6 to 8, so that short
    /// matches do not evict long ones. A lazy level gives it the short matches, which keeps its chains short.
    pub second_match: u32,
    /// log₂ of the entries of that table.
    pub second_log: u32,
    /// A lazy level tries this many candidates for a position, like zlib's `max_chain`. A greedy level has
    /// only one for each table. It indexes the first `depth` positions of a match instead, or two if `depth`
    /// is 1. From 2 on, it also tries a match at the second position.
    pub depth: u32,
    /// A lazy level tries this many candidates for a match's tail. A greedy level has 0 (off) or 1 (on).
    pub lazy_depth: u32,
    /// The skip strength: after every 2^`skip_log` misses, the step to the next position grows by one byte.
    pub skip_log: u32,
}

impl Params {
    /// Takes the fields in order. Each hash table is a pair of its minimum match and log₂ of its entries.
    pub const fn new(
        strategy: Strategy,
        window_log: u32,
        [(min_match, hash_log), (second_match, second_log)]: [(u32, u32); 2],
        [depth, lazy_depth]: [u32; 2],
        skip_log: u32,
    ) -> Self {
        Self {
            strategy,
            window_log,
            min_match,
            hash_log,
            second_match,
            second_log,
            depth,
            lazy_depth,
            skip_log,
        }
    }

    /// Returns the search settings for any `window`. The hash table scales with it, up to 2²² entries.
    pub fn search(&self, window: usize, max_length: usize, tier: Tier) -> Search {
        let hash_bits = match window.ilog2().checked_sub(self.window_log) {
            Some(wider) => (self.hash_log + wider).min(22),
            // A greedy parse indexes few positions.
            None if self.strategy == Strategy::Greedy => self.hash_log.min(window.ilog2() - 1),
            None => self.hash_log.min(window.ilog2() + 1),
        };
        Search { window, max_length, hash_len: self.min_match, hash_bits, depth: self.depth, tier }
    }
}
