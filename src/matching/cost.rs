//! The cost model of the greedy and lazy parsers: is a match worth taking, and which of two is better?
//!
//! A match *pays* if it takes fewer bits than its bytes would as literals. Under a Huffman code that
//! depends on the data: four bytes of DNA take 8 bits, and four of machine code take 28. So formats with such
//! a code estimate the bits of a literal from the parser's latest literals. With a fixed estimate, DEFLATE's
//! output is 4% larger on the classic corpora.

use crate::copy::Match;
use crate::huffman::entropy::{entropy, log2};

/// A match of `LENGTHS - 1` bytes or more pays at any distance.
const LENGTHS: usize = 32;
/// Worths count in quarters of a bit.
const BIT: i32 = 4;
/// What a lazy parse charges for each byte that it gives up as a literal, beyond that byte's worth.
const DELAY_COST: i32 = 13;
/// What a repeat offset saves beyond the bits of a distance.
const REPEAT_BONUS: i32 = 2 * BIT;
/// The most bits that one more byte of match saves. Another match follows as often as a literal does, so
/// it is seldom a whole literal.
const MAX_BYTE_WORTH: f32 = 5.0;
/// The share of matches among all tokens is taken to lie in this range. That keeps a parse from shunning
/// matches, or literals, only because it has done so far.
const MATCH_SHARES: (f32, f32) = (0.06, 0.2);
/// Among records, any match within this many bytes is taken. A short match there is cheap only once most
/// tokens are such matches, which no parse would find out by small steps. This makes DEFLATE 45% smaller
/// on rising integers and on numbered lines.
const NEAR: u32 = 1 << 10;
/// (threshold, penalty), in bits. For each bit that a literal costs below the threshold, a match gets the penalty,
/// as most matches there come by chance and have rare lengths. This gains 4% on filtered images.
const CHEAP_LITERALS: (f32, f32) = (4.0, 2.5);
/// Data under this many bytes cannot repay a code that fits it, and a literal takes about 6.5 bits.
const MIN_SAMPLED_LEN: usize = 1 << 10;
const SHORT_DATA_LITERAL_BITS: f32 = 6.5;
/// How many bytes a sample has. Their entropy is then right to about 0.2 bits.
const SAMPLE_LEN: usize = 512;

/// How often each value occurs in a sample of `bytes`.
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
    /// What one more byte of match saves.
    byte_worth: i32,
    /// What one more bit of distance costs.
    distance_bit: i32,
}

impl Cost {
    /// For a format with no entropy coding: any match of `min_length` bytes pays. The longer is the better,
    /// unless it is thousands of times as far.
    pub const fn flat(min_length: usize) -> Self {
        let mut reaches = [u32::MAX; LENGTHS];
        let mut length = 0;
        while length < min_length {
            (reaches[length], length) = (0, length + 1);
        }
        Self { reaches, byte_worth: DELAY_COST + 1, distance_bit: 1 }
    }

    /// A literal takes `literal_bits`, and a match `match_bits` and the width of its distance.
    #[inline(always)]
    pub fn new(literal_bits: f32, match_bits: f32) -> Self {
        let mut reaches = [u32::MAX; LENGTHS];
        // In fixed point, with as many bits after the point as a float's mantissa has.
        const ONE: i32 = 1 << 23;
        let [per_byte, per_match] =
            [literal_bits.min(8.5), match_bits].map(|bits| (bits * ONE as f32) as i32);
        for (length, reach) in reaches[..LENGTHS - 1].iter_mut().enumerate() {
            let width = (length as i32 * per_byte - per_match).clamp(0, 30 * ONE);
            // Near enough to 2 to that power.
            *reach = (((ONE + width % ONE) as u64) << (width / ONE) >> 23) as u32;
        }
        reaches[..3].fill(0);
        let byte_worth = (MAX_BYTE_WORTH.min(0.85 * literal_bits) * BIT as f32) as i32;
        Self { reaches, byte_worth, distance_bit: BIT }
    }

    /// The guess before any of `bytes` is parsed. `match_bits` are what the format takes for a length.
    #[inline(always)]
    pub fn guess(bytes: &[u8], match_bits: f32) -> Self {
        if bytes.len() < MIN_SAMPLED_LEN {
            return Self::new(SHORT_DATA_LITERAL_BITS, match_bits + 2.0);
        }
        Self::of_literals(&sample(bytes), MATCH_SHARES.1, match_bits)
    }

    /// For literals with about these `counts`, where `match_share` of all tokens are matches.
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

    /// Whether `later` is worth `delay` more literals than `current`. A distance of 0 is a repeat offset.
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
