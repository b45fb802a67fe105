//! The tiers of a CPU whose 128-bit vectors are part of the build, so that nothing is detected.

#[path = "cap.rs"]
mod cap;

use super::vector::Simd128;
use crate::cpu::vector::Kernel;
use cap::Cap;

/// The instruction set that the hot loops may use.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tier {
    Portable,
    /// NEON, or WebAssembly's `simd128`.
    Simd128,
}

impl Tier {
    pub(crate) fn detect() -> Self {
        match Cap::get() {
            Cap::Portable => Self::Portable,
            _ => Self::Simd128,
        }
    }

    /// Every tier up to the detected one, the portable one first.
    #[cfg(test)]
    pub(crate) fn available() -> alloc::vec::Vec<Self> {
        match Self::detect() {
            Self::Portable => alloc::vec![Self::Portable],
            best => alloc::vec![Self::Portable, best],
        }
    }

    /// Runs `kernel` if this tier has vectors, and returns how many items it handled.
    #[inline(always)]
    pub(crate) fn run_kernel<A: ?Sized, B: ?Sized>(
        self,
        kernel: impl Kernel<A, B>,
        a: &mut A,
        b: &mut B,
    ) -> usize {
        match self {
            Self::Portable => 0,
            Self::Simd128 => self.run_on(
                a,
                b,
                #[inline(always)]
                move |a, b| kernel.run(Simd128, a, b),
            ),
        }
    }

    #[inline(always)]
    pub(crate) fn run_on<A: ?Sized, B: ?Sized, R>(
        self,
        a: &mut A,
        b: &mut B,
        body: impl FnOnce(&mut A, &mut B) -> R,
    ) -> R {
        Self::run_portable(a, b, body)
    }
}
