//! From the arrays to a batch of sequences.

use super::batch::{Arrays, Batch};
use super::fields::{COUNT_BITS, COUNT_ESCAPE, Distance, LENGTH_ESCAPE, MIN_MATCH, REPEATS};
use super::vector;
use crate::bits::{Lsb, Words};
use crate::cpu::Tier;
use core::hint::select_unpredictable;

/// How many of `tokens` escape their literal count, and how many their match length.
#[inline(always)]
pub(super) fn count_escapes(tokens: &[u8]) -> [usize; 2] {
    let mut totals = [0; 2];
    // Sums that fit a byte, which vectors add most quickly.
    for group in tokens.chunks(224) {
        let (mut counts, mut lengths) = (0u8, 0u8);
        for &token in group {
            counts += u8::from(token & COUNT_ESCAPE == COUNT_ESCAPE);
            lengths += u8::from(token >= LENGTH_ESCAPE << COUNT_BITS);
        }
        totals = [totals[0] + usize::from(counts), totals[1] + usize::from(lengths)];
    }
    totals
}

impl Batch {
    /// Takes the next `len` sequences from `arrays`.
    #[inline(always)]
    pub fn unpack(&mut self, arrays: &mut Arrays<'_>, len: usize, tier: Tier) {
        self.distances.copy_within(self.len..self.len + REPEATS, 0);
        self.len = len;
        let done = vector::unpack_lengths(tier, self, arrays);
        self.unpack_lengths(arrays, done);
        let done = vector::unpack_distances(tier, self, arrays);
        self.unpack_distances(arrays, done);
        arrays.tokens = &arrays.tokens[len..];
        arrays.distance_codes = &arrays.distance_codes[len..];
    }

    #[inline(always)]
    fn unpack_lengths(&mut self, arrays: &mut Arrays<'_>, first: usize) {
        let [mut counts, mut lengths] = arrays.long;
        let field = |long: &mut &[u8], is_escape: bool, value: u8| {
            let value = select_unpredictable(is_escape, long[0], value);
            *long = &long[usize::from(is_escape)..];
            value
        };
        for index in first..self.len {
            let token = arrays.tokens[index];
            let (count, length) = (token & COUNT_ESCAPE, token >> COUNT_BITS);
            self.counts[index] = field(&mut counts, count == COUNT_ESCAPE, count);
            self.lengths[index] =
                field(&mut lengths, length == LENGTH_ESCAPE, length + MIN_MATCH as u8);
        }
        arrays.long = [counts, lengths];
    }

    #[inline(always)]
    fn unpack_distances(&mut self, arrays: &mut Arrays<'_>, first: usize) {
        let (words, mut bit) = (Words::<Lsb>::new(arrays.payload), arrays.bit);
        for index in first..self.len {
            let code = arrays.distance_codes[index];
            let repeated = self.distances[index + (REPEATS - 1 - usize::from(code) % REPEATS)];
            let new = Distance::join(code, words.at(bit));
            self.distances[REPEATS + index] =
                select_unpredictable(usize::from(code) < REPEATS, repeated, new);
            bit += Distance::width_of(code) as usize;
        }
        arrays.bit = bit;
    }
}
