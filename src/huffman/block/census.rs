//! Estimates how often each byte occurs in a block.
//!
//! Counting every byte would take as long as coding it. So a long block is counted in a sample of a
//! quarter, and then searched for the bytes that the sample missed, which vectors do quickly.

use crate::cpu::Tier;
use crate::huffman::histogram::Tally;

/// Shorter blocks are counted in full: their sample would be too noisy.
const MIN_SAMPLED_LEN: usize = 32 << 10;
/// One piece of each group is counted.
const PIECE_LEN: usize = 32;
const PIECES_PER_GROUP: usize = 4;

/// Counts that sum to about `block.len()`, and are 0 exactly for the bytes that do not occur.
pub(super) fn estimate_counts(block: &[u8], tier: Tier) -> [u32; 256] {
    // So few bytes would not repay clearing and summing a tally.
    if block.len() < 1024 {
        let mut counts = [0; 256];
        block.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        return counts;
    }
    let mut tally = Tally::new();
    if block.len() < MIN_SAMPLED_LEN {
        tally.add(block);
        return tally.counts();
    }
    let (groups, _) = block.as_chunks::<PIECE_LEN>().0.as_chunks::<PIECES_PER_GROUP>();
    // Steps of the golden ratio fall into no rhythm with records of any length.
    let mut phase = 0u32;
    for group in groups {
        phase = phase.wrapping_add(0x9E37_79B9);
        tally.add(&group[(phase >> (32 - PIECES_PER_GROUP.ilog2())) as usize]);
    }
    let mut counts = tally.counts().map(|count| count * PIECES_PER_GROUP as u32);
    if counts.contains(&0) {
        let missed = counts.map(|count| count == 0);
        count_marked(block, &missed, &mut counts, tier);
    }
    counts
}

/// Adds to `counts` each byte of `data` whose value is `marked`.
fn count_marked(data: &[u8], marked: &[bool; 256], counts: &mut [u32; 256], tier: Tier) {
    let count = |piece: &[u8]| {
        piece
            .iter()
            .filter(|&&byte| marked[usize::from(byte)])
            .for_each(|&byte| counts[usize::from(byte)] += 1);
    };
    super::vector::visit_marked(tier, data, marked, count);
}
