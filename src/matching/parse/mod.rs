//! Parsing: choosing which of the matches that a finder offers to take.
//!
//! A *greedy* parse takes each match as it comes. A *lazy* one first looks one or two bytes further,
//! and gives those up as literals if a better match starts there. A *near-optimal* one weighs all.
//!
//! Where a format makes a *repeat offset* cheap, that is, the distance of a recent match, those are tried
//! too. That is how tables with a changing column, and text with one word replaced, are followed.

mod choice;
mod greedy;
mod lazy;
mod match_cache;
mod optimal;
mod sequence;

pub(crate) use greedy::greedy;
pub(crate) use lazy::lazy;
pub(crate) use optimal::{BIT, LengthPrices, Optimal, Prices};
pub(crate) use sequence::{Sequence, gather_literals};

use super::Cost;
use super::compare::{common_length, length_before, repeat_delay};
use super::find::{LongMatch, Search};
use crate::copy::Match;
use crate::cpu::rarely;
use core::hint::select_unpredictable;
use core::ops::Range;

/// A match that goes on for this many bytes in the next block is taken with no search.
const MIN_RESUMED: usize = 256;
/// If fewer bytes than this are left of a long-distance match, the parser looks for a better one.
const MIN_REST: usize = 32;

/// Stores the parse in a format's own way.
pub(crate) trait Sink {
    /// The format has repeat offsets. Matches must then have no greatest length.
    const REPEATS: bool = false;

    /// Makes room for the sequences that can start within `len` bytes. A sink that grew by itself would
    /// put a call into the parser's loop, which costs that loop its registers.
    fn reserve(&mut self, _len: usize) {}

    /// The `literals` of `data`, which may be none, and then a match.
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match);
}

/// How hard, and how far, a greedy or lazy parse goes. The fields are those of [`Params`](super::Params).
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub search: Search,
    pub lazy_depth: u32,
    pub skip_log: u32,
    /// No search starts at this position or later, but the last match may run past it.
    pub until: usize,
    pub cost: &'a Cost,
}

impl Effort<'_> {
    #[inline(always)]
    fn end(&self, data: &[u8]) -> usize {
        self.until.min(data.len().saturating_sub(2))
    }

    /// How many bytes from `at` on a sequence may start in. A match that the format cuts short goes on
    /// in more sequences, also past `until`.
    fn span(&self, data: &[u8], at: &Cursor) -> usize {
        let end = if self.search.max_length == usize::MAX { self.end(data) } else { data.len() };
        end.saturating_sub(at.position)
    }

    /// A constant where the format has no greatest length.
    #[inline(always)]
    fn max_length<S: Sink>(&self) -> usize {
        if S::REPEATS { usize::MAX } else { self.search.max_length }
    }
}

/// Where a parse stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    /// The first byte that the sink has not had.
    pub anchor: usize,
    /// The next byte to look at. It may lie past the end.
    position: usize,
    /// The last two distances that differ, or zeros.
    recent: [usize; 2],
    /// How many positions have been searched in vain since the last match.
    misses: usize,
}

impl Cursor {
    pub fn new(anchor: usize) -> Self {
        Self { anchor, position: anchor, recent: [0; 2], misses: 0 }
    }

    /// Starts a block at `anchor`. The last match before it, at `distance`, may have been cut short by the
    /// end of its block. A finder would be slow to come upon it again, as it indexes little of a long match.
    pub fn resume(
        data: &[u8],
        anchor: usize,
        distance: usize,
        max_length: usize,
        sink: &mut impl Sink,
    ) -> Self {
        let (mut at, length) = (
            Self::new(anchor),
            common_length::<32>(data, anchor, distance, max_length * usize::from(distance > 0)),
        );
        if length >= MIN_RESUMED {
            sink.reserve((data.len() - anchor) / max_length * 3);
            at.position = at.take(data, anchor, Match { distance, length }, max_length, sink);
        }
        at
    }

    pub fn last_distance(&self) -> usize {
        self.recent[0]
    }

    /// Hands `sink` what the parse has not yet covered of a match from the long-distance finder.
    pub fn take_long(&mut self, data: &[u8], long: LongMatch, sink: &mut impl Sink) {
        let position = self.anchor.max(long.position);
        if position + MIN_REST <= long.end() {
            sink.reserve(0);
            let rest = Match { length: long.end() - position, ..long.found };
            (self.position, self.misses) = (self.take(data, position, rest, usize::MAX, sink), 0);
        }
    }

    /// Hands `sink` the match at `position`, and returns its end. A skipped position or a long hash may
    /// have hidden its start, so it is extended backwards.
    #[inline(always)]
    fn take<S: Sink>(
        &mut self,
        data: &[u8],
        position: usize,
        found: Match,
        max_length: usize,
        sink: &mut S,
    ) -> usize {
        let most = (position - self.anchor).min(max_length - found.length);
        let more = length_before(data, position, found.distance, most);
        sink.sequence(
            data,
            self.anchor..position - more,
            Match { length: found.length + more, ..found },
        );
        let other =
            select_unpredictable(found.distance == self.recent[0], self.recent[1], self.recent[0]);
        (self.anchor, self.recent) =
            (position + found.length, [found.distance, if S::REPEATS { other } else { 0 }]);
        if !S::REPEATS && found.length + more == max_length {
            // The format has cut the match short. The finders index little of a long match, and would
            // offer a farther source for its rest.
            rarely();
            while common_length::<32>(data, self.anchor, found.distance, max_length) == max_length {
                sink.sequence(
                    data,
                    self.anchor..self.anchor,
                    Match { length: max_length, ..found },
                );
                self.anchor += max_length;
            }
        }
        self.anchor
    }

    /// Where the last distance next gives a match, within 28 bytes of `position`, or else `usize::MAX`.
    #[inline(always)]
    fn next_repeat_start(&self, data: &[u8], position: usize) -> usize {
        let delay = repeat_delay::<32>(data, position, self.recent[0]);
        select_unpredictable(delay < 32, position + delay, usize::MAX)
    }

    /// The match at such a start.
    #[inline(always)]
    fn repeat_at(&self, data: &[u8], position: usize) -> Match {
        let distance = self.recent[0];
        Match { distance, length: common_length::<32>(data, position, distance, usize::MAX) }
    }

    /// `found` as the cost model is to weigh it.
    #[inline(always)]
    fn priced<S: Sink>(&self, found: Match) -> Match {
        let is_repeat =
            S::REPEATS && (found.distance == self.recent[0]) | (found.distance == self.recent[1]);
        Match { distance: if is_repeat { 0 } else { found.distance }, ..found }
    }
}
