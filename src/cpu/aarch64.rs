//! AArch64 with NEON.
//!
//! NEON cannot gather one bit from each lane. So a comparison loads the bytes de-interleaved, merges the
//! results of neighbouring bytes into one nibble, and keeps a nibble of each lane by a narrowing shift:
//!
//! ```text
//! bytes 0, 2, 4, …   EEEEEEEE ┐ merged     narrowed
//! bytes 1, 3, 5, …   OOOOOOOO ┘ OOEEOOEE   OOEE
//! ```
#![allow(unsafe_code)]

#[path = "built_in.rs"]
mod built_in;
#[path = "vector/neon.rs"]
mod vector;

pub(crate) use built_in::Tier;
use core::arch::aarch64::*;

/// Bytes that stay in a register between a load and a store, as an array of them does not.
pub(crate) type Register = uint8x16_t;

/// The integer behind a [`Mask`](super::Mask), and how many of its bits each lane has.
pub(crate) type Lanes = u64;
pub(crate) const LANE_BITS: u32 = 2;

#[inline(always)]
pub(super) fn prefetch_to<const LOCALITY: i32>(address: *const i8) {
    use core::arch::asm;
    // SAFETY: a prefetch is a hint that accesses nothing, whatever the address.
    unsafe {
        match LOCALITY {
            3 => {
                asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
            }
            _ => {
                asm!("prfm pldl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags))
            }
        }
    }
}

/// The upper nibble of each even byte, and the lower of each odd one.
#[inline]
#[target_feature(enable = "neon")]
fn nibbles(merged: uint8x16_t) -> u64 {
    vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(merged))))
}

/// The lanes in which `a` and `b` have the same byte, the first lowest. `N` is 16 or 32.
#[inline(always)]
pub(crate) fn equal_lanes<const N: usize>(a: &[u8; N], b: &[u8; N]) -> Lanes {
    const { assert!(N == 16 || N == 32) };
    // SAFETY: the build has NEON. Each load takes the `N` bytes of its reference, and needs no alignment.
    unsafe {
        nibbles(if N == 16 {
            let (a, b) = (vld2_u8(a.as_ptr()), vld2_u8(b.as_ptr()));
            vcombine_u8(
                vbsl_u8(vdup_n_u8(0x33), vceq_u8(a.0, b.0), vceq_u8(a.1, b.1)),
                vdup_n_u8(0),
            )
        } else {
            let (a, b) = (vld2q_u8(a.as_ptr()), vld2q_u8(b.as_ptr()));
            vbslq_u8(vdupq_n_u8(0x33), vceqq_u8(a.0, b.0), vceqq_u8(a.1, b.1))
        })
    }
}

/// A bit for each of `bytes` that is `value`, the first lowest. Four bytes merge into each nibble.
#[inline(always)]
pub(crate) fn bitmap(bytes: &[u8; 64], value: u8) -> u64 {
    // SAFETY: the build has NEON. The load takes the 64 bytes of the reference, and needs no alignment.
    unsafe {
        let (bytes, value) = (vld4q_u8(bytes.as_ptr()), vdupq_n_u8(value));
        let low = vsriq_n_u8::<1>(vceqq_u8(bytes.1, value), vceqq_u8(bytes.0, value));
        let high = vsriq_n_u8::<1>(vceqq_u8(bytes.3, value), vceqq_u8(bytes.2, value));
        let nibble = vsriq_n_u8::<2>(high, low);
        nibbles(vsriq_n_u8::<4>(nibble, nibble))
    }
}
