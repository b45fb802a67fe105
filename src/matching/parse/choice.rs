//! The match in hand, and the step that makes a parse lazy.
//!
//! zlib looks for a better match by searching again at the next position. But a better match must also
//! end later, so it has the *tail* of the match in hand: its last bytes, and those after them. Both
//! parsers here look among the candidates for that tail, and extend them backwards. That also turns up
//! what a first search misses where many strings start alike, as the lines of a log do. It makes level 1
//! of `LzHuff` 8% smaller on today's data.

use super::super::compare::{common_length, length_before};
use super::{Cursor, Effort, Sink};
use crate::copy::Match;

/// How many bytes later a better match may start. A third gains nothing.
pub(super) const MAX_DELAY: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub position: usize,
    pub found: Match,
}

impl Choice {
    #[inline(always)]
    pub fn end(self) -> usize {
        self.position + self.found.length
    }

    /// Becomes the match at `distance`, if that starts by `latest`, ends later, and is worth its delay.
    #[inline(always)]
    pub fn improve<S: Sink>(
        &mut self,
        distance: usize,
        latest: usize,
        data: &[u8],
        at: &Cursor,
        effort: Effort<'_>,
    ) -> bool {
        let max_length = effort.max_length::<S>();
        let after = common_length::<32>(data, latest, distance, max_length);
        if latest + after <= self.end() {
            return false;
        }
        let before =
            length_before(data, latest, distance, (latest - self.position).min(max_length - after));
        let later =
            Self { position: latest - before, found: Match { distance, length: before + after } };
        let is_better = effort.cost.prefers(
            at.priced::<S>(later.found),
            at.priced::<S>(self.found),
            later.position - self.position,
        );
        if is_better {
            *self = later;
        }
        is_better
    }
}
