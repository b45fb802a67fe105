//! The adapters' buffer.

use core::ops::Range;
use std::io::{self, ErrorKind, Write};
use std::vec::Vec;

/// Small, so that a short message does not pay for a long stream's buffer.
const FIRST_LEN: usize = 4 << 10;
/// Holds a whole compressed block of any codec at default settings, which then needs no staging.
const FULL_LEN: usize = 192 << 10;

/// A buffer that is filled at once and emptied in pieces. It grows while fills reach its end.
#[derive(Default)]
pub(super) struct Queue {
    bytes: Vec<u8>,
    waiting: Range<usize>,
}

impl Queue {
    #[inline]
    pub fn waiting(&self) -> &[u8] {
        &self.bytes[self.waiting.clone()]
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Drops up to `len` bytes, and returns how many.
    #[inline]
    pub fn consume(&mut self, len: usize) -> usize {
        let len = len.min(self.waiting.len());
        self.waiting.start += len;
        len
    }

    /// The space for the next fill. Nothing may be waiting.
    #[inline]
    pub fn space(&mut self) -> &mut [u8] {
        debug_assert!(self.is_empty());
        if self.waiting.end == self.bytes.len() && self.bytes.len() < FULL_LEN {
            self.bytes = std::vec![0; (self.bytes.len() * 8).clamp(FIRST_LEN, FULL_LEN)];
        }
        self.waiting = 0..0;
        &mut self.bytes
    }

    /// Records that the first `len` bytes of the space are filled.
    #[inline]
    pub fn filled(&mut self, len: usize) {
        self.waiting = 0..len.min(self.bytes.len());
    }

    /// Hands all that is waiting to `writer`, and adds its length to `total`.
    #[inline]
    pub fn drain(&mut self, writer: &mut impl Write, total: &mut u64) -> io::Result<()> {
        while !self.is_empty() {
            match writer.write(self.waiting()) {
                Ok(0) => {
                    return Err(io::Error::new(
                        ErrorKind::WriteZero,
                        "the inner writer took no bytes",
                    ));
                }
                Ok(len) => *total += self.consume(len) as u64,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub fn clear(&mut self) {
        self.waiting = 0..0;
    }
}
