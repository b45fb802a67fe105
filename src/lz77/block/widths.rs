//! Chooses the widths of a block's fields, and prices a parse by them.

use super::layout::{Fields, MAX_FIELD_BITS, MIN_MATCH};
use crate::matching::parse::{BIT, LengthPrices, Optimal, Prices, Sequence};
use alloc::vec::Vec;
use core::ops::Range;

/// An escape takes a byte, and slows the decoder as much as several sequences do. For that it is charged
/// up to so many more bits: the fewer, the smaller the payload, of which each bit is then a larger part.
pub(crate) const ESCAPE_CHARGE: usize = 64;

/// How many literals come before the last match.
#[inline(always)]
pub(crate) fn literal_count(sequences: &[Sequence]) -> usize {
    sequences.iter().map(|sequence| sequence.literals).sum::<u32>() as usize
}

/// The cheapest fields for `sequences`.
#[inline(always)]
pub(super) fn choose_fields(sequences: &[Sequence], escape_charge: usize) -> Fields {
    let min_match =
        sequences.iter().map(|sequence| sequence.length).fold(MIN_MATCH as u32 + 7, u32::min);
    let distances = sequences.iter().fold(1, |bits, sequence| bits | sequence.distance);
    let literals = literal_count(sequences);
    let matched = sequences.iter().map(|sequence| sequence.length).sum::<u32>() as usize;
    let escape_cost =
        8 + escape_charge * (literals + 3 * sequences.len()) / (literals + matched + 1);
    // A few hundred sequences tell the widths as well as all of them.
    let step = sequences.len() / 512 + 1;
    let width = |value: u32| (value + 1).ilog2().min(MAX_FIELD_BITS) as usize;
    let [mut literal_widths, mut length_widths] = [[0; MAX_FIELD_BITS as usize + 1]; 2];
    let mut sampled = 0;
    for sequence in sequences.iter().step_by(step) {
        literal_widths[width(sequence.literals)] += 1;
        length_widths[width(sequence.length - min_match)] += 1;
        sampled += 1;
    }
    // Each entry counts the values that are escapes in a field of up to that many bits, and in no wider.
    let cheapest = |widths: [usize; MAX_FIELD_BITS as usize + 1]| {
        let (mut escapes, mut best) = (0, usize::MAX);
        for bits in (1..widths.len()).rev() {
            escapes += widths[bits];
            best = best.min((bits * sampled + escape_cost * escapes) << 3 | bits);
        }
        best as u32 & 7
    };
    Fields {
        literal_bits: cheapest(literal_widths),
        length_bits: cheapest(length_widths),
        distance_bits: distances.ilog2() + 1,
        min_match: min_match as usize,
    }
}

/// The prices for the near-optimal parser.
pub(crate) struct Tariff {
    fields: Fields,
    lengths: LengthPrices,
}

impl Tariff {
    /// An escape's byte, and a little for the time that it takes.
    const ESCAPE: u32 = 10 * BIT;

    fn new(fields: Fields) -> Self {
        let price = |length: usize| match length.checked_sub(fields.min_match) {
            None => 16 * Self::ESCAPE,
            Some(rest) => u32::from(rest >= fields.length_escape()) * Self::ESCAPE,
        };
        let lengths = LengthPrices::new(MIN_MATCH, price);
        Self { fields, lengths }
    }

    /// The best parse of `data[range]`, whose matches `parser` has gathered from up to `reach` back.
    ///
    /// One sequence can widen every record, which a shortest path does not see. So it is found for
    /// several sets of fields, and those are compared whole.
    pub fn best_parse(
        parser: &mut Optimal,
        data: &[u8],
        range: Range<usize>,
        reach: usize,
        escape_charge: usize,
    ) -> Vec<Sequence> {
        let mut pass = |fields: Fields| {
            let mut draft = Vec::new();
            let last_literals =
                parser.choose(data, range.clone(), &Self::new(fields), &mut draft).len();
            let fields = choose_fields(&draft, escape_charge);
            let bits = |sequence: &Sequence| {
                let escapes = usize::from(sequence.literals as usize >= fields.literal_escape())
                    + usize::from(
                        sequence.length as usize >= fields.min_match + fields.length_escape(),
                    );
                8 * (sequence.literals as usize + escapes) + fields.record_bits() as usize
            };
            (8 * last_literals + draft.iter().map(bits).sum::<usize>(), fields, draft)
        };
        let distance_bits = reach.next_power_of_two().ilog2();
        let mut best =
            pass(Fields { literal_bits: 3, length_bits: 4, distance_bits, min_match: MIN_MATCH });
        let changes: [fn(Fields) -> Fields; 5] = [
            |fields| fields,
            |fields| Fields { min_match: fields.min_match + 1, ..fields },
            |fields| Fields { min_match: fields.min_match + 2, ..fields },
            |fields| Fields { distance_bits: fields.distance_bits.saturating_sub(2), ..fields },
            |fields| Fields { distance_bits: fields.distance_bits.saturating_sub(4), ..fields },
        ];
        for change in changes {
            best = core::cmp::min_by_key(pass(change(best.1)), best, |&(bits, ..)| bits);
        }
        best.2
    }
}

impl Prices for Tariff {
    const MIN_LENGTH: usize = MIN_MATCH;
    const JOINS: bool = true;

    #[inline(always)]
    fn literal(&self, _: &[u8], _: usize, _: usize) -> u32 {
        8 * BIT
    }

    #[inline(always)]
    fn run(&self, count: usize) -> u32 {
        u32::from(count >= self.fields.literal_escape()) * Self::ESCAPE
    }

    #[inline(always)]
    fn lengths(&self, _: usize) -> &LengthPrices {
        &self.lengths
    }

    /// The whole record. A wider distance than the field has would widen every record, and a shorter
    /// match than the shortest every length.
    #[inline(always)]
    fn distance(&self, distance: usize) -> u32 {
        BIT * self.fields.record_bits()
            + u32::from(distance >> self.fields.distance_bits > 0) * (1 << 12) * BIT
    }
}
