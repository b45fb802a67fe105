//! Running a hot loop in a function of its own, compiled for the CPU.

use super::target::Tier;

impl Tier {
    /// Runs `body` compiled for this tier's scalar and 256-bit instructions.
    ///
    /// Only inlined code is recompiled, so mark the closure and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<R>(self, body: impl FnOnce() -> R) -> R {
        self.run_on(
            &mut (),
            &mut (),
            #[inline(always)]
            |(), ()| body(),
        )
    }

    #[inline(never)]
    pub(super) fn run_portable<A: ?Sized, B: ?Sized, R>(
        a: &mut A,
        b: &mut B,
        body: impl FnOnce(&mut A, &mut B) -> R,
    ) -> R {
        body(a, b)
    }
}
