//! Lazy matching: holds the current match, and tries to replace it with a better one.
//!
//! zlib searches again at the next position. But a better match must also end later, so it contains the
//! *tail* of the current match: its last bytes and those just after them. Both parsers here look up that
//! tail, and extend its candidates backwards. This also finds matches that the first search misses when
//! many strings start alike, as the lines of a log do. It makes the output of `LzHuff` at level 1 8%
//! smaller on modern data.

use super::super::compare::{common_length, length_before};
use super::{Cursor, Job, Sink};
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
        at: &Cursor,
        job: Job<'_>,
    ) -> bool {
        let (data, max_length) = (job.data, job.max_length::<S>());
        let after = common_length::<32>(data, latest, distance, max_length);
        if latest + after <= self.end() {
            return false;
        }
        let before =
            length_before(data, latest, distance, (latest - self.position).min(max_length - after));
        let later =
            Self { position: latest - before, found: Match { distance, length: before + after } };
        // A nearer match may win though it is a byte shorter, but no format takes less than three or four.
        let is_better = later.found.length >= self.found.length.min(4)
            && job.cost.prefers(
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

#[cfg(test)]
mod tests {
    use super::super::super::{Cost, Params, Strategy};
    use super::super::Sequence;
    use super::*;
    use crate::cpu::Tier;
    use alloc::vec::Vec;

    #[test]
    fn a_near_match_of_two_bytes_never_replaces_a_far_one_of_three() {
        let data = [&b"abc"[..], &[0; 20_000], b"cdabcd."].concat();
        let search = Params::new(Strategy::Greedy, 15, [(3, 8); 2], [1; 2], 6).search(
            1 << 15,
            258,
            Tier::detect(),
        );
        let job = Job {
            data: &data,
            search,
            lazy_depth: 1,
            skip_log: 6,
            until: 0,
            cost: &Cost::new(8.0, 5.0),
        };
        let mut choice = Choice { position: 20_005, found: Match { distance: 20_005, length: 3 } };
        assert!(!choice.improve::<Vec<Sequence>>(4, 20_007, &Cursor::new(0), job));
    }
}
