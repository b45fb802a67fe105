//! Parsing: choosing which of the matches that a finder offers to take.
//!
//! A greedy parse takes each match as it comes. A lazy one first looks one or two bytes further,
//! and gives those up as literals if a better match starts there.

use super::find::Finder;
use crate::copy::Match;
use crate::cpu::Tier;
use core::ops::Range;

/// Takes the parse, and knows what a format makes it cost.
pub(crate) trait Sink {
    /// Near matches cost less, so a later one of the same length may be better.
    const WEIGHS_DISTANCE: bool = false;

    /// The `literals` of `data`, which may be none, and then a match.
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match);

    /// Whether `later`, which is at least as long, is worth `delay` more literals than `current`.
    #[inline(always)]
    fn prefers(&self, later: Match, current: Match, delay: usize) -> bool {
        later.length >= current.length + delay
    }
}

/// How a parse goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parser {
    pub max_length: usize,
    /// How many bytes further it looks: 0 for greedy, or 1 or 2.
    pub lookahead: usize,
    /// A match this long is taken without looking further.
    pub lazy_length: usize,
    /// After 2 to this power literals in a row the step grows by one, to cross noise quickly.
    pub patience: u32,
}

impl Parser {
    /// Parses `data[range]`, where the last match may run on past the range. Returns the literals
    /// after it, which the sink has not had. `GREEDY` compiles the lookahead out.
    pub fn parse<const GREEDY: bool>(
        self,
        finder: &mut impl Finder,
        data: &[u8],
        range: Range<usize>,
        sink: &mut impl Sink,
        tier: Tier,
    ) -> Range<usize> {
        // Apart, since the compiler keeps no field in a register once a call may have seen the finder.
        tier.run(
            #[inline(always)]
            || finder.prepare(data, range.start),
        );
        tier.run_on(
            finder,
            sink,
            #[inline(always)]
            move |finder, sink| {
                Self { lookahead: if GREEDY { 0 } else { self.lookahead }, ..self }
                    .run(finder, data, range, sink)
            },
        )
    }

    #[inline(always)]
    fn run<S: Sink>(
        &self,
        finder: &mut impl Finder,
        data: &[u8],
        range: Range<usize>,
        sink: &mut S,
    ) -> Range<usize> {
        let mut anchor = range.start;
        let too_short = finder.min_length() - 1;
        let mut position = range.start;
        while position < range.end {
            let Some(mut found) = finder.find(data, position, too_short, 0) else {
                position += 1 + ((position - anchor) >> self.patience);
                continue;
            };
            let mut searched = position;
            while searched - position < self.lookahead && found.length < self.lazy_length {
                searched += 1;
                let delay = searched - position;
                if let Some(later) = finder.find(
                    data,
                    searched,
                    found.length - usize::from(S::WEIGHS_DISTANCE),
                    delay as u32,
                ) && sink.prefers(later, found, delay)
                {
                    (position, found) = (searched, later);
                }
            }
            if finder.misses_starts() {
                (position, found) = self.extend_back(data, anchor, position, found);
            }
            let end = position + found.length;
            finder.skip(data, searched + 1..end);
            sink.sequence(data, anchor..position, found);
            (anchor, position) = (end, end);
        }
        let end = range.end.max(anchor);
        finder.finish(end);
        anchor..end
    }

    /// Skipped positions and a long hash can both hide the start of a match.
    #[inline(always)]
    fn extend_back(
        &self,
        data: &[u8],
        anchor: usize,
        mut position: usize,
        mut found: Match,
    ) -> (usize, Match) {
        while position > anchor.max(found.distance)
            && data[position - 1] == data[position - 1 - found.distance]
            && found.length < self.max_length
        {
            position -= 1;
            found.length += 1;
        }
        (position, found)
    }
}
