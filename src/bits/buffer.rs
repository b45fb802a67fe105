//! A word of input bits, for decoders whose next position depends on the last code.

use super::order::{Lsb, WordOps};

/// Up to 63 bits of an [`Lsb`] stream. Bits beyond the count are zeros or the stream's own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BitBuffer {
    word: u64,
    /// Only the low six bits count. That spares masking what is subtracted.
    count: u32,
}

impl BitBuffer {
    #[inline(always)]
    pub fn word(self) -> u64 {
        self.word
    }

    #[inline(always)]
    pub fn count(self) -> u32 {
        self.count % 64
    }

    /// Drops `bits` bits, which the buffer must hold. Only the low six bits of `bits` count.
    #[inline(always)]
    pub fn consume(&mut self, bits: u32) {
        self.word = Lsb::advance(self.word, bits);
        self.count = self.count.wrapping_sub(bits);
    }

    /// Tops up to at least 56 bits from the next eight `bytes`, and returns how many it took.
    #[inline(always)]
    pub fn refill(&mut self, bytes: [u8; 8]) -> usize {
        self.word |= Lsb::retreat(Lsb::load(bytes), self.count);
        let taken = (!self.count >> 3) & 7;
        self.count |= 56;
        taken as usize
    }

    /// As `refill`, from the last few `bytes` of the input.
    #[inline(always)]
    pub fn refill_from_few(&mut self, bytes: &[u8]) -> usize {
        let taken = bytes.len().min(7 - self.count() as usize / 8);
        for &byte in &bytes[..taken] {
            self.word |= Lsb::retreat(byte.into(), self.count);
            self.count = self.count() + 8;
        }
        taken
    }

    /// Drops the last whole bytes, up to `most`, and returns how many that was.
    pub fn drop_bytes(&mut self, most: usize) -> usize {
        let dropped = most.min(self.count() as usize / 8);
        self.count = self.count() - 8 * dropped as u32;
        self.word &= (1 << self.count) - 1;
        dropped
    }
}
