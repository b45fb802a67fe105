//! Which matches pay, going by what literals and matches have lately cost.
//!
//! The bytes of the data are a poor guide to that: where half of them are zeros in long runs, a literal
//! is still dear. So they only set the first terms. After that, the literals of the parse itself do.

use crate::copy::Match;
use crate::huffman::entropy::{entropy, log2};

/// Longer matches pay at any distance.
const LENGTHS: usize = 32;
/// Weights count in this fraction of a bit.
const BIT: i32 = 4;
/// What a literal before a match costs beyond the byte that it stands for.
const DELAY_COST: i32 = 13;
/// What a repeat saves beyond the bits of its distance.
const REPEAT_BONUS: i32 = 2 * BIT;
const CHEAP_LITERAL: f32 = 3.0;
/// The bounds on the share of matches keep a parse from shunning them, or literals, only because it has
/// done so far.
const MIN_SHARE: f32 = 0.06;
const MAX_SHARE: f32 = 0.2;
/// Shorter data cannot repay a code that fits it, so its literals take about so many bits.
const MIN_SAMPLED_LEN: usize = 1 << 10;
const SHORT_DATA_LITERAL: f32 = 6.5;
/// So many bytes tell their cost well enough.
const SAMPLE_LEN: usize = 512;

/// How often each value occurs in a sample of `bytes`.
#[inline(always)]
pub(crate) fn sample(bytes: &[u8]) -> [u32; 256] {
    let mut counts = [0; 256];
    // An odd step visits every column of a table.
    bytes
        .iter()
        .step_by((bytes.len() / SAMPLE_LEN) | 1)
        .for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

/// The terms on which a greedy or lazy parse takes matches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bargain {
    /// For each length, the distance below which a match is cheaper than literals.
    reaches: [u32; LENGTHS],
    /// Where literals are cheap, most long matches are due to chance, and made of the cheapest bytes. So
    /// they are then priced byte by byte: each literal, and a match but for its distance.
    prices: Option<([u8; 256], i32)>,
    /// What a byte more of match saves.
    byte_worth: i32,
}

/// The bits that a format takes for a match, besides the width of its distance and what its rarity
/// costs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatchBits {
    pub usual: f32,
    /// Where literals are cheap. It is more, as a match that barely pays keeps a long one from starting.
    pub among_cheap_literals: f32,
    /// The most that a byte more of match saves. A match is followed by another as often as by
    /// literals, so that is seldom a whole literal.
    pub per_byte: f32,
}

impl Bargain {
    /// The terms before any of `bytes` is parsed.
    #[inline(always)]
    pub fn first(bytes: &[u8], match_bits: MatchBits) -> Self {
        if bytes.len() < MIN_SAMPLED_LEN {
            return Self::with_costs(
                SHORT_DATA_LITERAL,
                match_bits.usual + 2.0,
                match_bits.per_byte,
            );
        }
        Self::new(&sample(bytes), MAX_SHARE, match_bits)
    }

    /// For literals with about these `counts`, where `share` of all literals and matches are matches.
    #[inline(always)]
    fn new(counts: &[u32], share: f32, match_bits: MatchBits) -> Self {
        let total = counts.iter().sum::<u32>().max(1) as f32;
        let mean = (entropy(counts) / total).max(1.0);
        // The bytes of a match that is due to chance are mostly the common ones.
        let pairs: u64 = counts.iter().map(|&count| u64::from(count) * u64::from(count)).sum();
        let common = log2(total * total / (pairs + 1) as f32).clamp(1.0, 8.0);
        // Saying which of the two comes next takes bits too.
        let share = share.clamp(MIN_SHARE, MAX_SHARE);
        let (literal_flag, match_flag) = (-log2(1.0 - share), -log2(share));
        let prices = (mean < CHEAP_LITERAL).then(|| {
            let price = |count: u32| log2(total / (count as f32 + 0.5)).max(1.0) * BIT as f32 + 0.5;
            let base = (match_bits.among_cheap_literals + match_flag) * BIT as f32;
            (core::array::from_fn(|byte| price(counts[byte]) as u8), base as i32)
        });
        let literal_bits = (mean + common) / 2.0 + literal_flag + 0.2;
        Self {
            prices,
            ..Self::with_costs(
                literal_bits,
                match_bits.usual + match_flag,
                match_bits.per_byte.min(0.9 * mean),
            )
        }
    }

    #[inline(always)]
    pub fn with_costs(literal_bits: f32, match_bits: f32, byte_worth: f32) -> Self {
        let mut reaches = [u32::MAX; LENGTHS];
        for (length, reach) in reaches[..LENGTHS - 1].iter_mut().enumerate() {
            let width = (length as f32 * literal_bits - match_bits).clamp(-1.0, 30.0);
            // Near enough to 2 to that power: the width goes into a float's exponent.
            *reach = f32::from_bits(((width + 127.0) * (1 << 23) as f32) as u32) as u32;
        }
        reaches[..3].fill(0);
        Self { reaches, prices: None, byte_worth: (byte_worth * BIT as f32) as i32 }
    }

    /// Revises the terms after a parse that gave so many `literals`, with about these `counts`, and so
    /// many `matches`. Few literals tell nothing.
    #[inline(always)]
    pub fn revise(
        &mut self,
        counts: &[u32],
        literals: usize,
        matches: usize,
        match_bits: MatchBits,
    ) {
        if literals >= 128 {
            *self = Self::new(counts, matches as f32 / (literals + matches) as f32, match_bits);
        }
    }

    /// Has short matches pay within `distance`, whatever literals cost.
    pub fn favour_matches(&mut self, distance: u32) {
        self.reaches[3..].iter_mut().for_each(|reach| *reach = distance.max(*reach));
        self.prices = None;
    }

    #[inline(always)]
    pub fn admits(&self, data: &[u8], position: usize, found: Match) -> bool {
        if found.distance >= self.reaches[found.length.min(LENGTHS - 1)] as usize {
            return false;
        }
        let Some((literals, base)) = &self.prices else { return true };
        found.length >= LENGTHS || {
            let saved: i32 = data[position..][..found.length]
                .iter()
                .map(|&byte| i32::from(literals[usize::from(byte)]))
                .sum();
            saved > base + BIT * (found.distance | 1).ilog2() as i32
        }
    }

    /// The shortest match that pays at `distance`.
    pub fn shortest_at(&self, distance: usize) -> u32 {
        self.reaches.partition_point(|&reach| reach as usize <= distance) as u32
    }

    /// As `Sink::prefers`.
    #[inline(always)]
    pub fn prefers(&self, later: Match, current: Match, delay: usize) -> bool {
        let worth = |found: Match| {
            let cost =
                found.distance.checked_ilog2().map_or(-REPEAT_BONUS, |width| BIT * width as i32);
            self.byte_worth * found.length as i32 - cost
        };
        worth(later) - worth(current) > DELAY_COST * delay as i32
    }
}
