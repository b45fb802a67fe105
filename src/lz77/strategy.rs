//! From a level's row to a parse.

use super::block::{ESCAPE_CHARGE, Sequence, Tariff, drop_far_matches};
use super::hashing::{Hashing, SHORTEST_LEN, Yield};
use super::levels::{FASTEST, GREEDY, Kind, LAZY, LEVELS, Row};
use crate::copy::Match;
use crate::cpu::Tier;
use crate::frame::RawBlock;
use crate::level::Level;
use crate::matching::attached::PresetSearch;
use crate::matching::find::{HashChains, Index, Plan, Probe, Search, Tables, hash_len_for};
use crate::matching::parse::{Cursor, Optimal, Parser, Sink};
use crate::window::Settings;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

const MAX_HASH_BITS: u32 = 24;
/// In a wider window the hash stays as it is, since a change means indexing the window anew.
const MAX_ADAPTIVE_WINDOW: usize = 1 << 20;
/// From so many bytes of a segment on, an escape is charged in full.
const FULL_CHARGE_LEN: usize = 512 << 10;
/// A block with more sequences is dense.
const DENSE_SEQUENCES: usize = 3_500;
/// If a dense block has no match from further back, they were dropped.
const NARROW_REACH: u32 = 16 << 10;
/// A shorter first block has a short hash anyway, or is a message, which must be quick.
const MIN_RETRIED_LEN: usize = 32 << 10;

/// A finder and a parser that suit each other.
#[derive(Clone, Debug)]
pub(super) struct Strategy {
    engine: Engine,
    beside_preset: Option<PresetSearch>,
    parser: Parser,
    search: Search,
    least_charge: usize,
    /// Up to [`FULL_CHARGE_LEN`].
    parsed_len: usize,
    hashing: Hashing,
    /// Those of the block before.
    last_match: Option<Match>,
    last_literals: usize,
    last_len: usize,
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
        let preset =
            settings.index.clone().filter(|_| !matches!(engine, Engine::Stored | Engine::Ultra(_)));
        let (long_match, tolerance) = match kind {
            Kind::Probe if level == Level::FAST => (32, FASTEST),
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
            least_charge: if level == Level::FAST { ESCAPE_CHARGE / 2 } else { 0 },
            parsed_len: 0,
            last_match: None,
            last_literals: 0,
            last_len: 0,
            hashing: match window {
                ..=MAX_ADAPTIVE_WINDOW => Hashing::new(hash_len, tolerance),
                _ => Hashing::new(hash_len.min(5), [100; 3]),
            },
        }
    }

    /// For the fields of the last parse. A wider field is a step in size that only many blocks even out,
    /// so the charge sets in by degrees.
    pub fn escape_charge(&self) -> usize {
        self.least_charge.max(ESCAPE_CHARGE * self.parsed_len / FULL_CHARGE_LEN)
    }

    pub fn reset(&mut self) {
        self.parsed_len = 0;
        self.set_depth(self.search.depth);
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

    /// Parses a block of a frame into `sequences`, which come with those of the block before. Returns
    /// how many literals follow the last match.
    pub fn parse_block(&mut self, block: RawBlock<'_>, sequences: &mut Vec<Sequence>) -> usize {
        let (len, is_first) = (block.bytes().len(), self.parsed_len == 0);
        // Only now, so that a message of one block is spared it.
        if !is_first {
            self.hashing.learn(self.yield_of(sequences), self.last_len);
            self.set_depth(depth_after(sequences, self.search.depth));
            self.last_match = sequences.last().copied().map(Sequence::found);
        }
        (self.last_len, self.parsed_len) = (len, FULL_CHARGE_LEN.min(self.parsed_len + len));
        self.parse_afresh(block, sequences);
        let has_own_hash =
            !self.beside_preset.as_ref().is_some_and(|search| search.suits(block.data));
        if is_first
            && len >= MIN_RETRIED_LEN
            && has_own_hash
            && self.hashing.starts_over(self.yield_of(sequences))
        {
            self.index().into_iter().for_each(Index::reset);
            self.parse_afresh(block, sequences);
        }
        if matches!(self.engine, Engine::Tables(_) | Engine::Chains(_)) {
            self.last_literals += drop_far_matches(sequences);
        }
        self.last_literals
    }

    fn set_depth(&mut self, depth: u32) {
        (self.parser.depth, self.parser.tail_depth) = (depth, depth + 1);
        if let Engine::Chains(chains) = &mut self.engine {
            chains.set_depth(depth);
        }
    }

    fn parse_afresh(&mut self, block: RawBlock<'_>, sequences: &mut Vec<Sequence>) {
        sequences.clear();
        self.last_literals = self.parse(block.data, block.start, sequences).len();
    }

    fn yield_of(&self, sequences: &[Sequence]) -> Yield {
        self.search.tier.run(
            #[inline(always)]
            || Yield::of(sequences, self.last_literals, self.hashing.len),
        )
    }

    /// Parses `data[start..]`, and returns the literals after the last match.
    pub fn parse(&mut self, data: &[u8], start: usize, sink: &mut impl Sink) -> Range<usize> {
        let (at, end, mut parser, tier) =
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
        if self.hashing.len == SHORTEST_LEN {
            // Such data has its matches among many literals.
            parser.patience = parser.patience.max(6);
        }
        let escape_charge = self.escape_charge();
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
                for sequence in Tariff::best_parse(
                    parser,
                    data,
                    start..end,
                    end.min(self.search.window),
                    escape_charge,
                ) {
                    let found = sequence.found();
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

/// How deep to search, at most `depth`, after a block with these `sequences`. A search costs time for
/// each of them, and what it finds deep down is far away, so of no use if far matches are dropped.
fn depth_after(sequences: &[Sequence], depth: u32) -> u32 {
    match sequences.len() {
        ..=DENSE_SEQUENCES => depth,
        _ if sequences.iter().all(|sequence| sequence.distance < NARROW_REACH) => {
            depth.div_ceil(2).min(3)
        }
        _ => (2 * depth + 1) / 3,
    }
}
