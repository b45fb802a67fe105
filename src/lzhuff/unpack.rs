//! From the arrays to a batch of sequences.

use super::batch::{Arrays, Batch, OVERREAD};
use super::fields::{COUNT_BITS, COUNT_ESCAPE, Distance, LENGTH_ESCAPE, MIN_MATCH, REPEATS};
use super::vector;
use crate::bits::{Lsb, Words};
use crate::cpu::Tier;
use core::hint::select_unpredictable;

/// How many of `tokens` escape their literal count, and how many their match length.
#[inline(always)]
pub(super) fn count_escapes(tokens: &[[u8; OVERREAD]]) -> [usize; 2] {
    let mut totals = [0; 2];
    // Each lane's sum fits a byte, which vectors add most quickly.
    for rows in tokens.chunks(255) {
        let mut sums = [[0u8; OVERREAD]; 2];
        for row in rows {
            for (lane, &token) in row.iter().enumerate() {
                sums[0][lane] += u8::from(token & COUNT_ESCAPE == COUNT_ESCAPE);
                sums[1][lane] += u8::from(token >= LENGTH_ESCAPE << COUNT_BITS);
            }
        }
        for (total, sums) in totals.iter_mut().zip(sums) {
            *total += usize::from(sums.into_iter().map(u16::from).sum::<u16>());
        }
    }
    totals
}

#[inline(always)]
pub(super) fn highest_code(codes: &[[u8; OVERREAD]]) -> u8 {
    let lanes = codes
        .iter()
        .fold([0; OVERREAD], |most, row| core::array::from_fn(|lane| row[lane].max(most[lane])));
    lanes.into_iter().fold(0, u8::max)
}

impl Batch {
    /// Takes the next `len` sequences from `arrays`.
    #[inline(always)]
    pub fn unpack(&mut self, arrays: &mut Arrays<'_>, len: usize, tier: Tier) {
        self.distances.copy_within(self.len..self.len + REPEATS, 0);
        self.len = len;
        let done = tier.run_kernel(vector::Lengths, self, arrays);
        self.unpack_lengths(arrays, done);
        let done = tier.run_kernel(vector::Distances, self, arrays);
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
