//! The lazy parse, for finders that take in positions one by one.
//!
//! It asks its finder at each position, and looks for a better match than the first by `improve`.

use super::super::find::{Finder, Pace};
use super::improve::Choice;
use super::{Cursor, LEAP, Parser, Sink};
use crate::cpu::Tier;

impl Parser {
    /// As [`swept`](Self::swept).
    pub fn lazy(
        self,
        finder: &mut impl Finder,
        data: &[u8],
        at: Cursor,
        until: usize,
        sink: &mut impl Sink,
        tier: Tier,
    ) -> Cursor {
        finder.prepare(data, at.position.min(data.len()));
        tier.run_on(
            finder,
            sink,
            #[inline(always)]
            move |finder, sink| self.run_lazy(finder, data, at, until, sink),
        )
    }

    #[inline(always)]
    pub(super) fn run_lazy<S: Sink>(
        self,
        finder: &mut impl Finder,
        data: &[u8],
        mut at: Cursor,
        until: usize,
        sink: &mut S,
    ) -> Cursor {
        let mut position = at.position;
        while position < until {
            let step = 1 + ((position - at.anchor) >> self.patience);
            let pace = if step < LEAP { Pace::Steady } else { Pace::Leaping };
            let found = match finder.find(data, position, pace) {
                Some(found) if sink.pays(data, position, found) => Some(found),
                _ if S::REPEATS => at.repeat_at(data, position),
                _ => None,
            };
            let Some(found) = found else {
                position += step;
                continue;
            };
            let mut choice = Choice { position, found };
            if found.length >= self.long_match {
                choice = choice.follow_tails(self, finder, data, &at, sink);
            }
            let choice = choice.weigh_repeats(data, &at, sink);
            position = at.take(data, choice.position, choice.found, self.max_length, sink);
            finder.pass(data, choice.position..position);
        }
        Cursor { position, ..at }
    }
}
