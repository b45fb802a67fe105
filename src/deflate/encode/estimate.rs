//! A quick estimate of cost, which decides where blocks end.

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
