//! Hints to the compiler and the caches. None of them changes a result.

use super::target::prefetch_to;

/// Marks the calling branch as rare, so that the compiler lays it out of the way.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}

/// Keeps the compiler from moving memory accesses past this point. It emits no instruction.
///
/// Loops that interleave independent streams use it. The compiler would otherwise regroup the work
/// by stream to save registers, which puts every latency back in series.
#[inline(always)]
pub(crate) fn keep_order() {
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
}

/// Asks for `items[index]` to be brought into the nearest cache. The index may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    prefetch_at(items.as_ptr().wrapping_add(index));
}

/// As [`prefetch`], for any address.
#[inline(always)]
pub(crate) fn prefetch_at<T>(address: *const T) {
    prefetch_to::<3>(address.cast());
}

/// Memory to [`prefetch`] from. It is a mere address, so it borrows nothing and cannot be read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Preload(usize);

impl Preload {
    #[inline(always)]
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self(bytes.as_ptr().addr())
    }

    /// Starts `offset` bytes on, modulo the address space.
    #[inline(always)]
    pub(crate) fn shifted(self, offset: usize) -> Self {
        Self(self.0.wrapping_add(offset))
    }

    /// As [`prefetch_far`].
    #[inline(always)]
    pub(crate) fn fetch_far(self, offset: usize) {
        prefetch_to::<2>(core::ptr::without_provenance(self.shifted(offset).0));
    }
}

/// As [`prefetch`], into the second-level cache: for memory that is needed much later.
#[inline(always)]
pub(crate) fn prefetch_far<T>(items: &[T], index: usize) {
    prefetch_to::<2>(items.as_ptr().wrapping_add(index).cast());
}
