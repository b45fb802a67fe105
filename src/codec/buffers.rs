//! Bookkeeping that all state machines share.

use super::progress::{Progress, Status};
use crate::error::{Error, Result};
use alloc::vec::Vec;
use core::ops::Range;

/// The slices of one call to a state machine, and how far each is used.
pub(crate) struct Buffers<'a> {
    pub input: &'a [u8],
    pub consumed: usize,
    pub output: &'a mut [u8],
    pub produced: usize,
}

impl<'a> Buffers<'a> {
    #[inline]
    pub fn new(input: &'a [u8], output: &'a mut [u8]) -> Self {
        Self { input, consumed: 0, output, produced: 0 }
    }

    /// The input that is not yet taken.
    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.input[self.consumed..]
    }

    /// Takes up to `len` bytes of input.
    #[inline]
    pub fn take(&mut self, len: usize) -> &'a [u8] {
        let rest = self.rest();
        let taken = &rest[..len.min(rest.len())];
        self.consumed += taken.len();
        taken
    }

    /// Moves input to `held` until that has `len` bytes, and says whether it has.
    pub fn gather(&mut self, held: &mut Vec<u8>, len: usize) -> bool {
        held.extend_from_slice(self.take(len.saturating_sub(held.len())));
        held.len() >= len
    }

    /// The output that is not yet written.
    #[inline]
    pub fn room(&mut self) -> &mut [u8] {
        &mut self.output[self.produced..]
    }

    /// Delivers what fits of `source[range]`, shrinks `range`, and says whether all of it went.
    #[inline]
    pub fn deliver(&mut self, source: &[u8], range: &mut Range<usize>) -> bool {
        if range.start == range.end {
            return true;
        }
        let len = range.len().min(self.room().len());
        self.room()[..len].copy_from_slice(&source[range.start..][..len]);
        self.produced += len;
        range.start += len;
        range.start == range.end
    }

    /// Lets another state machine work on what is left of both slices.
    pub fn pass(
        &mut self,
        step: impl FnOnce(&[u8], &mut [u8]) -> Result<Progress>,
    ) -> Result<Status> {
        let progress = step(self.rest(), self.room())?;
        self.consumed += progress.consumed;
        self.produced += progress.produced;
        Ok(progress.status)
    }

    /// Reports the call. An error that follows progress is left for the next call to raise.
    #[inline]
    pub fn report(&self, outcome: Result<Status>) -> Result<Progress> {
        let status = match outcome {
            Ok(status) => status,
            Err(error) if self.consumed == 0 && self.produced == 0 => return Err(error),
            Err(_) => Status::NeedsOutput,
        };
        Ok(Progress { consumed: self.consumed, produced: self.produced, status })
    }
}

/// Compressed bytes that wait for room in the caller's output.
#[derive(Debug, Default)]
pub(crate) struct Pending {
    bytes: Vec<u8>,
    waiting: Range<usize>,
}

impl Pending {
    /// Delivers what fits, and says whether nothing is left.
    #[inline]
    pub fn drain(&mut self, io: &mut Buffers<'_>) -> bool {
        io.deliver(&self.bytes, &mut self.waiting)
    }

    /// Lets `write` fill up to `bound` bytes, and return how many it did. They go straight to the
    /// caller's output if there is room for `bound`. Nothing may be waiting.
    pub fn emit(
        &mut self,
        io: &mut Buffers<'_>,
        bound: usize,
        write: impl FnOnce(&mut [u8]) -> usize,
    ) {
        debug_assert!(self.waiting.is_empty());
        if let Some(room) = io.room().get_mut(..bound) {
            io.produced += write(room);
            return;
        }
        if self.bytes.len() < bound {
            self.bytes = alloc::vec![0; bound];
        }
        self.waiting = 0..write(&mut self.bytes[..bound]);
    }

    /// Emits `bytes` as they are.
    pub fn emit_bytes(&mut self, io: &mut Buffers<'_>, bytes: &[u8]) {
        self.emit(io, bytes.len(), |room| {
            room.copy_from_slice(bytes);
            bytes.len()
        });
    }

    pub fn clear(&mut self) {
        self.waiting = 0..0;
    }
}

/// Lengthens `buffer` to at least `len` with zeros. Its capacity doubles, but not past `ceiling`.
#[inline]
pub(crate) fn grow_zeroed<T: Copy + Default>(
    buffer: &mut Vec<T>,
    len: usize,
    ceiling: usize,
) -> Result<()> {
    if len > buffer.capacity() {
        let capacity = buffer.capacity().saturating_mul(2).min(ceiling).max(len);
        let bytes = len.saturating_mul(size_of::<T>());
        buffer
            .try_reserve_exact(capacity - buffer.len())
            .or_else(|_| buffer.try_reserve_exact(len - buffer.len()))
            .map_err(|_| Error::OutOfMemory { bytes })?;
    }
    if len > buffer.len() {
        buffer.resize(len, T::default());
    }
    Ok(())
}

/// Makes a scratch `buffer` at least `len` long, with a little to spare. It may lose what it held.
#[inline]
pub(crate) fn make_room(buffer: &mut Vec<u8>, len: usize) {
    if buffer.len() < len {
        *buffer = Vec::new();
        *buffer = alloc::vec![0; (len + len / 16).next_multiple_of(256)];
    }
}
