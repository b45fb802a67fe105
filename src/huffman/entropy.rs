//! Quick estimates of how many bits some symbol counts take when coded. All encoders share them.
//!
//! They use only the basic operations of IEEE 754, so every CPU gets the same result and writes the
//! same bytes.

/// log₂ of a positive number, to within 0.001.
#[inline(always)]
pub(crate) fn log2(value: f32) -> f32 {
    let exponent = (value.to_bits() >> 23) as i32 - 127;
    let fraction = f32::from_bits(value.to_bits() & 0x007F_FFFF | 0x3F80_0000) - 1.0;
    exponent as f32 + fraction * (1.4229 + fraction * (-0.5821 + fraction * 0.1592))
}

/// The bits that an ideal code takes for `counts`.
#[inline(always)]
pub(crate) fn entropy(counts: &[u32]) -> f32 {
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

/// About the bits that a code's length table spends on each symbol that has a code.
pub(crate) const TABLE_BITS_PER_SYMBOL: usize = 3;

/// How many symbols occur, and so need a code.
#[inline(always)]
pub(crate) fn used_symbols(counts: &[u32]) -> usize {
    counts.iter().filter(|&&count| count > 0).count()
}

/// As [`entropy`], for the `counts` of a sample. A small sample misses rare values, and so looks cheaper
/// than its source. Miller and Madow's correction adds about 0.72 bits for each value that occurs.
#[inline(always)]
pub(crate) fn sampled_entropy(counts: &[u32; 256]) -> f32 {
    let values: u32 = counts.iter().map(|&count| u32::from(count > 0)).sum();
    entropy(counts).max(0.0) + 0.8 * values.saturating_sub(1) as f32
}

/// About the bits that a Huffman code takes for `counts`: at least one a symbol, unless all are the same.
#[inline(always)]
pub(crate) fn huffman_bits(counts: &[u32; 256]) -> f32 {
    let (total, most) =
        (counts.iter().sum::<u32>(), counts.iter().fold(0, |most, &count| count.max(most)));
    let ideal = entropy(counts);
    if 2 * most <= total || most == total {
        ideal
    } else {
        ideal - entropy(&[most, total - most]) + total as f32
    }
}
