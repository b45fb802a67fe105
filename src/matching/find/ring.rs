//! A table whose index wraps around.

use alloc::vec::Vec;

/// Its length is a power of two.
#[derive(Clone, Debug)]
pub(super) struct Ring<T>(Vec<T>);

impl<T: Copy> Ring<T> {
    /// It must be filled before use.
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Makes it `len` long, with `filler` in every place.
    pub fn refill(&mut self, len: usize, filler: T) {
        self.0.clear();
        self.resize(len, filler);
    }

    /// Makes it `len` long, and keeps the items that fit.
    pub fn resize(&mut self, len: usize, filler: T) {
        debug_assert!(len.is_power_of_two());
        self.0.reserve_exact(len.saturating_sub(self.0.len()));
        self.0.resize(len, filler);
    }

    pub fn items(&mut self) -> &mut [T] {
        &mut self.0
    }

    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut T {
        let mask = self.0.len() - 1;
        &mut self.0[index & mask]
    }

    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        crate::cpu::prefetch(&self.0, index);
    }
}
