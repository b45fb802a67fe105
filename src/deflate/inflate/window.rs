//! The output that matches may reach back into.
//!
//! It is one linear buffer, so a match never wraps around. When it is full, its last 32 KiB move to
//! the front.

use super::super::symbols::WINDOW;
use crate::codec::grow_zeroed;
use crate::error::Result;
use alloc::vec::Vec;

/// More would spare moves, but leave the second-level cache.
const BUFFER_LEN: usize = 6 * WINDOW;

#[derive(Debug, Default)]
pub(in super::super) struct Window {
    bytes: Vec<u8>,
    /// The length of the history.
    pub end: usize,
}

impl Window {
    /// Makes the end of `history` the history.
    pub fn restart(&mut self, history: &[u8]) -> Result<()> {
        let history = &history[history.len().saturating_sub(WINDOW)..];
        self.end = 0;
        self.with_room(history.len())?.copy_from_slice(history);
        self.end = history.len();
        Ok(())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The history, and then `room` bytes more. The history may move, and `end` with it.
    pub fn with_room(&mut self, room: usize) -> Result<&mut [u8]> {
        if self.end + room > BUFFER_LEN {
            self.bytes.copy_within(self.end - WINDOW..self.end, 0);
            self.end = WINDOW;
        }
        grow_zeroed(&mut self.bytes, self.end + room, BUFFER_LEN)?;
        Ok(&mut self.bytes[..self.end + room])
    }
}
