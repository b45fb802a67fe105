//! What a level means: one row of a format's table.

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
    /// How many bytes the finder hashes, and so the shortest match that it finds. The engine lowers it
    /// for a short message, and raises it where literals are too cheap for such matches to pay.
    pub min_match: u32,
    /// log₂ of the entries of the finder's table.
    pub hash_log: u32,
    /// How many bytes a second hash table hashes, or 0 for none. A greedy level gives it 7 or 8, so that
    /// short matches do not push out long ones. A lazy level gives it the matches that are too short for
    /// the finder, whose lists then hold only good candidates.
    pub second_match: u32,
    /// log₂ of the entries of that table.
    pub second_log: u32,
    /// How many candidates are tried for a position. A greedy level has one for each table, so there it is
    /// how many positions are indexed after the first of a match. From 2 on, the nearest is tried too.
    pub depth: u32,
    /// How many are then tried for a better match that starts a little later. For a greedy level it is
    /// 0 or 1.
    pub lazy_depth: u32,
    /// The skip strength: after each 2 to this power misses, the step to the next position grows by one.
    pub skip_log: u32,
}

impl Params {
    /// A row, with the columns in the order of the fields. Each table is its match length and its size.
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

    /// The search of a `window` that may differ from the default. The table follows it, up to 16 MiB.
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
