//! Chooses the widths of a block's fields.

use super::layout::{Fields, MAX_FIELD_BITS, MIN_MATCH};
use crate::matching::parse::Sequence;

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
pub(crate) fn choose_fields(sequences: &[Sequence], escape_charge: usize) -> Fields {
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
