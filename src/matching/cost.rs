//! The cost model of the greedy and lazy parsers. A match *pays* if it takes fewer bits than its literals.
//!
//! Under a Huffman code, four bytes of DNA take 8 bits and four of machine code take 28. So formats with such
//! a code estimate the bits of a literal from the parser's latest literals. With a fixed estimate, DEFLATE's
//! output is 4% larger on the classic corpora.

use crate::copy::Match;
use crate::huffman::entropy::{entropy, log2};

/// A match of `LENGTHS - 1` bytes or more pays at any distance.
const LENGTHS: usize = 32;
/// Matches are scored in quarters of a bit, so this is one bit.
const BIT: i32 = 4;
/// Lazy matching charges this many quarter bits for each literal that it adds before a later match.
const DELAY_COST: i32 = 13;
/// A repeat offset scores this many quarter bits more than a distance of 1.
const REPEAT_BONUS: i32 = 2 * BIT;
/// One more byte of match saves at most this many bits. That is less than a literal, because the byte would
/// as often have been part of the next match.
const MAX_BYTE_WORTH: f32 = 5.0;
/// The share of matches among all tokens is clamped to this range. Otherwise a parse that has taken few
/// matches, or few literals, would price them ever higher.
const MATCH_SHARES: (f32, f32) = (0.06, 0.2);
/// In fixed-size records, any match within this many bytes pays. A short match there is cheap only if most
/// tokens are such matches, which gradual updates of the model would never discover. This makes DEFLATE 45%
/// smaller on rising integers and on numbered lines.
const NEAR: u32 = 1 << 10;
/// For each bit that a literal costs below the first number, a match costs the second number of extra bits.
/// Most matches in such data come by chance and have rare lengths. This gains 4% on filtered images.
const CHEAP_LITERALS: (f32, f32) = (4.0, 2.5);
/// Data under this many bytes cannot repay its own Huffman code, so its literals get the fixed cost below.
const MIN_SAMPLED_LEN: usize = 1 << 10;
const SHORT_DATA_LITERAL_BITS: f32 = 6.5;
/// A sample has about this many bytes, which gives its entropy to about 0.2 bits.
const SAMPLE_LEN: usize = 512;

/// Returns the histogram of a sample of `bytes`.
#[inline(always)]
fn sample(bytes: &[u8]) -> [u32; 256] {
    let mut counts = [0; 256];
    // An odd step visits every column of a table.
    bytes
        .iter()
        .step_by((bytes.len() / SAMPLE_LEN) | 1)
        .for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    /// For each length, the distance below which a match is cheaper than literals.
    reaches: [u32; LENGTHS],
    /// One more byte of match saves this many quarter bits.
    byte_worth: i32,
    /// Doubling the distance costs this many quarter bits.
    distance_bit: i32,
}

impl Cost {
    /// The model for a format with no entropy coding. Any match of `min_length` bytes pays, and the longer of
    /// two is better unless it is thousands of times as far.
    pub const fn flat(min_length: usize) -> Self {
        let mut reaches = [u32::MAX; LENGTHS];
        let mut length = 0;
        while length < min_length {
            (reaches[length], length) = (0, length + 1);
        }
        Self { reaches, byte_worth: DELAY_COST + 1, distance_bit: 1 }
    }

    /// The model in which a literal takes `literal_bits`, and a match `match_bits` plus log₂ of its distance.
    #[inline(always)]
    pub fn new(literal_bits: f32, match_bits: f32) -> Self {
        let mut reaches = [u32::MAX; LENGTHS];
        // The widths are in fixed point, with 23 bits after the point.
        const ONE: i32 = 1 << 23;
        let [per_byte, per_match] =
            [literal_bits.min(8.5), match_bits].map(|bits| (bits * ONE as f32) as i32);
        for (length, reach) in reaches[..LENGTHS - 1].iter_mut().enumerate() {
            let width = (length as i32 * per_byte - per_match).clamp(0, 30 * ONE);
            // This approximates 2^width, linearly between whole powers.
            *reach = (((ONE + width % ONE) as u64) << (width / ONE) >> 23) as u32;
        }
        reaches[..3].fill(0);
        let byte_worth = (MAX_BYTE_WORTH.min(0.85 * literal_bits) * BIT as f32) as i32;
        Self { reaches, byte_worth, distance_bit: BIT }
    }

    /// Estimates the model from unparsed `bytes`. `match_bits` is the cost of a match's codes in the format.
    #[inline(always)]
    pub fn guess(bytes: &[u8], match_bits: f32) -> Self {
        if bytes.len() < MIN_SAMPLED_LEN {
            return Self::new(SHORT_DATA_LITERAL_BITS, match_bits + 2.0);
        }
        Self::of_literals(&sample(bytes), MATCH_SHARES.1, match_bits)
    }

    /// The model for literals with the histogram `counts`, where `match_share` of all tokens are matches.
    #[inline(always)]
    pub fn of_literals(counts: &[u32], match_share: f32, match_bits: f32) -> Self {
        let total = counts.iter().sum::<u32>().max(1) as f32;
        let mean = (entropy(counts) / total).max(1.0);
        // A match by chance is mostly made of the common bytes, which cost the collision entropy.
        let pairs: u64 = counts.iter().map(|&count| u64::from(count) * u64::from(count)).sum();
        let common = log2(total * total / (pairs + 1) as f32).clamp(1.0, 8.0);
        // Saying whether a literal or a match comes next takes bits too.
        let share = match_share.clamp(MATCH_SHARES.0, MATCH_SHARES.1);
        let surcharge = (CHEAP_LITERALS.0 - mean).max(0.0) * CHEAP_LITERALS.1;
        Self::new(
            mean.midpoint(common) - log2(1.0 - share) + 0.2,
            match_bits + surcharge - log2(share),
        )
    }

    /// The same model for records, such as an array of numbers.
    pub fn among_records(mut self) -> Self {
        self.reaches[3..].iter_mut().for_each(|reach| *reach = NEAR.max(*reach));
        self
    }

    /// Whether `found` is likely to take fewer bits than its bytes as literals.
    #[inline(always)]
    pub fn pays(&self, found: Match) -> bool {
        found.distance < self.reaches[found.length.min(LENGTHS - 1)] as usize
    }

    /// The shortest match that pays at `distance`.
    pub fn min_length_at(&self, distance: usize) -> u32 {
        self.reaches.partition_point(|&reach| reach as usize <= distance) as u32
    }

    /// Whether `later`, after `delay` more literals, beats `current`. A distance of 0 is a repeat offset.
    #[inline(always)]
    pub fn prefers(&self, later: Match, current: Match, delay: usize) -> bool {
        let worth = |Match { distance, length }: Match| {
            let cost = distance
                .checked_ilog2()
                .map_or(-REPEAT_BONUS, |width| self.distance_bit * width as i32);
            self.byte_worth * length as i32 - cost
        };
        worth(later) - worth(current) > DELAY_COST * delay as i32
    }
}
