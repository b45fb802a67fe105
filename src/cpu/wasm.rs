//! WebAssembly with `simd128`, which `-C target-feature=+simd128` turns on. It cannot prefetch.
#![allow(unsafe_code)]

#[path = "built_in.rs"]
mod built_in;
#[path = "movemask.rs"]
mod movemask;
#[path = "vector/simd128.rs"]
mod vector;

pub(crate) use built_in::Tier;
use core::arch::wasm32::*;
pub(crate) use movemask::*;

/// Bytes that stay in a register between a load and a store, as an array of them does not.
pub(crate) type Register = v128;

#[inline(always)]
pub(super) fn prefetch_to<const LOCALITY: i32>(_address: *const i8) {}

/// A bit for each place at which `a` and `b` have the same byte, the first lowest.
#[inline(always)]
fn equal_places(a: &[u8; 16], b: &[u8; 16]) -> u16 {
    // SAFETY: the references cover the bytes, and the loads need no alignment.
    let (a, b) = unsafe { (v128_load(a.as_ptr().cast()), v128_load(b.as_ptr().cast())) };
    u8x16_bitmask(u8x16_eq(a, b))
}
