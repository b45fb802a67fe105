//! All 64 streams at once, with AVX-512 VBMI2.
//!
//! Both directions hold some bits of each stream as 16-bit *planes*, 32 streams to a register. A
//! funnel shift of each plane by a per-lane count then moves every stream on by its own code length.

mod pack;
mod streams;
mod unpack;

pub(super) use pack::pack;
pub(super) use unpack::unpack;

use core::arch::x86_64::*;

super::bytes::load_and_store!(__m512i, 64, "avx512f");

/// A table of 256 bytes in four registers.
#[derive(Clone, Copy)]
struct ByteTable([__m512i; 4]);

impl ByteTable {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new(table: &[u8; 256]) -> Self {
        let (quarters, _) = table.as_chunks::<64>();
        Self([load(&quarters[0]), load(&quarters[1]), load(&quarters[2]), load(&quarters[3])])
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn look_up(self, indices: __m512i) -> __m512i {
        let lower = _mm512_permutex2var_epi8(self.0[0], indices, self.0[1]);
        let upper = _mm512_permutex2var_epi8(self.0[2], indices, self.0[3]);
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices), lower, upper)
    }
}
