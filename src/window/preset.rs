//! A preset dictionary: bytes that come before each segment.

use alloc::sync::Arc;
use core::fmt;

#[derive(PartialEq, Eq)]
pub(crate) struct Preset {
    pub fingerprint: u32,
    bytes: Arc<[u8]>,
}

impl Preset {
    pub fn new(bytes: Arc<[u8]>, fingerprint: u32) -> Arc<Self> {
        Arc::new(Self { fingerprint, bytes })
    }

    /// The bytes that a match can reach.
    pub fn within(&self, window: usize) -> &[u8] {
        &self.bytes[self.bytes.len().saturating_sub(window)..]
    }
}

impl fmt::Debug for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dictionary({:#010x})", self.fingerprint)
    }
}
