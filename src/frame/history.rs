//! Holds the uncompressed bytes that later blocks may refer to: the current segment, or the last window
//! of it.
//!
//! While all of those bytes lie in the caller's slice, the codec uses them there. They are copied here
//! only if the call returns, or the slice ends, before the segment does.

use super::block::MAX_BLOCK_LEN;
use crate::codec::grow_zeroed;
use crate::error::Result;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Debug, Default)]
pub(super) struct History {
    /// Keeps its greatest length, so that later segments need not be zeroed first.
    buffer: Vec<u8>,
    /// The longest preset so far stays at the front, so that a flood of tiny segments does not cost a
    /// copy of it each.
    preset_len: usize,
    held: Range<usize>,
    /// The most that the buffer will have to hold.
    ceiling: usize,
}

impl History {
    /// Starts again with `preset`, for up to `max_len` bytes more. All presets that one history is
    /// given must be endings of the same bytes.
    #[inline]
    pub fn restart(&mut self, preset: &[u8], max_len: usize) -> Result<()> {
        self.ceiling = self.preset_len.max(preset.len()) + max_len;
        if preset.len() > self.preset_len {
            (self.preset_len, self.held) = (0, 0..0);
            self.extend(preset)?;
            self.preset_len = preset.len();
        }
        self.held = self.preset_len - preset.len()..self.preset_len;
        Ok(())
    }

    #[inline]
    pub fn clear(&mut self) {
        self.held = self.preset_len..self.preset_len;
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.held.clone()]
    }

    /// Makes way for `len` more bytes. Once it is long, all but the last `window` bytes are dropped.
    #[inline]
    pub fn slide(&mut self, window: usize, len: usize) {
        let limit = window.saturating_mul(2).saturating_add(self.preset_len + MAX_BLOCK_LEN);
        self.ceiling = self.ceiling.min(limit);
        if self.held.end + len > limit {
            self.keep_last(window);
        }
    }

    /// Drops all but the last `len` bytes, which come after the preset.
    #[inline]
    pub fn keep_last(&mut self, len: usize) {
        self.buffer.copy_within(self.held.end - len..self.held.end, self.preset_len);
        self.held = self.preset_len..self.preset_len + len;
    }

    /// Adds `len` bytes of no particular value, and returns the whole.
    #[inline]
    pub fn lengthen(&mut self, len: usize) -> Result<&mut [u8]> {
        if self.held.end + len > self.buffer.len() {
            grow_zeroed(&mut self.buffer, self.held.end + len, self.ceiling)?;
        }
        self.held.end += len;
        Ok(&mut self.buffer[self.held.clone()])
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
        let start = self.held.len();
        self.lengthen(bytes.len())?[start..].copy_from_slice(bytes);
        Ok(())
    }
}
