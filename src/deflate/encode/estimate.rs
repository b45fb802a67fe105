//! A quick estimate of cost, which decides where blocks end.

use super::tokens::Counts;
use crate::huffman::entropy::{TABLE_BITS_PER_SYMBOL, entropy, used_symbols};

/// The fixed part of a dynamic header, in bits, plus a penalty for the time that both sides spend on
/// building its tables.
const HEADER_BITS: f32 = 400.0;

/// The bits of a dynamic block, but for the extra bits, which no split changes.
#[inline(always)]
pub(super) fn block_bits(counts: &Counts) -> f32 {
    let (literals, distances) = counts.alphabets();
    let table_bits = TABLE_BITS_PER_SYMBOL * used_symbols(&counts.0);
    entropy(literals) + entropy(distances) + HEADER_BITS + table_bits as f32
}
