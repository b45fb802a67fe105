//! Stopping a compressor from another thread.

use crate::error::{Error, Result};
use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, Ordering};

/// A flag that its clones share, and that a compressor looks at between blocks. The default is
/// never raised.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cancellation(Option<Arc<AtomicBool>>);

impl Cancellation {
    #[cfg(feature = "parallel")]
    pub fn new() -> Self {
        Self(Some(Arc::default()))
    }

    #[cfg(feature = "parallel")]
    pub fn cancel(&self) {
        self.0.iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    /// Fails once the flag is raised. Nobody is left to read that error.
    #[inline]
    pub fn check(&self) -> Result<()> {
        match &self.0 {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Finished),
            _ => Ok(()),
        }
    }
}
