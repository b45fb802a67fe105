//! The bits of the input, with what carries over from one call to the next.

use super::table::{Entry, Table};
use crate::bits::BitBuffer;
use crate::error::{Corruption, Error};

/// Why a step of decoding could not be taken. It has then consumed nothing.
#[derive(Debug)]
pub(super) enum Stop {
    NeedsInput,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub buffer: BitBuffer,
    pub input: &'a [u8],
    /// The first byte of `input` that is not in the buffer.
    pub next: usize,
    /// Where `input` starts in the whole input.
    pub offset: u64,
}

impl Source<'_> {
    /// Fills the buffer to at least 56 bits, or with all that there is.
    #[inline(always)]
    pub fn fill(&mut self) {
        let rest = &self.input[self.next..];
        self.next += match rest.first_chunk() {
            Some(&bytes) => self.buffer.refill(bytes),
            None => self.buffer.refill_from_few(rest),
        };
    }

    /// Fails unless the buffer has this many bits.
    #[inline(always)]
    pub fn need(&self, bits: u32) -> Result<(), Stop> {
        if self.buffer.count() >= bits { Ok(()) } else { Err(Stop::NeedsInput) }
    }

    /// Takes a field of up to 32 bits.
    #[inline(always)]
    pub fn take(&mut self, width: u32) -> Result<usize, Stop> {
        self.fill();
        self.need(width)?;
        let value = self.buffer.word() & ((1 << width) - 1);
        self.buffer.consume(width);
        Ok(value as usize)
    }

    /// The entry for the code that starts `skip` bits into the buffer, once all its bits are there.
    #[inline(always)]
    pub fn peek_code<const LEN: usize>(
        &self,
        table: &Table<LEN>,
        skip: u32,
    ) -> Result<Entry, Stop> {
        // Only codes of at most one bit are ever incomplete.
        self.need(skip + 1)?;
        let entry = table
            .decode(self.buffer.word() >> skip)
            .ok_or_else(|| self.fault(Corruption::UnassignedCode))?;
        self.need(skip + entry.bits())?;
        Ok(entry)
    }

    /// Skips to a byte boundary, and puts the whole bytes of the buffer back.
    pub fn align(&mut self) {
        self.buffer.consume(self.buffer.count() % 8);
        self.put_back();
    }

    /// Puts whole bytes of the buffer back. Bytes from an earlier call stay.
    pub fn put_back(&mut self) {
        self.next -= self.buffer.drop_bytes(self.next);
    }

    /// Damage at the next bit.
    #[inline(always)]
    pub fn fault(&self, cause: Corruption) -> Stop {
        self.fault_before(0, cause)
    }

    /// Damage in a field that started `bits` bits ago.
    #[inline(always)]
    pub fn fault_before(&self, bits: u32, cause: Corruption) -> Stop {
        crate::cpu::rarely();
        let unread = (self.buffer.count() + bits).div_ceil(8);
        Stop::Failed(cause.at(self.offset + self.next as u64 - u64::from(unread)))
    }
}
