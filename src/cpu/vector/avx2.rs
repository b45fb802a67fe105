//! A [`Vector`] as one AVX2 register.

use super::{Avx2, Tier, run_avx2};
use crate::cpu::vector::{Kernel, Simd, Vector, for_each_register};
use core::arch::x86_64::*;
use core::mem::transmute;

impl Tier {
    /// Runs `kernel` if this tier has vectors, and returns how many items it handled.
    #[inline(always)]
    pub(crate) fn run_kernel<A: ?Sized, B: ?Sized>(
        self,
        kernel: impl Kernel<A, B>,
        a: &mut A,
        b: &mut B,
    ) -> usize {
        let (Self::Avx2(avx2) | Self::Avx512(avx2, _)) = self else { return 0 };
        // SAFETY: an `Avx2` exists only if detection found every feature that `run_avx2` enables.
        unsafe {
            run_avx2(
                a,
                b,
                #[inline(always)]
                move |a, b| kernel.run(avx2, a, b),
            )
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Ymm([__m256i; 1]);

impl Simd for Avx2 {
    type Vector = Ymm;

    #[inline(always)]
    fn load8(self, bytes: &[u8; 32]) -> Ymm {
        // SAFETY: `self` proves AVX2. The reference covers the 32 bytes, which need no alignment.
        Ymm([unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }])
    }

    #[inline(always)]
    fn load32(self, numbers: &[u32; 8]) -> Ymm {
        // SAFETY: `self` proves AVX2. The reference covers the 32 bytes, which need no alignment.
        Ymm([unsafe { _mm256_loadu_si256(numbers.as_ptr().cast()) }])
    }

    #[inline(always)]
    fn load_halves(self, bytes: &[u8; 32], second: usize) -> Ymm {
        let first = bytes.as_ptr();
        // SAFETY: `self` proves AVX2. Both loads of 16 end within the 32 bytes of the reference.
        Ymm([unsafe { _mm256_loadu2_m128i(first.add(second.min(16)).cast(), first.cast()) }])
    }

    #[inline(always)]
    fn widen(self, bytes: u64) -> Ymm {
        // SAFETY: `self` proves AVX2.
        Ymm([unsafe { _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(bytes as i64)) }])
    }

    #[inline(always)]
    fn splat32(self, number: u32) -> Ymm {
        // SAFETY: `self` proves AVX2.
        Ymm([unsafe { _mm256_set1_epi32(number as i32) }])
    }

    #[inline(always)]
    fn look_back32(self, [Ymm([far]), Ymm([near]), Ymm([own])]: [Ymm; 3], indices: [u8; 8]) -> Ymm {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let indices = _mm256_cvtepi8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(indices)));
            let far = _mm256_permutevar8x32_ps(_mm256_castsi256_ps(far), indices);
            let near = _mm256_permutevar8x32_ps(_mm256_castsi256_ps(near), indices);
            let own = _mm256_permutevar8x32_ps(_mm256_castsi256_ps(own), indices);
            // A blend goes by the sign. Bit 3 of a negative index is set from −8 up.
            let is_near = _mm256_castsi256_ps(_mm256_slli_epi32::<28>(indices));
            let earlier = _mm256_blendv_ps(far, near, is_near);
            Ymm([_mm256_castps_si256(_mm256_blendv_ps(own, earlier, _mm256_castsi256_ps(indices)))])
        }
    }
}

impl Vector for Ymm {
    #[inline(always)]
    fn to_bytes(self) -> [u8; 32] {
        // SAFETY: the sizes are equal, and any bits are valid bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn store32(self, numbers: &mut [u32; 8]) {
        // SAFETY: `self` proves AVX2. The reference covers the 32 bytes, which need no alignment.
        unsafe { _mm256_storeu_si256(numbers.as_mut_ptr().cast(), self.0[0]) }
    }

    #[inline(always)]
    fn count_set8(self) -> [usize; 2] {
        // SAFETY: `self` proves AVX2.
        let bits = unsafe { _mm256_movemask_epi8(self.0[0]) };
        [(bits as u16).count_ones() as usize, bits.count_ones() as usize]
    }

    for_each_register! {
        and(a, b) => _mm256_and_si256(a, b);
        and_not(a, b) => _mm256_andnot_si256(b, a);
        or(a, b) => _mm256_or_si256(a, b);
        select(mask, a, b) => _mm256_blendv_epi8(b, a, mask);
        add8(a, b) => _mm256_add_epi8(a, b);
        add32(a, b) => _mm256_add_epi32(a, b);
        saturating_sub8(a, b) => _mm256_subs_epu8(a, b);
        mul16(a, b) => _mm256_mullo_epi16(a, b);
        signed_min8(a, b) => _mm256_min_epi8(a, b);
        eq8(a, b) => _mm256_cmpeq_epi8(a, b);
        eq32(a, b) => _mm256_cmpeq_epi32(a, b);
        signed_gt32(a, b) => _mm256_cmpgt_epi32(a, b);
        shl32(a; count) => _mm256_sllv_epi32(a, _mm256_set1_epi32(count as i32));
        shr32(a; count) => _mm256_srlv_epi32(a, _mm256_set1_epi32(count as i32));
        shl32_each(a, counts) => _mm256_sllv_epi32(a, counts);
        align32(a, counts) => _mm256_srlv_epi32(a, counts);
        shuffle8(a, indices) => _mm256_shuffle_epi8(a, indices);
        prefix_sums8(a) => {
            let a = _mm256_add_epi8(a, _mm256_bslli_epi128::<1>(a));
            let a = _mm256_add_epi8(a, _mm256_bslli_epi128::<2>(a));
            let a = _mm256_add_epi8(a, _mm256_bslli_epi128::<4>(a));
            _mm256_add_epi8(a, _mm256_bslli_epi128::<8>(a))
        };
    }
}
