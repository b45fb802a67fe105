//! What each level means for [`Lz77`](super::Lz77) and the [`Tokenizer`](super::Tokenizer).

use super::hashing::Tolerance;
use crate::level::Level;

/// Those of level 1, of level 2, and of the rest.
pub(super) const FASTEST: Tolerance = [78, 90, 94];
pub(super) const GREEDY: Tolerance = [78, 85, 70];
pub(super) const LAZY: Tolerance = [50, 48, 0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Probe,
    /// Lazy, over a chained table.
    Swept,
    Chains,
    Ultra,
}

/// The row of each level, from 1 up.
#[rustfmt::skip]
pub(super) const LEVELS: [Row; 10] = [
    Row { kind: Kind::Probe,  window_log: 16, hash_len: 7, hash_bits: 15, depth:  0, patience: 5 },
    Row { kind: Kind::Probe,  window_log: 16, hash_len: 7, hash_bits: 16, depth:  0, patience: 6 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 16, depth:  1, patience: 7 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 17, depth:  2, patience: 7 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 17, depth:  3, patience: 7 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 17, depth:  5, patience: 7 },
    Row { kind: Kind::Chains, window_log: 18, hash_len: 6, hash_bits: 17, depth: 10, patience: 7 },
    Row { kind: Kind::Chains, window_log: 18, hash_len: 6, hash_bits: 17, depth: 20, patience: 7 },
    Row { kind: Kind::Chains, window_log: 18, hash_len: 6, hash_bits: 17, depth: 48, patience: 8 },
    Row { kind: Kind::Ultra,  window_log: 18, hash_len: 4, hash_bits: 17, depth: 64, patience: 0 },
];

/// The fields are those of [`Search`](crate::matching::find::Search) and
/// [`Parser`](crate::matching::parse::Parser).
pub(super) struct Row {
    pub kind: Kind,
    /// A wider window finds more, but lengthens every distance and leaves the cache sooner.
    pub window_log: u32,
    /// The longest that [`Hashing`](super::hashing::Hashing) may choose.
    pub hash_len: u32,
    pub hash_bits: u32,
    pub depth: u32,
    pub patience: u32,
}

pub(super) fn default_window(level: Level) -> usize {
    1 << level.row(&LEVELS).window_log
}
