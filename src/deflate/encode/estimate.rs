//! Quick estimates of cost, which decide where blocks end and which matches pay.
//!
//! They use only the basic operations of IEEE 754, so every machine decides alike.

use super::tokens::Counts;

/// What a dynamic header takes, with a charge for the time that its tables cost both sides, and
/// more for each symbol that has a code.
const HEADER_BITS: f32 = 400.0;
const BITS_PER_SYMBOL: f32 = 3.0;

/// log₂ of a positive number, to within 0.001.
#[inline(always)]
fn log2(value: f32) -> f32 {
    let exponent = (value.to_bits() >> 23) as i32 - 127;
    let fraction = f32::from_bits(value.to_bits() & 0x007F_FFFF | 0x3F80_0000) - 1.0;
    exponent as f32 + fraction * (1.4229 + fraction * (-0.5821 + fraction * 0.1592))
}

/// The bits that an ideal code takes for `counts`.
#[inline(always)]
fn entropy(counts: &[u32]) -> f32 {
    let weigh = |count: u32| count as i32 as f32 * log2(count as i32 as f32);
    // Eight sums, which a vector can keep.
    let mut sums = [0.0; 8];
    let (groups, rest) = counts.as_chunks::<8>();
    for group in groups {
        sums = core::array::from_fn(|lane| sums[lane] + weigh(group[lane]));
    }
    weigh(counts.iter().sum())
        - sums.iter().sum::<f32>()
        - rest.iter().map(|&count| weigh(count)).sum::<f32>()
}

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
