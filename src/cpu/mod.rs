//! What the hot loops need to know of the processor.
//!
//! Each family of CPUs has one file here, and all have the same interface: a [`Tier`], prefetching, and
//! comparisons of bytes. `target.rs` serves any other target in plain Rust. That includes x86-64 without
//! SSE2 and AArch64 without NEON, since kernels and firmware forbid the vector registers.

mod hints;
mod mask;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    path = "aarch64.rs"
)]
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), path = "wasm.rs")]
mod target;
mod tier;
pub(crate) mod vector;

pub(crate) use hints::*;
pub(crate) use mask::Mask;
pub(crate) use target::*;
