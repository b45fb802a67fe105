//! Quick estimates of cost, which decide where blocks end and which matches pay.

use super::tokens::Counts;
use crate::huffman::entropy::entropy;

/// What a dynamic header takes, with a charge for the time that its tables cost both sides, and
/// more for each symbol that has a code.
const HEADER_BITS: f32 = 400.0;
const BITS_PER_SYMBOL: f32 = 3.0;

/// The bits of a dynamic block, but for the extra bits, which no split changes.
#[inline(always)]
pub(super) fn block_bits(counts: &Counts) -> f32 {
    let (literals, distances) = counts.alphabets();
    let used = counts.0.iter().filter(|&&count| count > 0).count();
    entropy(literals) + entropy(distances) + HEADER_BITS + BITS_PER_SYMBOL * used as f32
}

/// What a literal of `data` costs, in bits, going by a sample.
#[inline(always)]
pub(super) fn literal_cost(data: &[u8]) -> f32 {
    let mut counts = [0; 256];
    // An odd step visits every column of a table.
    let sample = data.iter().step_by((data.len() / 512) | 1);
    let len = sample.len().max(1);
    sample.for_each(|&byte| counts[usize::from(byte)] += 1);
    entropy(&counts) / len as f32
}
