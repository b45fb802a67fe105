//! The greedy or lazy parse over tables that are swept ahead of it.
//!
//! A parser's time goes on mispredicted branches and on cache misses, so this one is built to have
//! few of either:
//!
//! 1. The tables mark the positions of a batch that have a candidate, and fetch those.
//! 2. Counting the marks' trailing zeros passes over the literals, with no loop.
//! 3. One comparison of 32 bytes gives the length of most matches, with no loop either.

use super::super::compare::{common_length, next_repeat, word_at};
use super::super::find::{Candidates, Index, Tables};
use super::improve::{Choice, FAR_NEARER};
use super::{Cursor, LEAP, Parser, Sink};
use crate::copy::Match;
use crate::cpu::Tier;

/// The most literals that are passed over at a time: a repeat among them shows in one comparison.
const MAX_GAP: usize = 24;
/// A repeat that starts so many bytes after a candidate is still weighed against it.
const MAX_DELAY: usize = 3;

/// A match this long is taken after a long one, with no look for a better.
const LONG_SEQUEL: usize = 32;

impl Parser {
    /// Parses on from `at` to `until`, which the last match may run past. The sink does not get the
    /// literals after that match.
    pub fn swept<const LAZY: bool>(
        self,
        tables: &mut Tables,
        data: &[u8],
        at: Cursor,
        until: usize,
        sink: &mut impl Sink,
        tier: Tier,
    ) -> Cursor {
        tables.prepare(data, at.position.min(data.len()));
        tier.run_on(
            tables,
            sink,
            #[inline(always)]
            move |tables, sink| self.run_swept::<LAZY, _>(tables, data, at, until, sink),
        )
    }

    #[inline(always)]
    fn run_swept<const LAZY: bool, S: Sink>(
        self,
        tables: &mut Tables,
        data: &[u8],
        at: Cursor,
        until: usize,
        sink: &mut S,
    ) -> Cursor {
        let (mut at, mut position) = (at, at.position);
        let max_length = if S::REPEATS { usize::MAX } else { self.max_length };
        while position < until {
            if position >= tables.end() {
                let anchor = at.anchor;
                let step = |position: usize| 1 + ((position - anchor) >> self.patience);
                if step(position) < LEAP {
                    tables.advance(data, position);
                } else {
                    position = tables.leap(data, position, until, step);
                }
            }
            let end = tables.end().min(until);
            while position < end {
                let gap = tables.gap(position, MAX_GAP);
                let start = position + gap;
                let distance = if start < end { tables.candidate(start) } else { 0 };
                let mut found = Match { distance, length: 0 };
                if distance != 0 {
                    found.length = common_length::<32>(data, start, distance, max_length);
                }
                let repeat = if S::REPEATS {
                    next_repeat::<32>(data, position, at.recent[0], gap + MAX_DELAY)
                } else {
                    None
                };
                let repeat = match repeat {
                    Some((delay, repeat))
                        if delay <= gap
                            || sink.prefers(
                                Match { distance: 0, ..repeat },
                                found,
                                delay - gap,
                            ) =>
                    {
                        Some(Choice { position: position + delay, found: repeat })
                    }
                    _ => None,
                };
                let choice = match repeat {
                    Some(choice) => choice,
                    None => {
                        let mut choice = Choice { position: start, found };
                        // With no match of four bytes here or at the next position, no chain has one.
                        if LAZY && distance != 0 && found.length != 3 {
                            choice = choice.deepen(self, tables, data, sink);
                        }
                        if !sink.pays(data, start, choice.found) {
                            // The next candidates are most likely the rest of this one.
                            let step = 1
                                + choice.found.length.saturating_sub(4) / 2
                                + ((start - at.anchor) >> self.patience);
                            position = start + usize::from(start < end) * step;
                            continue;
                        }
                        choice
                    }
                };
                position = if LAZY {
                    let mut choice = if choice.found.length > 3 {
                        choice.follow_tails(self, tables, data, &at, sink)
                    } else {
                        choice
                    };
                    let next = if choice.position + 1 < tables.end() {
                        tables.candidate(choice.position + 1)
                    } else {
                        0
                    };
                    let is_short = S::WEIGHS_DISTANCE
                        && self.least_lookahead > 1
                        && choice.found.length < tables.hash_len();
                    if is_short
                        || (S::WEIGHS_DISTANCE
                            && next.wrapping_sub(1) < choice.found.distance / FAR_NEARER)
                    {
                        choice = choice.weigh_later(self, tables, data, sink);
                    }
                    let choice = choice.weigh_repeats(data, &at, sink);
                    at.take(data, choice.position, choice.found, max_length, sink)
                } else if choice.found.length < self.long_match {
                    at.take(data, choice.position, choice.found, max_length, sink)
                } else {
                    take_long(
                        tables,
                        data,
                        choice.position,
                        choice.found,
                        max_length,
                        &mut at,
                        sink,
                    )
                };
                // A longer match than the format has goes on with no search, unless a nearer one
                // may pay.
                if !S::REPEATS
                    && choice.found.length == max_length
                    && (!LAZY || choice.found.distance <= 16)
                {
                    while position < until
                        && common_length::<32>(data, position, choice.found.distance, max_length)
                            == max_length
                    {
                        position = at.take(data, position, choice.found, max_length, sink);
                    }
                }
                while S::REPEATS
                    && word_at(data, position) as u32
                        == word_at(data, position - at.recent[1]) as u32
                    && let Some((_, repeat)) = next_repeat::<16>(data, position, at.recent[1], 0)
                {
                    position = at.take(data, position, repeat, max_length, sink);
                }
            }
        }
        Cursor { position, ..at }
    }
}

/// Takes `found`, and returns where the parse goes on. A match that goes further has the bytes
/// around the end of this one too, so the candidate there may replace it or follow it.
#[inline(always)]
fn take_long(
    tables: &Tables,
    data: &[u8],
    mut start: usize,
    mut found: Match,
    max_length: usize,
    at: &mut Cursor,
    sink: &mut impl Sink,
) -> usize {
    let end = start + found.length;
    let distance = tables.later_candidate(data, end - 3);
    if distance != 0 && found.length < max_length {
        let length = common_length::<32>(data, start, distance, max_length);
        if length > found.length {
            found = Match { distance, length };
        } else if let length @ LONG_SEQUEL.. = common_length::<32>(data, end, distance, max_length)
        {
            start = at.take(data, start, found, max_length, sink);
            found = Match { distance, length };
        }
    }
    at.take(data, start, found, max_length, sink)
}
