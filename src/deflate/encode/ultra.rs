//! The near-optimal parse for DEFLATE, and its *prices*: the estimated bits of each symbol.
//!
//! The encoder first parses each chunk at the prices of the earlier chunks, and uses that draft to
//! decide where blocks end. It then parses each block again at the prices of the block's own codes,
//! for as long as the block gets shorter.

use super::super::symbols::{
    DISTANCE_SYMBOLS, DISTANCES, FIRST_LENGTH, FIXED_DISTANCE_LENGTHS, FIXED_LITERAL_LENGTHS,
    LENGTHS, LITERAL_SYMBOLS, MIN_MATCH,
};
use super::header::DynamicHeader;
use super::tokens::{Collector, Counts, FIRST_DISTANCE_SLOT, LENGTH_SPANS, SLACK, Token};
use crate::huffman::entropy::log2;
use crate::huffman::histogram::Tally;
use crate::matching::SharedIndex;
use crate::matching::find::Search;
use crate::matching::parse::{BIT, LengthPrices, Optimal, Prices};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

/// The most passes over a block after its draft.
const MAX_PASSES: usize = 8;
/// Passes go on while each saves at least one bit in this many.
const LEAST_GAIN: usize = 150;
/// In a block of more bytes, the codes are so near to the ideal that a pass at their lengths gains nothing.
const MAX_EXACT_LEN: usize = 32 << 10;
/// Only a block of at most this many bytes may be better off with the fixed codes.
const MAX_FIXED_LEN: usize = 4 << 10;
/// The bits that a symbol with no code is taken to cost, as it would get a long one.
const UNCODED_BITS: f32 = 13.0;

#[derive(Debug)]
pub(super) struct Ultra {
    parser: Optimal,
    dictionary: Option<Arc<SharedIndex>>,
    /// The symbol counts of the drafts so far, where older ones weigh less.
    history: Counts,
    header: DynamicHeader,
    /// The tokens of the best pass, and of the current one.
    best: Vec<Token>,
    trial: Vec<Token>,
}

impl Ultra {
    pub fn new(search: Search) -> Self {
        Self {
            parser: Optimal::new(search, None),
            dictionary: None,
            history: Counts::NONE,
            header: DynamicHeader::new(),
            best: Vec::new(),
            trial: Vec::new(),
        }
    }

    /// Starts on data whose first `len` bytes are a dictionary. Its tree is built once, so it must be
    /// the same dictionary each time.
    pub fn reset(&mut self, len: usize) {
        self.parser.cache.dictionary =
            (len > 0).then(|| self.dictionary.get_or_insert_with(|| SharedIndex::new(len)).clone());
        self.parser.cache.reset();
        self.history = Counts::NONE;
    }

    pub fn slide(&mut self, shift: usize) {
        self.parser.cache.slide(shift);
    }

    /// Parses a chunk. Returns the literals after the last match, which `collector` has not had.
    pub fn draft(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        collector: &mut Collector<'_>,
    ) -> Range<usize> {
        self.parser.cache.gather(data, range.clone());
        self.parser.choose(
            data,
            range.clone(),
            &PriceTable::of_counts(&self.history.plus(&guess(&data[range]))),
            collector,
        )
    }

    /// Takes note of the `counts` of a draft.
    pub fn learn(&mut self, counts: &Counts) {
        self.history.0.iter_mut().zip(counts.0).for_each(|(old, new)| *old = *old / 2 + new);
    }

    /// The best parse that it finds for the block `data[range]`, whose `draft` has these `counts`.
    pub fn refine(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        draft: &[Token],
        counts: &mut Counts,
    ) -> &[Token] {
        self.best.clear();
        self.best.extend_from_slice(draft);
        let mut least = self.header.block_bits(counts);
        let (mut last, mut last_bits) = (counts.clone(), least);
        if range.len() <= MAX_FIXED_LEN {
            let prices = PriceTable::of_codes(&FIXED_LITERAL_LENGTHS, &FIXED_DISTANCE_LENGTHS);
            let fixed = self.pass(data, range.clone(), &prices);
            let bits = fixed.bits_with(&FIXED_LITERAL_LENGTHS, &FIXED_DISTANCE_LENGTHS);
            if bits < least {
                core::mem::swap(&mut self.best, &mut self.trial);
                (least, *counts) = (bits, fixed);
            }
        }
        // If the fixed codes win by a quarter, no pass will catch up. Leaving the passes out saves a
        // third of the time on a message of 60 bytes.
        let passes = if least + least / 4 < last_bits { 0 } else { MAX_PASSES };
        let mut is_exact = false;
        for _ in 0..passes {
            let prices = if is_exact {
                PriceTable::of_codes(&self.header.literal_lengths, &self.header.distance_lengths)
            } else {
                PriceTable::of_counts(&last)
            };
            last = self.pass(data, range.clone(), &prices);
            let bits = self.header.block_bits(&last);
            if bits < least {
                core::mem::swap(&mut self.best, &mut self.trial);
                (least, *counts) = (bits, last.clone());
            }
            // Fractions of bits lead to the better codes. Once they stall, those codes have the
            // last word.
            if bits + bits / LEAST_GAIN >= core::mem::replace(&mut last_bits, bits)
                && (core::mem::replace(&mut is_exact, true) || range.len() > MAX_EXACT_LEN)
            {
                break;
            }
        }
        self.parser.cache.forget_before(range.end);
        &self.best
    }

    fn pass(&mut self, data: &[u8], range: Range<usize>, prices: &PriceTable) -> Counts {
        self.trial.resize(range.len() + SLACK, Token::default());
        let mut collector = Collector { tokens: &mut self.trial, len: 0 };
        let literals = self.parser.choose(data, range, prices, &mut collector);
        collector.literals(data, literals);
        let len = collector.len;
        self.trial.truncate(len);
        Counts::of(&self.trial)
    }
}

/// Counts for `bytes` that favour matches, since a parse does not learn the worth of what it never
/// tries. They weigh less than a draft's.
fn guess(bytes: &[u8]) -> Counts {
    let (mut counts, mut tally) = (Counts::NONE, Tally::new());
    tally.add(bytes);
    counts.0[..256].copy_from_slice(&tally.counts().map(|count| count.div_ceil(16)));
    let matches = bytes.len() as u32 / 32;
    let (lengths, distances) = counts.0[FIRST_LENGTH..].split_at_mut(LENGTHS.len());
    (2..).zip(lengths).for_each(|(rank, count)| *count = matches / (3 * rank));
    distances.fill(matches / DISTANCE_SYMBOLS as u32);
    counts
}

struct PriceTable {
    literals: [u32; 256],
    lengths: LengthPrices,
    distances: [u32; 32],
}

impl PriceTable {
    /// From the bits of each symbol of the literal/length alphabet, and of each distance symbol.
    fn new(symbol_bits: impl Fn(usize) -> f32, distance_bits: impl Fn(usize) -> f32) -> Self {
        let price = |bits: f32, extra_bits: u8| {
            (bits * BIT as f32 + 0.5) as u32 + BIT * u32::from(extra_bits)
        };
        let spans: [u32; LENGTHS.len()] = core::array::from_fn(|span| {
            price(symbol_bits(FIRST_LENGTH + span), LENGTHS[span].extra_bits)
        });
        Self {
            literals: core::array::from_fn(|byte| price(symbol_bits(byte), 0)),
            lengths: LengthPrices::new(MIN_MATCH, |length| {
                spans[usize::from(LENGTH_SPANS[length - MIN_MATCH])]
            }),
            distances: core::array::from_fn(|symbol| {
                DISTANCES
                    .get(symbol)
                    .map_or(0, |span| price(distance_bits(symbol), span.extra_bits))
            }),
        }
    }

    fn of_counts(counts: &Counts) -> Self {
        let bits = |counts: &[u32]| {
            let total = log2(counts.iter().sum::<u32>() as f32 + 8.0);
            move |count: u32| (total - log2(count as f32 + 0.4)).clamp(1.0, 15.0)
        };
        let (symbols, distances) = counts.alphabets();
        let (symbol_bits, distance_bits) =
            (bits(&symbols[..LITERAL_SYMBOLS]), bits(&distances[..DISTANCE_SYMBOLS]));
        Self::new(|symbol| symbol_bits(symbols[symbol]), |symbol| distance_bits(distances[symbol]))
    }

    fn of_codes(symbols: &[u8], distances: &[u8]) -> Self {
        let bits = |length: u8| if length == 0 { UNCODED_BITS } else { f32::from(length) };
        Self::new(|symbol| bits(symbols[symbol]), |symbol| bits(distances[symbol]))
    }
}

impl Prices for PriceTable {
    const MIN_LENGTH: usize = MIN_MATCH;
    const HAS_STATE: bool = false;
    const JOINS: bool = false;

    #[inline(always)]
    fn literal(&self, data: &[u8], position: usize, _: usize) -> u32 {
        self.literals[usize::from(data[position])]
    }

    #[inline(always)]
    fn lengths(&self, _: usize) -> &LengthPrices {
        &self.lengths
    }

    #[inline(always)]
    fn distance(&self, distance: usize) -> u32 {
        self.distances[(Token::distance(distance).slot() - FIRST_DISTANCE_SLOT) % 32]
    }
}
