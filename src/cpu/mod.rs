//! What the hot loops need to know of the processor.

mod hints;
mod tier;

pub(crate) use hints::{Preload, keep_order, prefetch, prefetch_at, prefetch_far, rarely};
pub(crate) use tier::Tier;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use tier::{Avx2, Avx512};
