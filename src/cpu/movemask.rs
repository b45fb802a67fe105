//! The comparisons of a CPU that gathers one bit from each lane of a vector, as x86's `pmovmskb` does.

use super::equal_places;

/// The integer behind a [`Mask`](crate::cpu::Mask), and how many of its bits each lane has.
pub(crate) type Lanes = u32;
pub(crate) const LANE_BITS: u32 = 1;

/// The lanes in which `a` and `b` have the same byte, the first lowest. `N` is 16 or 32.
#[inline(always)]
pub(crate) fn equal_lanes<const N: usize>(a: &[u8; N], b: &[u8; N]) -> Lanes {
    let half =
        |index: usize| Lanes::from(equal_places(&a.as_chunks().0[index], &b.as_chunks().0[index]));
    if N == 16 { half(0) } else { half(0) | half(1) << 16 }
}

/// A bit for each of `bytes` that is `value`, the first lowest.
#[inline(always)]
pub(crate) fn bitmap(bytes: &[u8; 64], value: u8) -> u64 {
    let quarters = bytes.as_chunks().0.iter().rev();
    quarters.fold(0, |word, quarter| word << 16 | u64::from(equal_places(quarter, &[value; 16])))
}
