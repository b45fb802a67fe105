//! Processors for which there is no vector code.

#[path = "movemask.rs"]
mod movemask;

use super::vector::Kernel;
pub(crate) use movemask::*;

/// The instruction set that the hot loops may use.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tier {
    Portable,
}

/// Bytes that stay in a register between a load and a store, as an array of them does not.
pub(crate) type Register = u64;

impl Tier {
    pub(crate) fn detect() -> Self {
        Self::Portable
    }

    #[cfg(test)]
    pub(crate) fn available() -> alloc::vec::Vec<Self> {
        alloc::vec![Self::Portable]
    }

    /// Without vectors, a kernel handles no items.
    #[inline(always)]
    pub(crate) fn run_kernel<A: ?Sized, B: ?Sized>(
        self,
        _: impl Kernel<A, B>,
        _: &mut A,
        _: &mut B,
    ) -> usize {
        0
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

#[inline(always)]
pub(super) fn prefetch_to<const LOCALITY: i32>(_address: *const i8) {}

/// A bit for each place at which `a` and `b` have the same byte, the first lowest.
#[inline(always)]
fn equal_places(a: &[u8; 16], b: &[u8; 16]) -> u16 {
    const ONES: u64 = u64::MAX / 255;
    let half = |index: usize| {
        let word = |bytes: &[u8; 16]| u64::from_le_bytes(bytes.as_chunks().0[index]);
        let differences = word(a) ^ word(b);
        // The top bit of each byte that is zero. The product then gathers those bits in one byte.
        let zeros = !(((differences & (ONES * 0x7F)) + ONES * 0x7F) | differences) & (ONES * 0x80);
        (zeros.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u16
    };
    half(0) | half(1) << 8
}
