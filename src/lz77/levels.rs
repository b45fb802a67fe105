//! What each level means for [`Lz77`](super::Lz77) and the [`Tokenizer`](super::Tokenizer).

use crate::level::Level;
use crate::matching::Params;
use crate::matching::Strategy::{Chains, Greedy, Optimal};

/// From level 1 up. A wider window finds more, but lengthens every distance and leaves the cache sooner.
#[rustfmt::skip]
const LEVELS: [Params; 10] = [
    //         strategy window  table    second    depths  skip
    Params::new(Greedy,  16, [(5, 14), (0,  0)], [  0,   0], 5),
    Params::new(Greedy,  16, [(5, 15), (0,  0)], [  2,   1], 6),
    Params::new(Greedy,  18, [(5, 16), (8, 16)], [  2,   1], 6),
    Params::new(Greedy,  18, [(5, 16), (8, 16)], [  4,   1], 7),
    Params::new(Greedy,  18, [(5, 17), (8, 17)], [ 32,   1], 7),
    Params::new(Chains,  18, [(8, 17), (5, 16)], [  3,   8], 7),
    Params::new(Chains,  18, [(8, 17), (5, 16)], [  6,  12], 7),
    Params::new(Chains,  18, [(8, 17), (5, 16)], [ 12,  24], 7),
    Params::new(Chains,  18, [(8, 17), (5, 16)], [ 24,  48], 8),
    Params::new(Optimal, 18, [(4, 17), (0,  0)], [ 64,   0], 0),
];

pub(super) fn params(level: Level) -> Params {
    *level.row(&LEVELS)
}
