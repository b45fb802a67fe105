//! What each level means for DEFLATE.

use super::super::symbols::{MAX_MATCH, WINDOW};
use super::swept::Swept;
use super::tokens::{Collector, Counts};
use super::ultra::Ultra;
use crate::cpu::Tier;
use crate::error::{Error, Result};
use crate::level::Level;
use crate::matching::find::{Index, Search};
use crate::matching::parse::Parser;
use crate::window::MIN_WINDOW;
use alloc::boxed::Box;
use core::ops::Range;

/// How hard, and how far back, a writer searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    pub level: Level,
    /// A power of two.
    pub window: usize,
}

impl Tuning {
    pub fn new(level: Level) -> Self {
        Self { level, window: WINDOW }
    }

    pub fn with_window(self, bytes: usize) -> Result<Self> {
        Error::check_setting("the window", bytes as u64, MIN_WINDOW as u64, WINDOW as u64)?;
        Ok(Self { window: 1 << bytes.ilog2(), ..self })
    }
}

impl Default for Tuning {
    fn default() -> Self {
        Self::new(Level::DEFAULT)
    }
}

/// The row of each level, from 1 up.
#[rustfmt::skip]
const LEVELS: [Row; 10] = [
    Row { depth:   0, tail_depth:   0, least_lookahead: 1, chunk_kib: 32 },
    Row { depth:   0, tail_depth:   0, least_lookahead: 1, chunk_kib: 16 },
    Row { depth:   2, tail_depth:   3, least_lookahead: 1, chunk_kib: 16 },
    Row { depth:   2, tail_depth:   5, least_lookahead: 1, chunk_kib:  8 },
    Row { depth:   3, tail_depth:   8, least_lookahead: 1, chunk_kib:  8 },
    Row { depth:   4, tail_depth:  12, least_lookahead: 1, chunk_kib:  8 },
    Row { depth:  12, tail_depth:  24, least_lookahead: 2, chunk_kib:  8 },
    Row { depth:  32, tail_depth:  64, least_lookahead: 2, chunk_kib:  8 },
    Row { depth: 100, tail_depth: 200, least_lookahead: 2, chunk_kib:  8 },
    Row { depth:  56, tail_depth:   0, least_lookahead: 0, chunk_kib:  8 },
];

/// The fields are those of [`Parser`] and [`Strategy`].
struct Row {
    depth: u32,
    tail_depth: u32,
    least_lookahead: usize,
    chunk_kib: usize,
}

#[derive(Debug)]
enum Engine {
    Stored,
    Swept(Box<Swept>),
    Ultra(Box<Ultra>),
}

/// A finder and a parser that suit each other.
#[derive(Debug)]
pub(super) struct Strategy {
    engine: Engine,
    /// Blocks can end only between chunks of this many bytes.
    pub chunk_len: usize,
}

impl Strategy {
    pub fn new(Tuning { level, window }: Tuning, tier: Tier) -> Self {
        let &Row { depth, tail_depth, least_lookahead, chunk_kib } = level.row(&LEVELS);
        let (max_length, patience) = (MAX_MATCH, 6 + level.get() / 3);
        let engine = match level {
            Level::STORED => Engine::Stored,
            Level::ULTRA => Engine::Ultra(Box::new(Ultra::new(Search {
                window,
                max_length,
                hash_len: 4,
                hash_bits: 16,
                depth,
                tier,
            }))),
            _ => {
                let parser = Parser {
                    max_length,
                    depth,
                    lookahead: 2,
                    least_lookahead,
                    tail_depth,
                    long_match: 8,
                    patience,
                };
                Engine::Swept(Box::new(Swept::new(parser, level == Level::FAST, window, tier)))
            }
        };
        Self { engine, chunk_len: chunk_kib << 10 }
    }

    pub fn stores(&self) -> bool {
        matches!(self.engine, Engine::Stored)
    }

    pub fn ultra(&mut self) -> Option<&mut Ultra> {
        if let Engine::Ultra(ultra) = &mut self.engine { Some(ultra) } else { None }
    }

    pub fn index(&mut self) -> Option<&mut dyn Index> {
        match &mut self.engine {
            Engine::Stored => None,
            Engine::Swept(swept) => Some(&mut **swept),
            Engine::Ultra(ultra) => Some(&mut **ultra),
        }
    }

    /// Parses `data[range]` and perhaps a little more, and returns where it ended.
    pub fn parse(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> usize {
        let literals = match &mut self.engine {
            Engine::Stored => range,
            Engine::Swept(swept) => swept.parse(data, range, collector),
            Engine::Ultra(ultra) => ultra.draft(data, range, collector),
        };
        collector.literals(data, literals.clone());
        literals.end
    }

    /// Takes note of what a chunk of `len` bytes came to.
    #[inline(always)]
    pub fn learn(&mut self, len: usize, counts: &Counts) {
        match &mut self.engine {
            Engine::Stored => {}
            Engine::Swept(swept) => swept.learn(len, counts),
            Engine::Ultra(ultra) => ultra.learn(counts),
        }
    }
}
