//! The near-optimal parse for `Lz77`, and its *prices*: the bits of each literal and match.
//!
//! All sequences of a block have the same field widths, so one far match can make every sequence
//! larger. A shortest-path search cannot see that cost. The encoder therefore runs the search for
//! several sets of widths, and compares the total sizes.

use super::block::{Fields, MIN_MATCH, choose_fields};
use crate::matching::SharedIndex;
use crate::matching::find::Search;
use crate::matching::parse::{BIT, LengthPrices, Optimal, Prices, Sequence};
use alloc::sync::Arc;
use alloc::vec::Vec;

/// The price of an escape: its byte, and two bits for the time that it takes to decode.
const ESCAPE_PRICE: u32 = 10 * BIT;
/// The price of a match shorter than the fields allow, which would lengthen every other length.
const TOO_SHORT_PRICE: u32 = 160 * BIT;
/// The price of a distance wider than its field, which would widen every record.
const TOO_FAR_PRICE: u32 = 4096 * BIT;

/// What each further pass changes in the best fields so far.
const VARIATIONS: [fn(Fields) -> Fields; 5] = [
    |fields| fields,
    |fields| Fields { min_match: fields.min_match + 1, ..fields },
    |fields| Fields { min_match: fields.min_match + 2, ..fields },
    |fields| Fields { distance_bits: fields.distance_bits.saturating_sub(2), ..fields },
    |fields| Fields { distance_bits: fields.distance_bits.saturating_sub(4), ..fields },
];

#[derive(Clone, Debug)]
pub(super) struct Ultra {
    parser: Optimal,
    /// The sequences of the current pass.
    trial: Vec<Sequence>,
}

impl Ultra {
    pub fn new(search: Search, dictionary: Option<Arc<SharedIndex>>) -> Self {
        let parser = Optimal::new(search, dictionary);
        Self { parser, trial: Vec::new() }
    }

    pub fn reset(&mut self) {
        self.parser.cache.reset();
    }

    pub fn slide(&mut self, shift: usize) {
        self.parser.cache.slide(shift);
    }

    /// Makes `best` the parse of `data[start..]`.
    pub fn parse(
        &mut self,
        data: &[u8],
        start: usize,
        escape_charge: usize,
        best: &mut Vec<Sequence>,
    ) {
        self.parser.cache.forget_before(start);
        self.parser.cache.gather(data, start..data.len());
        let distance_bits =
            data.len().min(self.parser.cache.search.window).next_power_of_two().ilog2();
        let first = Fields { literal_bits: 3, length_bits: 4, distance_bits, min_match: MIN_MATCH };
        let (mut least, mut fields) = self.pass(data, start, first, escape_charge);
        core::mem::swap(best, &mut self.trial);
        for vary in VARIATIONS {
            let (bits, chosen) = self.pass(data, start, vary(fields), escape_charge);
            if bits <= least {
                (least, fields) = (bits, chosen);
                core::mem::swap(best, &mut self.trial);
            }
        }
    }

    /// Parses into `trial` at the prices of `fields`. Returns its bits, and the fields that suit it.
    fn pass(
        &mut self,
        data: &[u8],
        start: usize,
        fields: Fields,
        escape_charge: usize,
    ) -> (usize, Fields) {
        self.trial.clear();
        let prices = PriceTable::new(fields);
        let last_literals = self.parser.choose(data, start..data.len(), &prices, &mut self.trial);
        let fields = choose_fields(&self.trial, escape_charge);
        let bits = |sequence: &Sequence| {
            let (literals, length) = (sequence.literals as usize, sequence.length as usize);
            let escapes = usize::from(literals >= fields.literal_escape())
                + usize::from(length >= fields.min_match + fields.length_escape());
            8 * (literals + escapes) + fields.record_bits() as usize
        };
        (8 * last_literals.len() + self.trial.iter().map(bits).sum::<usize>(), fields)
    }
}

struct PriceTable {
    fields: Fields,
    lengths: LengthPrices,
}

impl PriceTable {
    fn new(fields: Fields) -> Self {
        let price = |length: usize| match length.checked_sub(fields.min_match) {
            None => TOO_SHORT_PRICE,
            Some(rest) => u32::from(rest >= fields.length_escape()) * ESCAPE_PRICE,
        };
        Self { fields, lengths: LengthPrices::new(MIN_MATCH, price) }
    }
}

impl Prices for PriceTable {
    const MIN_LENGTH: usize = MIN_MATCH;

    #[inline(always)]
    fn literal(&self, _: &[u8], _: usize, _: usize) -> u32 {
        8 * BIT
    }

    #[inline(always)]
    fn run(&self, count: usize) -> u32 {
        u32::from(count >= self.fields.literal_escape()) * ESCAPE_PRICE
    }

    #[inline(always)]
    fn lengths(&self, _: usize) -> &LengthPrices {
        &self.lengths
    }

    /// This is the price of the whole record.
    #[inline(always)]
    fn distance(&self, distance: usize) -> u32 {
        BIT * self.fields.record_bits()
            + u32::from(distance >> self.fields.distance_bits > 0) * TOO_FAR_PRICE
    }
}
