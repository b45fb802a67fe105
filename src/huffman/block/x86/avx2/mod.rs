//! The AVX2 kernels.

mod pack;
mod search;
mod translate;
mod unpack;

pub(super) use pack::pack;
pub(super) use search::visit_marked;
pub(super) use unpack::unpack;

use core::arch::x86_64::*;

super::bytes::load_and_store!(__m256i, 32, "avx2");

/// A table for byte shuffles, which work in each 128-bit half on its own.
#[inline]
#[target_feature(enable = "avx2")]
fn table(entries: [u8; 16]) -> __m256i {
    let entries = u128::from_le_bytes(entries);
    let (low, high) = (entries as i64, (entries >> 64) as i64);
    _mm256_set_epi64x(high, low, high, low)
}

/// Values for 32 streams in 16-bit lanes, in the order that interleaving their bytes gives.
type Wide = [__m256i; 2];

/// 2 to the power of each byte, which is at most 15.
#[inline]
#[target_feature(enable = "avx2")]
fn powers_of_two(exponents: __m256i) -> Wide {
    let low = _mm256_shuffle_epi8(
        table([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]),
        exponents,
    );
    let high = _mm256_shuffle_epi8(
        table([0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128]),
        exponents,
    );
    [_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)]
}
