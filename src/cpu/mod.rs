//! What the hot loops need to know of the processor.
//!
//! Each module that has vector code chooses it as this one does: one line names the file for x86-64,
//! and any other target gets a file of the same interface. x86-64 without SSE2 counts as another
//! target, since kernels and firmware forbid the vector registers.

mod hints;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
mod target;
mod tier;

pub(crate) use hints::*;
pub(crate) use target::*;
