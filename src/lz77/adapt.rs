//! Adapts the match search to the data. A literal always takes eight bits, so the cost model is fixed, with
//! one exception: level 1 raises the minimum match in long blocks that do not hold fixed-size records.

use super::block::MIN_MATCH;
use super::levels::params;
use super::ultra::Ultra;
use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::parse::Sequence;
use crate::matching::{Cost, Engine, Strategy};
use crate::planes::has_records;
use crate::window::Settings;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// In a block of at least this many bytes, level 1 has a minimum match of six. It then encodes 8% and decodes
/// 15% faster at the same size. Records are exempt, as numbered lines would have no matches left.
const MIN_LONG_BLOCK_LEN: usize = 16 << 10;
const LONG_BLOCK_MIN_MATCH: usize = 6;

#[derive(Clone, Debug)]
pub(super) enum Parser {
    Stored,
    /// With whether it may leave out short matches, as level 1 does if longer ones are allowed.
    Engine(Box<Engine>, bool),
    Ultra(Box<Ultra>),
}

impl Parser {
    pub fn new(settings: &Settings, max_length: usize, tier: Tier) -> Self {
        let params = params(settings.level);
        let search = params.search(settings.window, max_length, tier);
        match params.strategy {
            _ if settings.level == Level::STORED => Self::Stored,
            Strategy::Optimal => Self::Ultra(Box::new(Ultra::new(search, settings.index.clone()))),
            _ => Self::Engine(
                Box::new(Engine::new(params, search, settings.index.clone())),
                settings.level == Level::FAST && max_length >= LONG_BLOCK_MIN_MATCH,
            ),
        }
    }

    pub fn reset(&mut self) {
        match self {
            Self::Stored => {}
            Self::Engine(engine, _) => engine.reset(),
            Self::Ultra(ultra) => ultra.reset(),
        }
    }

    pub fn slide(&mut self, shift: usize) {
        match self {
            Self::Stored => {}
            Self::Engine(engine, _) => engine.slide(shift),
            Self::Ultra(ultra) => ultra.slide(shift),
        }
    }

    /// Replaces `sequences` with the parse of `data[start..]`, without the literals after the last match.
    pub fn parse(
        &mut self,
        data: &[u8],
        start: usize,
        escape_charge: usize,
        sequences: &mut Vec<Sequence>,
    ) {
        sequences.clear();
        match self {
            Self::Stored => {}
            Self::Engine(engine, may_skip_short) => {
                let block = &data[start..];
                let skips_short = *may_skip_short
                    && block.len() >= MIN_LONG_BLOCK_LEN
                    && !has_records(block, engine.tier());
                let cost = if skips_short {
                    &const { Cost::flat(LONG_BLOCK_MIN_MATCH) }
                } else {
                    &const { Cost::flat(MIN_MATCH) }
                };
                let at = engine.begin(data, start, cost, sequences);
                engine.parse(data, at, data.len(), cost, sequences);
            }
            Self::Ultra(ultra) => ultra.parse(data, start, escape_charge, sequences),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::format;
    use alloc::string::String;

    #[test]
    fn level_1_takes_five_byte_matches_only_among_records() {
        let mut rng = fastrand::Rng::with_seed(1);
        let numbered: String = (10_000..20_000).map(|number| format!("{number}\n")).collect();
        let letters: String = (0..60_000).map(|_| rng.char('a'..='h')).collect();
        let shortest = [numbered, letters].map(|data| {
            let (settings, mut sequences) = (Settings::new(Level::FAST, 1 << 16), Vec::new());
            Parser::new(&settings, usize::MAX, Tier::detect()).parse(
                data.as_bytes(),
                0,
                0,
                &mut sequences,
            );
            sequences.iter().map(|sequence| sequence.length).min()
        });
        assert_eq!(shortest, [Some(5), Some(6)]);
    }
}
