//! A table whose index wraps around, and so needs no bounds check.
#![allow(unsafe_code)]

use alloc::vec::Vec;

#[derive(Clone, Debug)]
pub(super) struct Ring<T> {
    /// Always `mask + 1` of them.
    items: Vec<T>,
    mask: usize,
}

impl<T: Copy + Default> Ring<T> {
    pub fn new() -> Self {
        Self { items: alloc::vec![T::default()], mask: 0 }
    }

    /// Makes it `len` long, a power of two, with `filler` in every place.
    pub fn refill(&mut self, len: usize, filler: T) {
        self.items[0] = filler;
        self.resize(1, filler);
        self.resize(len, filler);
    }

    /// Makes it `len` long, a power of two, and keeps the items that fit.
    pub fn resize(&mut self, len: usize, filler: T) {
        assert!(len.is_power_of_two());
        self.items.reserve_exact(len.saturating_sub(self.items.len()));
        self.items.resize(len, filler);
        self.mask = len - 1;
    }

    pub fn items(&mut self) -> &mut [T] {
        &mut self.items
    }

    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut T {
        // SAFETY: the masked index is at most `mask`, and there are `mask + 1` items.
        unsafe { self.items.get_unchecked_mut(index & self.mask) }
    }

    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        crate::cpu::prefetch(&self.items, index);
    }
}
