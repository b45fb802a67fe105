//! Adapts the match search to the data. The cost model is updated from the literals that the parser
//! emits, and favours near matches if the block holds fixed-size records, such as an array of numbers.
//!
//! The histogram of the input is a poor guide to the cost of a literal. If half of the bytes are zeros
//! in long runs, matches cover those, and the remaining literals are still expensive. So that
//! histogram gives only the first estimate in each segment.

use super::codes::Codes;
use super::levels::params;
use super::sequences::{Parse, Sequences};
use super::ultra::Ultra;
use crate::cpu::Tier;
use crate::frame::RawBlock;
use crate::matching::{Cost, Engine, Strategy};
use crate::window::Settings;
use alloc::boxed::Box;
use alloc::sync::Arc;

/// A match's token and distance codes take about this many bits. The cost model adds the distance's extra
/// bits, and the bits that tell a match from a literal.
const MATCH_BITS: f32 = 5.0;
/// In a segment's first block, the cost model is updated at intervals that double from the first of these
/// lengths, in bytes, to the second. Later blocks use the second.
const REVISION_LENS: (usize, usize) = (4 << 10, 32 << 10);
/// An update needs at least this many literals, as fewer give an unreliable entropy.
const MIN_LITERALS: usize = 128;
/// An update samples about this many literals.
const SAMPLE_LEN: usize = 384;

#[derive(Debug)]
pub(super) enum Parser {
    /// The greedy or lazy engine, with the cost model at the end of the last block, if there was one.
    Engine(Box<Engine>, Option<Cost>),
    Ultra(Box<Ultra>),
}

impl Parser {
    pub fn new(settings: &Settings, codes: Option<&Arc<Codes>>, tier: Tier) -> Self {
        let params = params(settings.level);
        let search = params.search(settings.window, usize::MAX, tier);
        match params.strategy {
            Strategy::Optimal => {
                Self::Ultra(Box::new(Ultra::new(search, settings.index.clone(), codes)))
            }
            _ => Self::Engine(Box::new(Engine::new(params, search, settings.index.clone())), None),
        }
    }

    pub fn reset(&mut self) {
        match self {
            Self::Engine(engine, cost) => {
                engine.reset();
                *cost = None;
            }
            Self::Ultra(ultra) => ultra.reset(),
        }
    }

    pub fn slide(&mut self, shift: usize) {
        match self {
            Self::Engine(engine, _) => engine.slide(shift),
            Self::Ultra(ultra) => ultra.slide(shift),
        }
    }

    /// Appends the parse of `data[start..]` to `sequences`. `are_records` says that the block holds
    /// fixed-size records.
    pub fn parse(
        &mut self,
        data: &[u8],
        start: usize,
        are_records: bool,
        sequences: &mut Sequences,
    ) {
        let (engine, cost) = match self {
            Self::Engine(engine, cost) => (engine, cost),
            Self::Ultra(ultra) => {
                return ultra.parse(RawBlock { data, start, budget: 0 }, sequences);
            }
        };
        let (tier, is_first) = (engine.tier(), cost.is_none());
        let cost = cost.get_or_insert_with(|| {
            tier.run(
                #[inline(always)]
                || Cost::guess(&data[start..], MATCH_BITS),
            )
        });
        let fitted = |cost: &Cost| if are_records { cost.among_records() } else { *cost };
        let (mut at, mut until) = (engine.begin(data, start, &fitted(cost), sequences), start);
        while until < data.len() {
            let (anchor, before) = (at.anchor, sequences.0.len());
            let len = if is_first { until - start } else { usize::MAX };
            until = data.len().min(until + len.clamp(REVISION_LENS.0, REVISION_LENS.1));
            at = engine.parse(data, at, until, &fitted(cost), sequences);
            // At the end of a block, the model is updated only if the parse crossed a multiple of the
            // interval. A message would not use the update, and a flushed stream does not need one for each
            // block.
            let is_due = !is_first && anchor / REVISION_LENS.1 != until / REVISION_LENS.1;
            if until < data.len() || is_due {
                let parse = Parse {
                    data: &data[..until.max(at.anchor)],
                    start: anchor,
                    sequences: &sequences.0[before..],
                };
                tier.run(
                    #[inline(always)]
                    || revise(cost, parse),
                );
            }
        }
    }
}

#[inline(always)]
fn revise(cost: &mut Cost, parse: Parse<'_>) {
    let (literals, matches, mut counts) = (parse.literal_count(), parse.sequences.len(), [0; 256]);
    if literals >= MIN_LITERALS {
        parse.sample_literals(
            SAMPLE_LEN,
            #[inline(always)]
            |run, _| parse.data[run].iter().for_each(|&byte| counts[usize::from(byte)] += 1),
        );
        *cost =
            Cost::of_literals(&counts, matches as f32 / (literals + matches) as f32, MATCH_BITS);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::Level;
    use alloc::vec::Vec;

    #[test]
    fn the_shortest_match_follows_the_literals_and_not_the_runs() {
        let (mut rng, mut data) = (fastrand::Rng::with_seed(1), Vec::new());
        let mut parser = Parser::new(&Settings::new(Level::DEFAULT, 1 << 21), None, Tier::detect());
        // Noise between longer runs of zeros, then four letters, then the first again.
        for (values, run, lengths) in [(256, 300, 3..=4), (4, 0, 8..=12), (256, 300, 3..=4)] {
            let start = data.len();
            while data.len() < start + 80_000 {
                data.extend((0..100).map(|_| rng.u32(..values) as u8).chain((0..run).map(|_| 0)));
            }
            parser.parse(&data, start, false, &mut Sequences::default());
            let Parser::Engine(_, Some(cost)) = &parser else { panic!("no cost model") };
            assert!(lengths.contains(&cost.min_length_at(4096)), "{values} values: {cost:?}");
        }
    }
}
