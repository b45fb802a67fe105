//! A [`Vector`] as two of WebAssembly's `v128`.
//!
//! WebAssembly cannot shift each lane by its own count, so such shifts multiply by a power of two.

use crate::cpu::vector::{Simd, Vector, for_each_register};
use core::arch::wasm32::*;
use core::mem::transmute;

/// The build has `simd128`, so this proof needs no detection.
#[derive(Clone, Copy)]
pub(super) struct Simd128;

#[derive(Clone, Copy)]
pub(super) struct Pair([v128; 2]);

/// Two to the power of each 32-bit lane. Byte `n` of a power is entry `count - 8 * n` of a table.
#[inline(always)]
fn powers_of_two(counts: v128) -> v128 {
    let counts =
        i8x16_shuffle::<0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12>(counts, counts);
    u8x16_swizzle(u64x2(0x8040_2010_0804_0201, 0), u8x16_sub(counts, u32x4_splat(0x1810_0800)))
}

impl Simd for Simd128 {
    type Vector = Pair;

    #[inline(always)]
    fn load8(self, bytes: &[u8; 32]) -> Pair {
        self.load_halves(bytes, 16)
    }

    #[inline(always)]
    fn load32(self, numbers: &[u32; 8]) -> Pair {
        let [a, b, c, d, e, f, g, h] = *numbers;
        Pair([u32x4(a, b, c, d), u32x4(e, f, g, h)])
    }

    #[inline(always)]
    fn load_halves(self, bytes: &[u8; 32], second: usize) -> Pair {
        // SAFETY: both loads of 16 end within the 32 bytes of the reference, and need no alignment.
        Pair(
            [0, second.min(16)].map(|start| unsafe { v128_load(bytes.as_ptr().add(start).cast()) }),
        )
    }

    #[inline(always)]
    fn widen(self, bytes: u64) -> Pair {
        let wide = u16x8_extend_low_u8x16(u64x2_splat(bytes));
        Pair([u32x4_extend_low_u16x8(wide), u32x4_extend_high_u16x8(wide)])
    }

    #[inline(always)]
    fn splat32(self, number: u32) -> Pair {
        Pair([u32x4_splat(number); 2])
    }

    /// Through memory: a swizzle reaches one register, so it would take twelve.
    #[inline(always)]
    fn look_back32(self, table: [Pair; 3], indices: [u8; 8]) -> Pair {
        let mut lanes = [0; 32];
        for (vector, lanes) in table.into_iter().zip(lanes.as_chunks_mut().0) {
            vector.store32(lanes);
        }
        self.load32(&indices.map(|index| lanes[usize::from(index.wrapping_add(16)) % 32]))
    }
}

impl Vector for Pair {
    #[inline(always)]
    fn to_bytes(self) -> [u8; 32] {
        // SAFETY: the sizes are equal, and any bits are valid bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn store32(self, numbers: &mut [u32; 8]) {
        // SAFETY: the sizes are equal, and any bits are valid numbers.
        *numbers = unsafe { transmute::<[v128; 2], [u32; 8]>(self.0) };
    }

    #[inline(always)]
    fn count_set8(self) -> [usize; 2] {
        let [low, high] = self.0.map(|mask| u8x16_bitmask(mask).count_ones() as usize);
        [low, low + high]
    }

    for_each_register! {
        and(a, b) => v128_and(a, b);
        and_not(a, b) => v128_andnot(a, b);
        or(a, b) => v128_or(a, b);
        select(mask, a, b) => v128_bitselect(a, b, mask);
        add8(a, b) => u8x16_add(a, b);
        add32(a, b) => u32x4_add(a, b);
        saturating_sub8(a, b) => u8x16_sub_sat(a, b);
        mul16(a, b) => u16x8_mul(a, b);
        signed_min8(a, b) => i8x16_min(a, b);
        eq8(a, b) => u8x16_eq(a, b);
        eq32(a, b) => u32x4_eq(a, b);
        signed_gt32(a, b) => i32x4_gt(a, b);
        shl32(a; count) => u32x4_shl(a, count);
        shr32(a; count) => u32x4_shr(a, count);
        shl32_each(a, counts) => u32x4_mul(a, powers_of_two(counts));
        align32(a, counts) => {
            u32x4_shr(u32x4_mul(a, powers_of_two(v128_xor(counts, u32x4_splat(7)))), 7)
        };
        shuffle8(a, indices) => u8x16_swizzle(a, indices);
        prefix_sums8(a) => {
            let a = u8x16_add(a, u64x2_shl(a, 8));
            let a = u8x16_add(a, u64x2_shl(a, 16));
            let a = u8x16_add(a, u64x2_shl(a, 32));
            u8x16_add(a, u8x16_swizzle(a, u64x2(u64::MAX, 0x0707_0707_0707_0707)))
        };
    }
}
