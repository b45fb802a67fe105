//! The greedy and lazy levels, which choose their tables for each chunk by what the last came to.

use super::super::symbols::{FIRST_LENGTH, MIN_MATCH};
use super::tokens::{Collector, Counts};
use crate::copy::Match;
use crate::cpu::Tier;
use crate::matching::bargain::{Bargain, MatchBits};
use crate::matching::find::{Index, Plan, Tables, hash_len_for};
use crate::matching::parse::{Cursor, Parser, Sink};
use crate::matching::records::{Records, sample_len};
use core::ops::Range;

const MATCH_BITS: MatchBits = MatchBits { usual: 6.0, among_cheap_literals: 9.0, per_byte: 5.0 };
/// Among records a few distances are the rule, so a longer match at another seldom gains.
const RECORD_MATCH_BITS: MatchBits = MatchBits { per_byte: 2.0, ..MATCH_BITS };
/// Shorter matches are often due to chance.
const LONG_MATCH: usize = 8;
/// In percent, as [`Records::likeness`].
const MIN_LIKENESS: usize = 62;

/// How well matches cover the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Cover {
    Unknown,
    /// Much of it is literals, so every short match counts.
    Poor,
    Good,
    /// And they are long, so a short hash would find only the nearest of many worse ones.
    Long,
}

/// In some data, short matches pay once they are the rule, which no parse finds out by small steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Texture {
    Usual,
    /// They pay from near by.
    Records,
    /// There is little but matches of three bytes, and they pay from anywhere.
    Sound,
}

#[derive(Debug)]
pub(super) struct Swept {
    tables: Tables,
    parser: Parser,
    /// It makes do with one table, but for the first chunk.
    is_fastest: bool,
    /// `None` before the first chunk.
    bargain: Option<Bargain>,
    cover: Cover,
    texture: Texture,
    /// Most matches of the last chunk were short. A deep search then gains little.
    has_short_matches: bool,
    /// The last chunk had next to none of more than four bytes.
    lacks_matches: bool,
    /// For so many more chunks, matches of three bytes are not looked for.
    triple_pause: u32,
    tier: Tier,
}

impl Swept {
    pub fn new(parser: Parser, is_fastest: bool, window: usize, tier: Tier) -> Self {
        let tables = Tables::new(Plan { main: Plan::NONE, others: [Plan::NONE; 2] }, window, tier);
        let tables = if parser.depth > 0 { tables.chained() } else { tables };
        Self {
            tables,
            parser,
            is_fastest,
            bargain: None,
            cover: Cover::Unknown,
            texture: Texture::Usual,
            has_short_matches: false,
            lacks_matches: false,
            triple_pause: 0,
            tier,
        }
    }

    /// Returns the literals after the last match, which `collector` has not had.
    pub fn parse(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> Range<usize> {
        let chunk = &data[range.clone()];
        let mut bargain = self.tier.run(
            #[inline(always)]
            || self.survey(chunk),
        );
        match self.texture {
            Texture::Usual => {}
            Texture::Records => bargain.favour_matches(2 << 10),
            Texture::Sound => bargain.favour_matches(u32::MAX),
        }
        let seeks_triples = !self.is_fastest
            && (self.texture != Texture::Usual
                || (self.triple_pause == 0 && bargain.shortest_at(4) == 3));
        self.tables.plan = self.plan(&bargain, seeks_triples, data.len());
        let mut parser = self.parser;
        // A leap sees only the main table.
        if seeks_triples {
            parser.patience = 12;
        }
        if self.has_short_matches && parser.least_lookahead == 1 {
            parser.tail_depth = parser.tail_depth.div_ceil(3);
        }

        let (at, mut sink) = (
            Cursor::new(range.start),
            Haggler { collector: collector.take(), bargain, triples: 0 },
        );
        let at = match parser.depth {
            0 => parser.swept::<false>(&mut self.tables, data, at, range.end, &mut sink, self.tier),
            _ => parser.swept::<true>(&mut self.tables, data, at, range.end, &mut sink, self.tier),
        };
        *collector = sink.collector;
        // A third table takes time, so after a chunk with few such matches it rests.
        let (bytes_per_triple, pause) =
            if self.cover >= Cover::Good { (200, 15) } else { (1_000, 2) };
        self.triple_pause = match self.triple_pause {
            0 if sink.triples * bytes_per_triple >= chunk.len() => 0,
            0 => pause,
            left => left - 1,
        };
        at.anchor..range.end.max(at.anchor)
    }

    /// Finds the texture of `chunk`, and returns the terms for it.
    #[inline(always)]
    fn survey(&mut self, chunk: &[u8]) -> Bargain {
        let bargain = *self.bargain.get_or_insert_with(
            #[inline(always)]
            || Bargain::first(chunk, MATCH_BITS),
        );
        let may_be_sound = !self.is_fastest && self.lacks_matches && bargain.shortest_at(8) == 3;
        self.texture = match Records::find(chunk, MIN_LIKENESS) {
            // The matches among records of four bytes have three, which the fastest level does without.
            Some(records) if !self.is_fastest || records.len > 4 => Texture::Records,
            None if may_be_sound && sample_len(chunk).is_some() => Texture::Sound,
            _ => Texture::Usual,
        };
        bargain
    }

    fn plan(&self, bargain: &Bargain, seeks_triples: bool, data_len: usize) -> Plan {
        let thorough = u32::from(self.parser.least_lookahead > 1);
        let table =
            |is_used: bool, len: u32, bits: u32| if is_used { (len, bits) } else { Plan::NONE };
        let has_records = self.texture == Texture::Records;
        let triples = table(
            seeks_triples,
            3,
            if self.texture == Texture::Sound { 15 } else { 12 + thorough },
        );
        let shortest = bargain.shortest_at(if has_records { 1 } else { 16 << 10 });
        if self.parser.depth > 0 {
            // Chains over five bytes are far shorter than chains over four. Of the shorter matches only
            // the nearest is worth having, and that is all a table holds.
            let len = match data_len {
                ..0x2000 => hash_len_for(data_len),
                _ => shortest.clamp(5, 8),
            };
            let quads = table(len > 4 && bargain.shortest_at(64) <= 4, 4, 16);
            return Plan { main: (len, 16 + thorough), others: [triples, quads] };
        }
        let least = match self.cover {
            Cover::Unknown | Cover::Poor => 4,
            Cover::Good => 5,
            Cover::Long => 5 + u32::from(self.is_fastest),
        };
        let len = shortest.clamp(least, 8);
        let is_double =
            len < 8 && !has_records && (!self.is_fastest || self.cover == Cover::Unknown);
        Plan { main: (len, 15), others: [triples, table(is_double, 8, 14)] }
    }

    /// Takes note of what a chunk of `len` bytes came to.
    #[inline(always)]
    pub fn learn(&mut self, len: usize, counts: &Counts) {
        let (symbols, distances) = counts.alphabets();
        let [literals, matches] =
            [&symbols[..256], distances].map(|counts| counts.iter().sum::<u32>() as usize);
        let short: u32 = symbols[FIRST_LENGTH..][..LONG_MATCH - MIN_MATCH].iter().sum();
        self.has_short_matches = 5 * short as usize > 3 * matches;
        let shortest = (symbols[FIRST_LENGTH] + symbols[FIRST_LENGTH + 1]) as usize;
        self.lacks_matches = 24 * (matches - shortest) < len;
        // Each test is easier to pass again, as another hash means indexing the window anew.
        let (was_good, was_long) =
            (usize::from(self.cover >= Cover::Good), usize::from(self.cover == Cover::Long));
        self.cover = match 100 * literals < len * (22 + 5 * was_good) {
            true if len - literals > matches * (12 - was_long) => Cover::Long,
            true => Cover::Good,
            false => Cover::Poor,
        };
        if let Some(bargain) = &mut self.bargain {
            let match_bits =
                if self.texture == Texture::Records { RECORD_MATCH_BITS } else { MATCH_BITS };
            bargain.revise(&symbols[..256], literals, matches, match_bits);
        }
    }
}

impl Index for Swept {
    fn prepare(&mut self, data: &[u8], start: usize) {
        self.tables.prepare(data, start);
    }

    fn slide(&mut self, shift: usize) {
        self.tables.slide(shift);
    }

    fn reset(&mut self) {
        (self.bargain, self.cover, self.triple_pause) = (None, Cover::Unknown, 0);
        (self.has_short_matches, self.lacks_matches) = (false, false);
        self.tables.reset();
    }
}

/// Takes a greedy or lazy parse, on the terms of a bargain.
struct Haggler<'a> {
    collector: Collector<'a>,
    bargain: Bargain,
    /// How many of the matches have three bytes.
    triples: usize,
}

impl Sink for Haggler<'_> {
    const WEIGHS_DISTANCE: bool = true;

    #[inline(always)]
    fn pays(&self, data: &[u8], position: usize, found: Match) -> bool {
        self.bargain.admits(data, position, found)
    }

    #[inline(always)]
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.triples += usize::from(found.length == MIN_MATCH);
        self.collector.sequence(data, literals, found);
    }

    #[inline(always)]
    fn prefers(&self, later: Match, current: Match, delay: usize) -> bool {
        self.bargain.prefers(later, current, delay)
    }
}
