//! What each level means for [`Lz77`](super::Lz77) and the [`Tokenizer`](super::Tokenizer).

use super::block::Tariff;
use super::hashing::{Hashing, Tolerance};
use crate::copy::Match;
use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::find::{HashChains, Index, Plan, Probe, Search, Tables, hash_len_for};
use crate::matching::parse::{Cursor, Optimal, Parser, Sink};
use crate::matching::preset::PresetSearch;
use crate::matching::settings::Settings;
use alloc::boxed::Box;
use core::ops::Range;

const MAX_HASH_BITS: u32 = 24;
/// In a wider window the hash stays as it is, since a change means indexing the window anew.
const MAX_ADAPTIVE_WINDOW: usize = 1 << 20;
const GREEDY: Tolerance = [78, 90, 100];
const LAZY: Tolerance = [60, 48, 0];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Probe,
    /// Lazy, over a chained table.
    Swept,
    Chains,
    Ultra,
}

/// The row of each level, from 1 up.
#[rustfmt::skip]
const LEVELS: [Row; 10] = [
    Row { kind: Kind::Probe,  window_log: 16, hash_len: 7, hash_bits: 15, depth:  0, patience: 5 },
    Row { kind: Kind::Probe,  window_log: 16, hash_len: 6, hash_bits: 16, depth:  0, patience: 6 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 16, depth:  1, patience: 7 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 17, depth:  2, patience: 7 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 17, depth:  3, patience: 7 },
    Row { kind: Kind::Swept,  window_log: 18, hash_len: 6, hash_bits: 17, depth:  5, patience: 7 },
    Row { kind: Kind::Chains, window_log: 18, hash_len: 6, hash_bits: 17, depth: 10, patience: 7 },
    Row { kind: Kind::Chains, window_log: 18, hash_len: 6, hash_bits: 17, depth: 20, patience: 7 },
    Row { kind: Kind::Chains, window_log: 18, hash_len: 6, hash_bits: 17, depth: 48, patience: 8 },
    Row { kind: Kind::Ultra,  window_log: 18, hash_len: 4, hash_bits: 17, depth: 64, patience: 0 },
];

/// The fields are those of [`Search`] and [`Parser`].
struct Row {
    kind: Kind,
    /// A wider window finds more, but lengthens every distance and leaves the cache sooner.
    window_log: u32,
    /// The longest that [`Hashing`] may choose.
    hash_len: u32,
    hash_bits: u32,
    depth: u32,
    patience: u32,
}

pub(super) fn default_window(level: Level) -> usize {
    1 << level.row(&LEVELS).window_log
}

/// A finder and a parser that suit each other.
#[derive(Clone, Debug)]
pub(super) struct Strategy {
    engine: Engine,
    beside_preset: Option<PresetSearch>,
    parser: Parser,
    search: Search,
    pub hashing: Hashing,
    /// That of the block before, if the caller tells it.
    pub last_match: Option<Match>,
}

#[derive(Clone, Debug)]
enum Engine {
    Stored,
    Probe(Probe),
    Tables(Box<Tables>),
    Chains(HashChains),
    Ultra(Box<Optimal>),
}

impl Strategy {
    pub fn new(settings: &Settings, max_length: usize, tier: Tier) -> Self {
        let &Settings { level, window, .. } = settings;
        let &Row { kind, window_log, hash_len, hash_bits, depth, patience } = level.row(&LEVELS);
        // A window wider than the level's own needs a table to match, or its far end is never reached.
        let hash_bits = (hash_bits + window.ilog2().saturating_sub(window_log)).min(MAX_HASH_BITS);
        let hash_len = max_length.min(hash_len as usize) as u32;
        let search = Search { window, max_length, hash_len, hash_bits, depth, tier };
        let tables = || {
            Tables::new(Plan { main: (hash_len, hash_bits), others: [Plan::NONE; 2] }, window, tier)
        };
        let engine = match kind {
            _ if level == Level::STORED => Engine::Stored,
            Kind::Probe if window <= Probe::MAX_WINDOW => Engine::Probe(Probe::new(search)),
            Kind::Probe => Engine::Tables(Box::new(tables())),
            Kind::Swept => Engine::Tables(Box::new(tables().chained())),
            Kind::Chains => Engine::Chains(HashChains::new(search)),
            Kind::Ultra => Engine::Ultra(Box::new(Optimal::new(search))),
        };
        let preset = settings
            .preset
            .clone()
            .filter(|_| !matches!(engine, Engine::Stored | Engine::Ultra(_)));
        let (long_match, tolerance) = match kind {
            Kind::Probe if level == Level::FAST => (32, GREEDY),
            Kind::Probe => (8, GREEDY),
            _ => (0, LAZY),
        };
        Self {
            engine,
            beside_preset: preset.map(|preset| PresetSearch::new(preset, search)),
            parser: Parser {
                max_length,
                depth,
                lookahead: 1,
                least_lookahead: 1,
                tail_depth: depth + 1,
                long_match,
                patience,
            },
            search,
            last_match: None,
            hashing: match window {
                ..=MAX_ADAPTIVE_WINDOW => Hashing::new(hash_len, tolerance),
                _ => Hashing::new(hash_len.min(5), [100; 3]),
            },
        }
    }

    pub fn reset(&mut self) {
        self.hashing.reset();
        self.last_match = None;
        self.index().into_iter().for_each(Index::reset);
        self.beside_preset.iter_mut().for_each(PresetSearch::reset);
    }

    fn index(&mut self) -> Option<&mut dyn Index> {
        match &mut self.engine {
            Engine::Stored => None,
            Engine::Probe(probe) => Some(probe),
            Engine::Tables(tables) => Some(&mut **tables),
            Engine::Chains(chains) => Some(chains),
            Engine::Ultra(parser) => Some(&mut **parser),
        }
    }

    /// Parses `data[start..]`, and returns the literals after the last match.
    pub fn parse(&mut self, data: &[u8], start: usize, sink: &mut impl Sink) -> Range<usize> {
        let (at, end, parser, tier) =
            (Cursor::new(start), data.len(), self.parser, self.search.tier);
        if let Some(search) = self.beside_preset.as_mut().filter(|search| search.suits(data)) {
            return search.parse(parser, data, at, end, sink).anchor..end;
        }
        let hash_len = self.hashing.len.min(match (&self.engine, end) {
            // The fastest levels leave out the short matches of a message, each of which saves
            // about a byte.
            (Engine::Probe(_), 128..1024) => 6,
            (Engine::Probe(_), 1024..) => hash_len_for(end).max(5),
            _ => hash_len_for(end),
        });
        self.index().into_iter().for_each(|index| index.aim(hash_len));
        let resume =
            |sink: &mut _| Cursor::after(self.last_match, data, start, parser.max_length, sink);
        let at = match &mut self.engine {
            Engine::Stored => at,
            Engine::Probe(probe) if parser.max_length == usize::MAX => {
                parser.probed(probe, data, at, sink, tier)
            }
            Engine::Probe(probe) => parser.lazy(probe, data, at, end, sink, tier),
            Engine::Tables(tables) => {
                parser.swept::<true>(tables, data, resume(sink), end, sink, tier)
            }
            Engine::Chains(chains) => parser.lazy(chains, data, resume(sink), end, sink, tier),
            Engine::Ultra(parser) => {
                parser.forget_before(start);
                parser.gather(data, start..end);
                let mut anchor = start;
                for sequence in
                    Tariff::best_parse(parser, data, start..end, end.min(self.search.window))
                {
                    let found = Match {
                        distance: sequence.distance as usize,
                        length: sequence.length as usize,
                    };
                    let literals = anchor..anchor + sequence.literals as usize;
                    anchor = literals.end + found.length;
                    sink.sequence(data, literals, found);
                }
                Cursor::new(anchor)
            }
        };
        at.anchor..end
    }
}
