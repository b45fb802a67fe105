//! What each level means for [`LzHuff`](super::LzHuff).

use super::sequences::{Collector, Sequences};
use super::ultra::Ultra;
use crate::copy::Match;
use crate::cpu::Tier;
use crate::frame::RawBlock;
use crate::level::Level;
use crate::matching::attached::PresetSearch;
use crate::matching::bargain::{Bargain, MatchBits, sample};
use crate::matching::find::{Index, LongRange, Plan, Rows, Search, Tables, hash_len_for};
use crate::matching::parse::{Cursor, Parser};
use crate::window::Settings;
use alloc::boxed::Box;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// Greedy, over a table that takes in every other position.
    Thin,
    Greedy,
    /// Lazy, over a chained table.
    Chained,
    Rows,
    Ultra,
}

const MATCH_BITS: MatchBits = MatchBits { usual: 5.0, among_cheap_literals: 10.0, per_byte: 5.0 };

/// A greedy parse of shorter data makes do with one table.
const MIN_DOUBLE_LEN: usize = 16 << 10;
/// The terms for matches are revised after each stretch of a block. The first are short.
const MIN_STRETCH: usize = 4 << 10;
const MAX_STRETCH: usize = 32 << 10;

/// The row of each level, from 1 up.
#[rustfmt::skip]
const LEVELS: [Row; 10] = [
    Row { kind: Kind::Thin,    window_log: 19, hash_len: 7, hash_bits: 15, long_bits: 0, depth:  0, patience: 6 },
    Row { kind: Kind::Greedy,  window_log: 20, hash_len: 6, hash_bits: 16, long_bits: 0, depth:  0, patience: 6 },
    Row { kind: Kind::Greedy,  window_log: 21, hash_len: 5, hash_bits: 15, long_bits: 2, depth:  0, patience: 7 },
    Row { kind: Kind::Greedy,  window_log: 21, hash_len: 5, hash_bits: 17, long_bits: 1, depth:  0, patience: 7 },
    Row { kind: Kind::Chained, window_log: 21, hash_len: 5, hash_bits: 17, long_bits: 1, depth:  1, patience: 7 },
    Row { kind: Kind::Chained, window_log: 21, hash_len: 5, hash_bits: 17, long_bits: 1, depth:  3, patience: 8 },
    Row { kind: Kind::Chained, window_log: 21, hash_len: 5, hash_bits: 19, long_bits: 1, depth: 12, patience: 8 },
    Row { kind: Kind::Rows,    window_log: 22, hash_len: 5, hash_bits: 21, long_bits: 0, depth: 24, patience: 8 },
    Row { kind: Kind::Rows,    window_log: 22, hash_len: 5, hash_bits: 22, long_bits: 0, depth: 48, patience: 8 },
    Row { kind: Kind::Ultra,   window_log: 23, hash_len: 4, hash_bits: 22, long_bits: 0, depth: 24, patience: 0 },
];

/// The fields are those of [`Search`] and [`Parser`].
#[derive(Clone, Copy)]
struct Row {
    kind: Kind,
    window_log: u32,
    /// The least. It is more where literals are cheap, and less for short data.
    hash_len: u32,
    hash_bits: u32,
    /// Unless it is 0, a second table hashes eight bytes, to so many more bits. It has the far matches.
    long_bits: u32,
    depth: u32,
    patience: u32,
}

pub(super) fn default_window(level: Level) -> usize {
    1 << level.row(&LEVELS).window_log
}

/// The bits that a code of its own must save an array. For a message, making and expanding one
/// takes much of the time, which the greedy levels care more about.
pub(super) fn table_charge(level: Level) -> usize {
    if level.row(&LEVELS).depth == 0 { 256 } else { 48 }
}

#[derive(Debug)]
enum Engine {
    Tables(Box<Tables>),
    Rows(Box<Rows<64>>),
    Ultra(Box<Ultra>),
}

/// A finder and a parser that suit each other.
#[derive(Debug)]
pub(super) struct Strategy {
    engine: Engine,
    /// For a window that is wider than the level's own, whose far end the engine would not reach.
    long_range: Option<LongRange>,
    beside_preset: Option<PresetSearch>,
    parser: Parser,
    hash_len: u32,
    /// The table over eight bytes, which short data does not repay.
    long_table: (u32, u32),
    /// That of the block before.
    last_match: Option<Match>,
    had_cheap_literals: bool,
    tier: Tier,
}

impl Strategy {
    pub fn new(settings: &Settings, tier: Tier) -> Self {
        let Row { kind, window_log, hash_len, hash_bits, long_bits, depth, patience } =
            *settings.level.row(&LEVELS);
        // The table follows the window, or its far end would never be reached.
        let (window, max_length) = (settings.window, usize::MAX);
        let hash_bits =
            (hash_bits + window.ilog2().saturating_sub(window_log)).min(window.ilog2() + 2).min(24);
        let search = Search { window, max_length, hash_len, hash_bits, depth, tier };
        let long = if long_bits > 0 { (8, hash_bits + long_bits) } else { Plan::NONE };
        let tables = || {
            Tables::new(
                Plan { main: (hash_len, hash_bits), others: [Plan::NONE, long] },
                window,
                tier,
            )
        };
        let engine = match kind {
            Kind::Thin => Engine::Tables(Box::new(tables().thin())),
            Kind::Greedy => Engine::Tables(Box::new(tables())),
            Kind::Chained => Engine::Tables(Box::new(tables().chained())),
            Kind::Rows => Engine::Rows(Box::new(Rows::new(search))),
            Kind::Ultra => Engine::Ultra(Box::new(Ultra::new(search))),
        };
        let preset = settings.index.clone().filter(|_| kind != Kind::Ultra);
        Self {
            engine,
            long_range: (window > 1 << window_log).then(|| LongRange::new(window, 32)),
            beside_preset: preset.map(|preset| PresetSearch::new(preset, search)),
            parser: Parser {
                max_length,
                depth,
                lookahead: 2,
                least_lookahead: 1 + usize::from(depth > 8),
                tail_depth: depth + 1,
                long_match: if depth == 0 { 16 } else { 0 },
                patience,
            },
            hash_len,
            long_table: long,
            last_match: None,
            had_cheap_literals: true,
            tier,
        }
    }

    pub fn reset(&mut self) {
        self.index().reset();
        self.long_range.iter_mut().for_each(LongRange::reset);
        (self.last_match, self.had_cheap_literals) = (None, true);
        self.beside_preset.iter_mut().for_each(PresetSearch::reset);
    }

    fn index(&mut self) -> &mut dyn Index {
        match &mut self.engine {
            Engine::Tables(tables) => &mut **tables,
            Engine::Rows(rows) => &mut **rows,
            Engine::Ultra(ultra) => &mut **ultra,
        }
    }

    pub fn parse(&mut self, data: &[u8], start: usize, sequences: &mut Sequences) {
        let block = RawBlock { data, start, budget: 0 };
        let (data, range, parser, tier) =
            (block.data, block.start..block.data.len(), self.parser, self.tier);
        if let Engine::Ultra(ultra) = &mut self.engine {
            return ultra.parse(block, sequences);
        }
        sequences.start(range.len());
        let match_bits = MATCH_BITS;
        let bargain = tier.run(
            #[inline(always)]
            || Bargain::first(block.bytes(), match_bits),
        );
        let least = hash_len_for(data.len()).max(if parser.depth == 0 && data.len() >= 1 << 10 {
            5
        } else {
            0
        });
        // Where even long matches barely pay from afar, short ones near by only hide them. Runs can make
        // the bytes look cheap, so the literals of the block before must agree.
        let shuns_short =
            |bargain: &Bargain| bargain.shortest_at((data.len() / 4).min(1 << 17)) >= 8;
        let shortest = match self.had_cheap_literals && shuns_short(&bargain) {
            true => 8,
            false => bargain.shortest_at(1 << 10),
        };
        let hash_len = shortest.clamp(self.hash_len.min(least), 8);
        self.index().aim(hash_len);
        if let Engine::Tables(tables) = &mut self.engine {
            let is_short = parser.depth == 0 && data.len() < MIN_DOUBLE_LEN;
            tables.plan.others[1] = if is_short { Plan::NONE } else { self.long_table };
        }
        let sink = &mut Collector { sequences: core::mem::take(sequences), bargain };
        let mut at = Cursor::after(self.last_match, data, range.start, parser.max_length, sink);
        self.long_range.iter_mut().for_each(|finder| finder.search(data, range.start));
        let mut long_matches = self.long_range.as_ref().map_or(&[][..], LongRange::matches);
        let mut until = range.start;
        loop {
            let before = (sink.sequences.literals().len(), sink.sequences.len());
            until = range.end.min(until + (until - range.start).clamp(MIN_STRETCH, MAX_STRETCH));
            let long = long_matches.first().copied().filter(|long| long.position < until);
            until = long.map_or(until, |long| long.position);
            at = match (&mut self.beside_preset, &mut self.engine) {
                (Some(search), _) if search.suits(data) => {
                    search.parse(parser, data, at, until, sink)
                }
                (_, Engine::Tables(tables)) if parser.depth == 0 => {
                    parser.swept::<false>(tables, data, at, until, sink, tier)
                }
                (_, Engine::Tables(tables)) => {
                    parser.swept::<true>(tables, data, at, until, sink, tier)
                }
                (_, Engine::Rows(rows)) => parser.lazy(&mut **rows, data, at, until, sink, tier),
                (_, Engine::Ultra(_)) => at,
            };
            if let Some(long) = long {
                at.take_long(data, long, sink);
                (until, long_matches) = (long.end(), &long_matches[1..]);
            }
            if until == range.end {
                break;
            }
            let Collector { sequences, bargain } = sink;
            let (taken, left) =
                (&sequences.literals()[before.0..], &data[at.anchor.min(until)..until]);
            let (literals, matches) =
                (if taken.len() > left.len() { taken } else { left }, sequences.len() - before.1);
            tier.run(
                #[inline(always)]
                || bargain.revise(&sample(literals), literals.len(), matches, match_bits),
            );
        }
        *sequences = core::mem::take(&mut sink.sequences);
        sequences.push_literals(data, at.anchor..range.end);
        (self.last_match, self.had_cheap_literals) =
            (sequences.last_match(), shuns_short(&sink.bargain));
    }
}
