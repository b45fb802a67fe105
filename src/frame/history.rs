//! The raw bytes of the current segment, or its last ones if the algorithm has a window.
//!
//! While all that is needed lies in the caller's slice, it is used there and nothing is held.
//! It is copied here only when the call ends, or the slice does, before the segment.

use super::block::MAX_BLOCK_LEN;
use crate::codec::grow_zeroed;
use crate::error::Result;
use alloc::vec::Vec;

#[derive(Debug, Default)]
pub(super) struct History {
    /// Keeps its greatest length, so that later segments need not be zeroed first.
    buffer: Vec<u8>,
    len: usize,
    /// The most that it will have to hold.
    ceiling: usize,
}

impl History {
    /// Starts again with `preset`, for up to `max_len` bytes more.
    pub fn restart(&mut self, preset: &[u8], max_len: usize) -> Result<()> {
        self.len = 0;
        self.ceiling = preset.len() + max_len;
        self.extend(preset)
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Makes way for `len` more bytes. Once it is long, all but the last `window` bytes are dropped.
    #[inline]
    pub fn slide(&mut self, window: usize, len: usize) {
        let limit = window.saturating_mul(2).saturating_add(MAX_BLOCK_LEN);
        self.ceiling = self.ceiling.min(limit);
        if self.len + len > limit {
            self.buffer.copy_within(self.len - window..self.len, 0);
            self.len = window;
        }
    }

    /// Adds `len` bytes of no particular value, and returns the whole.
    #[inline]
    pub fn lengthen(&mut self, len: usize) -> Result<&mut [u8]> {
        if self.len + len > self.buffer.len() {
            grow_zeroed(&mut self.buffer, self.len + len, self.ceiling)?;
        }
        self.len += len;
        Ok(&mut self.buffer[..self.len])
    }

    /// Takes the last `window` bytes of `borrowed`, unless it holds the history already.
    #[inline]
    pub fn take_over(&mut self, borrowed: &[u8], window: usize) -> Result<()> {
        if !self.is_empty() {
            return Ok(());
        }
        self.extend(&borrowed[borrowed.len().saturating_sub(window)..])
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) -> Result<()> {
        let start = self.len;
        self.lengthen(bytes.len())?[start..].copy_from_slice(bytes);
        Ok(())
    }
}
