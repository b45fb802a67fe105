//! Parsing: choosing which of the matches that a finder offers to take.
//!
//! A *greedy* parse takes each match as it comes. A *lazy* one first looks one or two bytes further,
//! and gives those up as literals if a better match starts there. A *near-optimal* one weighs all.
//!
//! Where a format makes a *repeat* of a recent distance cheap, those distances are tried too. That is
//! how tables with a changing column, and text with one word replaced, are followed.

mod greedy;
mod improve;
mod lazy;
mod optimal;
mod probed;
mod swept;

pub(crate) use greedy::greedy;
pub(crate) use optimal::{BIT, LengthPrices, Optimal, Prices};

use super::compare::{common_length, length_before, next_repeat};
use super::find::LongMatch;
use crate::copy::Match;
use core::ops::Range;

/// Takes the parse, and knows what a format makes it cost.
pub(crate) trait Sink {
    /// Near matches cost less, so a shorter one may be better. Matches may then have three bytes.
    const WEIGHS_DISTANCE: bool = false;
    /// A recent distance costs next to nothing. Matches must then have no greatest length.
    const REPEATS: bool = false;

    /// Whether `found`, at a new distance, is likely to take fewer bits than its bytes as literals.
    #[inline(always)]
    fn pays(&self, _data: &[u8], _position: usize, found: Match) -> bool {
        found.length >= 4
    }

    /// The `literals` of `data`, which may be none, and then a match.
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match);

    /// Whether `later` is worth `delay` more literals than `current`. A distance of 0 is a repeat.
    #[inline(always)]
    fn prefers(&self, later: Match, current: Match, delay: usize) -> bool {
        later.length >= current.length + delay
    }
}

/// How a greedy or lazy parse goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parser {
    pub max_length: usize,
    /// How many candidates a lazy parse tries for a position. A parse over tables is greedy if it is 0.
    pub depth: u32,
    /// How many bytes later a lazy parse lets a better match start.
    pub lookahead: usize,
    /// The tail of a short match does not reach so far. It then looks at least so many bytes on.
    pub least_lookahead: usize,
    /// How many candidates it tries for that.
    pub tail_depth: u32,
    /// A greedy parse looks for a better match only after one this long. It is 0 for a lazy parse.
    pub long_match: usize,
    /// After 2 to this power literals in a row the step grows by one, to cross noise quickly.
    pub patience: u32,
}

/// From this step on, the parser is leaping.
const LEAP: usize = 4;
/// A match that goes on for so long in the next block is taken with no search.
const MIN_RESUMED: usize = 256;

/// If fewer bytes than this are left of a long-distance match, the parser looks for a better one.
const MIN_REST: usize = 32;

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

    /// Starts a block at `anchor`. The `last` match of the block before may have been cut short by its
    /// end, and a finder would be slow to come upon it again, as it indexes little of a long match.
    #[inline(always)]
    pub fn after(
        last: Option<Match>,
        data: &[u8],
        anchor: usize,
        max_length: usize,
        sink: &mut impl Sink,
    ) -> Self {
        let mut at = Self::new(anchor);
        if let Some(Match { distance, .. }) = last.filter(|last| last.distance <= anchor)
            && let length @ MIN_RESUMED.. = common_length::<16>(data, anchor, distance, max_length)
        {
            at.position = at.take(data, anchor, Match { distance, length }, max_length, sink);
        }
        at
    }

    /// Hands `sink` what the parse has not yet covered of a match from the long-distance finder.
    pub fn take_long(&mut self, data: &[u8], long: LongMatch, sink: &mut impl Sink) {
        let position = self.anchor.max(long.position);
        if position + MIN_REST <= long.end() {
            let rest = Match { length: long.end() - position, ..long.found };
            self.position = self.take(data, position, rest, usize::MAX, sink);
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
        self.anchor = position + found.length;
        if S::REPEATS {
            let other = core::hint::select_unpredictable(
                found.distance == self.recent[0],
                self.recent[1],
                self.recent[0],
            );
            self.recent = [found.distance, other];
        }
        self.anchor
    }

    /// The match at `position` at a recent distance, if there is one.
    #[inline(always)]
    fn repeat_at(&self, data: &[u8], position: usize) -> Option<Match> {
        let (_, repeat) = match next_repeat::<16>(data, position, self.recent[0], 0) {
            None => next_repeat::<16>(data, position, self.recent[1], 0)?,
            Some(found) => found,
        };
        Some(repeat)
    }

    /// `found` as a sink is to weigh it.
    #[inline(always)]
    fn priced<S: Sink>(&self, found: Match) -> Match {
        let is_repeat =
            S::REPEATS && (found.distance == self.recent[0]) | (found.distance == self.recent[1]);
        Match { distance: if is_repeat { 0 } else { found.distance }, ..found }
    }
}
