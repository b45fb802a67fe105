//! Processors for which there is no vector code.

/// The instruction set that the hot loops may use.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tier {
    Portable,
}

impl Tier {
    pub(crate) fn detect() -> Self {
        Self::Portable
    }

    #[cfg(test)]
    pub(crate) fn available() -> alloc::vec::Vec<Self> {
        alloc::vec![Self::Portable]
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
