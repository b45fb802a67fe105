//! The greedy parse over a [`Probe`], for the fastest levels of a byte-wise format.
//!
//! It chooses as the [lazy](super::lazy) parse does with no depth, but has a leaner loop for the common
//! case, a short match far from both ends of the data:
//!
//! 1. One bounds check covers all the bytes [around](Around) a position that such a match needs.
//! 2. The next position is hashed before this one's candidate is compared, so a miss waits for nothing.
//! 3. One comparison on each side gives the length of the match, with no loop.

use super::super::compare::{Around, common_length};
use super::super::find::{Finder, Index, Probe, ProbeTable};
use super::improve::Choice;
use super::{Cursor, Parser, Sink};
use crate::copy::Match;
use crate::cpu::Tier;

impl Parser {
    /// As [`swept`](Self::swept), to the end of the data. The format must have no greatest length.
    pub fn probed(
        self,
        probe: &mut Probe,
        data: &[u8],
        at: Cursor,
        sink: &mut impl Sink,
        tier: Tier,
    ) -> Cursor {
        probe.prepare(data, at.position.min(data.len()));
        tier.run_on(
            probe,
            sink,
            #[inline(always)]
            move |probe, sink| {
                let mut at = self.run_lazy(probe, data, at, Around::BEFORE.min(data.len()), sink);
                while let Some(distance) = self.take_short(probe.table(), data, &mut at, sink) {
                    let length = common_length::<32>(data, at.position, distance, self.max_length);
                    let mut choice =
                        Choice { position: at.position, found: Match { distance, length } };
                    if length >= self.long_match {
                        choice = choice.follow_tails(self, probe, data, &at, sink);
                    }
                    at.position =
                        at.take(data, choice.position, choice.found, self.max_length, sink);
                    probe.pass(data, choice.position..at.position);
                }
                self.run_lazy(probe, data, at, data.len(), sink)
            },
        )
    }

    /// Parses on until the end is near, or up to a match that is not short, whose distance it returns.
    #[inline(always)]
    fn take_short(
        self,
        mut table: ProbeTable<'_>,
        data: &[u8],
        at: &mut Cursor,
        sink: &mut impl Sink,
    ) -> Option<usize> {
        let Cursor { mut anchor, mut position, .. } = *at;
        let stop = 'parse: loop {
            let Some(mut here) = Around::at(data, position) else { break None };
            let mut slot = table.slot(here.word());
            // As `Probe::pass` does for the match that has just ended.
            if position == anchor && position > at.position {
                table.insert(here.word_before(2), position - 2);
            }
            // The step to the next position, with `patience` bits after the point.
            let mut stride = (1 << self.patience) + position - anchor;
            let (distance, there) = loop {
                let next = position + (stride >> self.patience);
                stride += stride >> self.patience;
                let Some(ahead) = Around::at(data, next) else { break 'parse None };
                let (word, next_slot) = (here.word() as u32, table.slot(ahead.word()));
                let distance = table.swap(slot, position);
                if let Some(there) = Around::before(data, position, distance)
                    && there.word() as u32 == word
                    && table.reaches(distance)
                {
                    break (distance, there);
                }
                (position, here, slot) = (next, ahead, next_slot);
            };
            let (more, length) =
                (here.equal_before(there).min(position - anchor), here.equal_after(there));
            if length >= self.long_match.min(Around::AFTER) || more == Around::BEFORE {
                break Some(distance);
            }
            sink.sequence(data, anchor..position - more, Match { distance, length: length + more });
            position += length;
            anchor = position;
        };
        (at.anchor, at.position) = (anchor, position);
        stop
    }
}
