//! Lazy matching: holds the current match, and tries to replace it with one that ends later.
//!
//! zlib searches again at the next position. Both parsers here instead look up the *tail*, a string that
//! straddles the end of the match, and extend its candidates backwards. Say that `abcdef` matched in
//! `abcdefghi`, and four bytes are hashed. The lazy parser looks up `defg`, which any match that ends later
//! contains. The greedy parser looks up `efgh`, which it has to index anyway.
//!
//! This also finds matches that the first search misses when many strings start alike, as the lines of a log
//! do. It makes the output of `LzHuff` at level 1 8% smaller on modern data.

use super::super::compare::{common_length, length_before};
use super::{Cursor, Job, Sink};
use crate::copy::Match;

/// Each replacement may start up to this many bytes later than the match before. Allowing 3 gains nothing.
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

    /// Switches to the match at `distance`, if that starts by `latest`, ends later, and is worth its delay.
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
        // A nearer match may win though it is shorter, but must keep the formats' minimum of 3 or 4 bytes.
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
