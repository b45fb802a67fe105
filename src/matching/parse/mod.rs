//! Parsers, which choose among the matches that a finder offers.
//!
//! The *greedy* parser gets one candidate from each hash table, and the *lazy* one searches a list. Both may
//! delay a match for a better one: see [`choice`]. The *near-optimal* parser compares all choices.
//!
//! If the format codes a *repeat offset*, the distance of a recent match, cheaply, the parsers try those too.
//! That helps on tables with one changing column, and on text with one word replaced.

mod choice;
mod greedy;
mod lazy;
mod match_cache;
mod optimal;
mod sequence;

pub(crate) use greedy::greedy;
pub(crate) use lazy::{lazy, longest_match};
pub(crate) use optimal::{BIT, LengthPrices, Optimal, Prices};
pub(crate) use sequence::{Sequence, gather_literals};

use super::Cost;
use super::compare::{common_length, length_before, repeat_delay};
use super::find::{LongMatch, Search};
use crate::copy::Match;
use crate::cpu::rarely;
use core::hint::select_unpredictable;
use core::ops::Range;

/// If a block's last match goes on for this many bytes in the next block, the parser takes it with no search.
const MIN_RESUMED: usize = 256;
/// If fewer bytes than this are left of a long-distance match, the parser looks for a better one.
const MIN_REST: usize = 32;

/// A sink receives the parser's sequences, and stores them as the format's writer needs them.
pub(crate) trait Sink {
    /// The format has repeat offsets. It must then have no maximum match length.
    const REPEATS: bool = false;

    /// Reserves space for the sequences that can start within `len` bytes. Growing on demand would put a call
    /// into the parser's loop, which would spill its registers.
    fn reserve(&mut self, _len: usize) {}

    /// Appends the `literals` of `data`, which may be empty, and then the match `found`.
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match);
}

/// The input and the search settings of a greedy or lazy parse: see [`Params`](super::Params).
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub data: &'a [u8],
    pub search: Search,
    pub lazy_depth: u32,
    pub skip_log: u32,
    /// No search starts at this position or later, but the last match may run past it.
    pub until: usize,
    pub cost: &'a Cost,
}

impl Job<'_> {
    #[inline(always)]
    fn end(&self) -> usize {
        self.until.min(self.data.len().saturating_sub(2))
    }

    /// Reserves space in `sink`. A match of the maximum length may go on in more sequences, past `until`.
    fn reserve(&self, at: &Cursor, sink: &mut impl Sink) {
        let end = if self.search.max_length == usize::MAX { self.end() } else { self.data.len() };
        sink.reserve(end.saturating_sub(at.position));
    }

    /// Returns the maximum match length, which is a compile-time constant for a format with repeat offsets.
    #[inline(always)]
    fn max_length<S: Sink>(&self) -> usize {
        if S::REPEATS { usize::MAX } else { self.search.max_length }
    }

    /// The match at `position` with this `distance`. Its length may be 0.
    #[inline(always)]
    fn match_at<S: Sink>(&self, position: usize, distance: usize) -> Match {
        let length = common_length::<32>(self.data, position, distance, self.max_length::<S>());
        Match { distance, length }
    }
}

/// The state that a parse carries from one call to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    /// The pending literals start here. The sink has everything before.
    pub anchor: usize,
    /// The next byte to look at. It may lie past the end.
    position: usize,
    /// The repeat offsets: the last two distinct distances, the latest first, or zeros.
    recent: [usize; 2],
    /// The number of failed searches since the last match, which sets the skip step.
    misses: usize,
}

impl Cursor {
    pub fn new(anchor: usize) -> Self {
        Self { anchor, position: anchor, recent: [0; 2], misses: 0 }
    }

    /// Continues the previous block's last match, at `distance`, if the end of that block cut it short. A
    /// finder would be slow to find it again, as it indexes little of a long match.
    pub fn resume<S: Sink>(&mut self, distance: usize, job: Job<'_>, sink: &mut S) {
        let found = (distance > 0).then(|| job.match_at::<S>(self.anchor, distance));
        if let Some(found) = found.filter(|found| found.length >= MIN_RESUMED) {
            job.reserve(self, sink);
            self.position = self.take(self.anchor, found, job, sink);
        }
    }

    pub fn last_distance(&self) -> usize {
        self.recent[0]
    }

    /// Emits the part of a long-distance match that the parse has not yet covered.
    pub fn take_long(&mut self, long: LongMatch, job: Job<'_>, sink: &mut impl Sink) {
        let position = self.anchor.max(long.position);
        if position + MIN_REST <= long.end() {
            sink.reserve(0);
            let rest = Match { length: long.end() - position, ..long.found };
            (self.position, self.misses) = (self.take(position, rest, job, sink), 0);
        }
    }

    /// Emits the match at `position`, and returns its end. A skipped position or a long hash may have hidden
    /// its start, so it is first extended backwards over the pending literals.
    #[inline(always)]
    fn take<S: Sink>(&mut self, position: usize, found: Match, job: Job, sink: &mut S) -> usize {
        let (data, max_length, Match { distance, .. }) = (job.data, job.max_length::<S>(), found);
        let most = (position - self.anchor).min(max_length - found.length);
        let more = length_before(data, position, distance, most);
        let whole = Match { distance, length: found.length + more };
        sink.sequence(data, self.anchor..position - more, whole);
        let [last, older] = if S::REPEATS { self.recent } else { [0; 2] };
        self.recent = [distance, select_unpredictable(distance == last, older, last)];
        self.anchor = position + found.length;
        if !S::REPEATS && whole.length == max_length {
            // The format has cut the match short. The finders index little of a long match, and would
            // offer a farther source for its rest.
            rarely();
            while job.match_at::<S>(self.anchor, distance) == whole {
                sink.sequence(data, self.anchor..self.anchor, whole);
                self.anchor += max_length;
            }
        }
        self.anchor
    }

    /// Returns the start of the next 4-byte match at the last distance within 28 bytes, or `usize::MAX`.
    #[inline(always)]
    fn next_repeat_start(&self, data: &[u8], position: usize) -> usize {
        let delay = repeat_delay::<32>(data, position, self.recent[0]);
        select_unpredictable(delay < 32, position + delay, usize::MAX)
    }

    /// Returns `found` with a distance of 0 if it is at a repeat offset, as the cost model expects.
    #[inline(always)]
    fn priced<S: Sink>(&self, found: Match) -> Match {
        let is_repeat =
            S::REPEATS && (found.distance == self.recent[0]) | (found.distance == self.recent[1]);
        Match { distance: if is_repeat { 0 } else { found.distance }, ..found }
    }
}
