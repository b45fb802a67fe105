//! What each level means for DEFLATE.

use crate::level::Level;
use crate::matching::Params;
use crate::matching::Strategy::{Chains, Greedy, Optimal};

/// From level 1 up.
#[rustfmt::skip]
const LEVELS: [Params; 10] = [
    //         strategy window  table    second     depths   skip
    Params::new(Greedy,  15, [(4, 14), (0,  0)], [  2,   1], 6),
    Params::new(Greedy,  15, [(3, 15), (6, 15)], [  4,   1], 6),
    Params::new(Greedy,  15, [(3, 15), (6, 15)], [ 16,   1], 7),
    Params::new(Chains,  15, [(5, 16), (3, 14)], [  1,   3], 7),
    Params::new(Chains,  15, [(5, 16), (3, 14)], [  2,   5], 8),
    Params::new(Chains,  15, [(5, 16), (3, 14)], [  3,  14], 8),
    Params::new(Chains,  15, [(5, 16), (3, 14)], [  8,  20], 8),
    Params::new(Chains,  15, [(5, 16), (3, 14)], [ 16,  32], 8),
    Params::new(Chains,  15, [(5, 16), (3, 14)], [ 48,  96], 9),
    Params::new(Optimal, 15, [(4, 16), (0,  0)], [ 56,   0], 0),
];

pub(super) fn params(level: Level) -> Params {
    *level.row(&LEVELS)
}
