//! A [`Vector`] as two NEON registers.

use crate::cpu::vector::{Simd, Vector, for_each_register, pattern};
use core::arch::aarch64::{
    vreinterpretq_s8_u8 as as_i8, vreinterpretq_s32_u8 as as_i32, vreinterpretq_u8_u32 as from_u32,
    vreinterpretq_u16_u8 as as_u16, vreinterpretq_u32_u8 as as_u32, *,
};
use core::mem::transmute;

/// The build has NEON, so this proof needs no detection.
#[derive(Clone, Copy)]
pub(super) struct Simd128;

#[derive(Clone, Copy)]
pub(super) struct Pair([uint8x16_t; 2]);

impl Simd for Simd128 {
    type Vector = Pair;

    #[inline(always)]
    fn load8(self, bytes: &[u8; 32]) -> Pair {
        self.load_halves(bytes, 16)
    }

    #[inline(always)]
    fn load32(self, numbers: &[u32; 8]) -> Pair {
        // SAFETY: the sizes are equal, and any bits are a valid register.
        Pair(unsafe { transmute::<[u32; 8], [uint8x16_t; 2]>(*numbers) })
    }

    #[inline(always)]
    fn load_halves(self, bytes: &[u8; 32], second: usize) -> Pair {
        // SAFETY: the build has NEON. Both loads of 16 end within the 32 bytes of the reference.
        Pair([0, second.min(16)].map(|start| unsafe { vld1q_u8(bytes.as_ptr().add(start)) }))
    }

    #[inline(always)]
    fn widen(self, bytes: u64) -> Pair {
        // SAFETY: the build has NEON.
        unsafe {
            let wide = vmovl_u8(vcreate_u8(bytes));
            Pair([from_u32(vmovl_u16(vget_low_u16(wide))), from_u32(vmovl_high_u16(wide))])
        }
    }

    #[inline(always)]
    fn splat32(self, number: u32) -> Pair {
        // SAFETY: the build has NEON.
        Pair([unsafe { from_u32(vdupq_n_u32(number)) }; 2])
    }

    #[inline(always)]
    fn look_back32(self, [far, near, own]: [Pair; 3], indices: [u8; 8]) -> Pair {
        let [low, _] = self.load8(&const { pattern([0, 0, 0, 0, 1, 1, 1, 1], 2) }).0;
        let [high, _] = self.load8(&const { pattern([4, 4, 4, 4, 5, 5, 5, 5], 2) }).0;
        let [bytes, _] = self.splat32(0x0302_0100).0;
        // SAFETY: the build has NEON.
        unsafe {
            let indices = vreinterpretq_u8_u64(vdupq_n_u64(u64::from_le_bytes(indices)));
            let offsets = vshlq_n_u8::<2>(indices);
            // An offset outside a table gives zero, so the three lookups merge by OR. Tables of four
            // registers would need moves to make them adjacent, and are slower on Neoverse cores.
            let look_up = |table: Pair, offsets, bias| {
                vqtbl2q_u8(
                    uint8x16x2_t(table.0[0], table.0[1]),
                    vaddq_u8(offsets, vdupq_n_u8(bias)),
                )
            };
            Pair([low, high].map(|lanes| {
                let offsets = vaddq_u8(vqtbl1q_u8(offsets, lanes), bytes);
                let earlier = vorrq_u8(look_up(far, offsets, 64), look_up(near, offsets, 32));
                vorrq_u8(earlier, look_up(own, offsets, 0))
            }))
        }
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
        *numbers = unsafe { transmute::<[uint8x16_t; 2], [u32; 8]>(self.0) };
    }

    #[inline(always)]
    fn count_set8(self) -> [usize; 2] {
        // SAFETY: the build has NEON.
        let [low, high] = self.0.map(|mask| unsafe { vaddvq_u8(vshrq_n_u8::<7>(mask)) } as usize);
        [low, low + high]
    }

    for_each_register! {
        and(a, b) => vandq_u8(a, b);
        and_not(a, b) => vbicq_u8(a, b);
        or(a, b) => vorrq_u8(a, b);
        select(mask, a, b) => vbslq_u8(mask, a, b);
        add8(a, b) => vaddq_u8(a, b);
        add32(a, b) => from_u32(vaddq_u32(as_u32(a), as_u32(b)));
        saturating_sub8(a, b) => vqsubq_u8(a, b);
        mul16(a, b) => vreinterpretq_u8_u16(vmulq_u16(as_u16(a), as_u16(b)));
        signed_min8(a, b) => vreinterpretq_u8_s8(vminq_s8(as_i8(a), as_i8(b)));
        eq8(a, b) => vceqq_u8(a, b);
        eq32(a, b) => from_u32(vceqq_u32(as_u32(a), as_u32(b)));
        signed_gt32(a, b) => from_u32(vcgtq_s32(as_i32(a), as_i32(b)));
        shl32(a; count) => from_u32(vshlq_u32(as_u32(a), vdupq_n_s32(count as i32)));
        shr32(a; count) => from_u32(vshlq_u32(as_u32(a), vdupq_n_s32(-(count as i32))));
        shl32_each(a, counts) => from_u32(vshlq_u32(as_u32(a), as_i32(counts)));
        align32(a, counts) => from_u32(vshlq_u32(as_u32(a), vnegq_s32(as_i32(counts))));
        shuffle8(a, indices) => vqtbl1q_u8(a, indices);
        prefix_sums8(a) => {
            let a = vaddq_u8(a, vextq_u8::<15>(vdupq_n_u8(0), a));
            let a = vaddq_u8(a, vextq_u8::<14>(vdupq_n_u8(0), a));
            let a = vaddq_u8(a, vextq_u8::<12>(vdupq_n_u8(0), a));
            vaddq_u8(a, vextq_u8::<8>(vdupq_n_u8(0), a))
        };
    }
}
