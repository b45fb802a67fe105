//! What each level means for [`LzHuff`](super::LzHuff).

use crate::level::Level;
use crate::matching::Params;
use crate::matching::Strategy::{Greedy, Optimal, Rows};

/// From level 1 up.
#[rustfmt::skip]
const LEVELS: [Params; 10] = [
    //         strategy window  table    second    depths  skip
    Params::new(Greedy,  19, [(8, 16), (0,  0)], [  1,   1], 5),
    Params::new(Greedy,  20, [(7, 17), (0,  0)], [  2,   1], 6),
    Params::new(Greedy,  21, [(7, 17), (0,  0)], [  2,   1], 6),
    Params::new(Greedy,  21, [(5, 16), (8, 17)], [  2,   1], 6),
    Params::new(Greedy,  21, [(5, 17), (8, 17)], [  8,   1], 7),
    Params::new(Greedy,  21, [(5, 17), (8, 18)], [ 32,   1], 8),
    Params::new(Rows,    21, [(8, 19), (5, 17)], [  2,   3], 8),
    Params::new(Rows,    22, [(8, 20), (5, 18)], [  3,   7], 8),
    Params::new(Rows,    22, [(8, 20), (5, 18)], [  8,  16], 8),
    Params::new(Optimal, 23, [(4, 22), (0,  0)], [ 24,   0], 0),
];

pub(super) fn params(level: Level) -> Params {
    *level.row(&LEVELS)
}
