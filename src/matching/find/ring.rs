//! A table whose index wraps around.
#![allow(unsafe_code)]

use alloc::vec::Vec;

#[derive(Clone, Debug)]
pub(super) struct Ring<T> {
    /// Never shorter than `mask + 1`, a power of two.
    items: Vec<T>,
    mask: usize,
}

impl<T: Copy> Ring<T> {
    /// It has one place, until it is refilled.
    pub fn new(filler: T) -> Self {
        Self { items: alloc::vec![filler], mask: 0 }
    }

    /// Makes it `len` long, with `filler` in every place.
    pub fn refill(&mut self, len: usize, filler: T) {
        self.items[0] = filler;
        self.resize(1, filler);
        self.resize(len, filler);
    }

    /// Makes it `len` long, and keeps the items that fit.
    pub fn resize(&mut self, len: usize, filler: T) {
        assert!(len.is_power_of_two());
        self.items.reserve_exact(len.saturating_sub(self.items.len()));
        self.items.resize(len, filler);
        self.mask = len - 1;
    }

    pub fn len(&self) -> usize {
        self.mask + 1
    }

    pub fn items(&mut self) -> &mut [T] {
        &mut self.items
    }

    #[inline(always)]
    pub fn view(&mut self) -> RingView<'_, T> {
        RingView { items: &mut self.items, mask: self.mask }
    }

    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut T {
        // SAFETY: the masked index is at most `mask`, which is below the length.
        unsafe { self.items.get_unchecked_mut(index & self.mask) }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &T {
        // SAFETY: as in `at`.
        unsafe { self.items.get_unchecked(index & self.mask) }
    }

    #[inline(always)]
    pub fn prefetch(&self, index: usize) {
        crate::cpu::prefetch(&self.items, index & self.mask);
    }
}

/// The items and the mask of a [`Ring`].
pub(super) struct RingView<'a, T> {
    items: &'a mut [T],
    mask: usize,
}

impl<T> RingView<'_, T> {
    #[inline(always)]
    pub fn at(&mut self, index: usize) -> &mut T {
        // SAFETY: the masked index is at most `mask`, which `view` took from a ring, where it is below
        // the length. The borrow keeps the ring from being resized.
        unsafe { self.items.get_unchecked_mut(index & self.mask) }
    }
}
