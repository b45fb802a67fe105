//! From a level to the sequences of a block. Literals have one price here, so nothing adapts the search.

use super::levels::params;
use super::ultra::Ultra;
use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::parse::Sequence;
use crate::matching::{Cost, Engine, Strategy};
use crate::window::Settings;
use alloc::boxed::Box;
use alloc::vec::Vec;

#[derive(Clone, Debug)]
pub(super) enum Parser {
    Stored,
    Engine(Box<Engine>),
    Ultra(Box<Ultra>),
}

impl Parser {
    pub fn new(settings: &Settings, max_length: usize, tier: Tier) -> Self {
        let params = params(settings.level);
        let search = params.search(settings.window, max_length, tier);
        match params.strategy {
            _ if settings.level == Level::STORED => Self::Stored,
            Strategy::Optimal => Self::Ultra(Box::new(Ultra::new(search, settings.index.clone()))),
            _ => Self::Engine(Box::new(Engine::new(params, search, settings.index.clone()))),
        }
    }

    pub fn reset(&mut self) {
        match self {
            Self::Stored => {}
            Self::Engine(engine) => engine.reset(),
            Self::Ultra(ultra) => ultra.reset(),
        }
    }

    pub fn slide(&mut self, shift: usize) {
        match self {
            Self::Stored => {}
            Self::Engine(engine) => engine.slide(shift),
            Self::Ultra(ultra) => ultra.slide(shift),
        }
    }

    /// Makes `sequences` the parse of `data[start..]`. The literals after the last match are left out.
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
            Self::Engine(engine) => {
                let at = engine.begin(data, start, &Cost::FLAT, sequences);
                engine.parse(data, at, data.len(), &Cost::FLAT, sequences);
            }
            Self::Ultra(ultra) => ultra.parse(data, start, escape_charge, sequences),
        }
    }
}
