//! Adapts the match search to the data. The cost model is updated from each chunk's symbol counts, and
//! favours near matches if the chunk holds fixed-size records, such as an array of numbers.

use super::super::symbols::MAX_MATCH;
use super::Tuning;
use super::levels::params;
use super::tokens::{Collector, Counts};
use super::ultra::Ultra;
use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::{Cost, Engine, Strategy};
use crate::planes::has_records;
use alloc::boxed::Box;
use core::ops::Range;

/// A match's length and distance codes take about this many bits. The cost model adds the distance's extra
/// bits, and the bits that tell a match from a literal.
const MATCH_BITS: f32 = 5.0;
/// A chunk updates the cost model only if it has this many literals, as fewer give an unreliable entropy.
const MIN_LITERALS: u32 = 128;

#[derive(Debug)]
pub(super) enum Parser {
    Stored,
    /// The greedy or lazy engine, with the cost model for the next chunk. That is `None` before the first.
    Engine(Box<Engine>, Option<Cost>),
    Ultra(Box<Ultra>),
}

impl Parser {
    pub fn new(Tuning { level, window }: Tuning, tier: Tier) -> Self {
        let params = params(level);
        let search = params.search(window, MAX_MATCH, tier);
        match params.strategy {
            _ if level == Level::STORED => Self::Stored,
            Strategy::Optimal => Self::Ultra(Box::new(Ultra::new(search))),
            _ => Self::Engine(Box::new(Engine::new(params, search, None)), None),
        }
    }

    /// Starts on data whose first `dictionary_len` bytes are the dictionary.
    pub fn reset(&mut self, dictionary_len: usize) {
        match self {
            Self::Stored => {}
            Self::Engine(engine, cost) => {
                engine.reset();
                *cost = None;
            }
            Self::Ultra(ultra) => ultra.reset(dictionary_len),
        }
    }

    pub fn slide(&mut self, shift: usize) {
        match self {
            Self::Stored => {}
            Self::Engine(engine, _) => engine.slide(shift),
            Self::Ultra(ultra) => ultra.slide(shift),
        }
    }

    /// Parses `data[range]`, and returns where the parse ended. The last match may run past the range.
    pub fn parse(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> usize {
        let literals = match self {
            Self::Stored => range,
            Self::Engine(engine, cost) => {
                let guess = || {
                    engine.tier().run(
                        #[inline(always)]
                        || Cost::guess(&data[range.clone()], MATCH_BITS),
                    )
                };
                let cost = *cost.get_or_insert_with(guess);
                let are_records = has_records(&data[range.clone()], engine.tier());
                let cost = &if are_records { cost.among_records() } else { cost };
                let at = engine.begin(data, range.start, cost, collector);
                let anchor = engine.parse(data, at, range.end, cost, collector).anchor;
                anchor..range.end.max(anchor)
            }
            Self::Ultra(ultra) => ultra.draft(data, range, collector),
        };
        collector.literals(data, literals.clone());
        literals.end
    }

    /// Updates the cost model, or the ultra level's prices, from the symbol `counts` of the last chunk.
    #[inline(always)]
    pub fn learn(&mut self, counts: &Counts) {
        let (symbols, distances) = counts.alphabets();
        let [literals, matches] =
            [&symbols[..256], distances].map(|counts| counts.iter().sum::<u32>());
        match self {
            Self::Engine(_, cost) if literals >= MIN_LITERALS => {
                let share = matches as f32 / (literals + matches) as f32;
                *cost = Some(Cost::of_literals(&symbols[..256], share, MATCH_BITS));
            }
            Self::Ultra(ultra) => ultra.learn(counts),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tokens::Token;
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn the_shortest_match_follows_the_literals_of_the_last_chunk() {
        let (mut rng, mut data) = (fastrand::Rng::with_seed(1), Vec::new());
        let mut parser = Parser::new(Tuning::default(), Tier::detect());
        for (values, lengths) in [(256, 3..=3), (4, 7..=10), (256, 3..=3)] {
            let (start, mut tokens) = (data.len(), alloc::vec![Token::default(); 9_000]);
            data.extend((0..8_000).map(|_| rng.u32(..values) as u8));
            let mut collector = Collector { tokens: &mut tokens, len: 0 };
            parser.parse(&data, start..data.len(), &mut collector);
            parser.learn(&Counts::of(&collector.tokens[..collector.len]));
            let Parser::Engine(_, Some(cost)) = &parser else { panic!("no cost model") };
            assert!(lengths.contains(&cost.min_length_at(512)), "{values} values: {cost:?}");
        }
    }
}
