//! Fields and whole bytes, one after another in a slice.

use super::order::Msb;
use super::word::Packer;

/// Writes [`Msb`] fields. The slice must have room for eight bytes after the last.
pub(crate) struct BitOutput<'a> {
    packer: Packer<Msb>,
    out: &'a mut [u8],
    len: usize,
}

impl<'a> BitOutput<'a> {
    pub fn new(out: &'a mut [u8]) -> Self {
        Self { packer: Packer::default(), out, len: 0 }
    }

    /// How many whole bytes are written.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// How many bits are written.
    #[inline]
    pub fn position(&self) -> usize {
        self.packer.position(self.len)
    }

    /// What follows the whole bytes.
    #[inline]
    pub fn room(&mut self) -> &mut [u8] {
        &mut self.out[self.len..]
    }

    /// Writes `value` in `width` bits, at most 56.
    #[inline(always)]
    pub fn write(&mut self, value: u64, width: u32) {
        self.packer.write(value, width, self.out, &mut self.len);
    }

    /// Pads with zeros to a whole byte.
    #[inline]
    pub fn align(&mut self) {
        self.len = self.position().div_ceil(8);
        self.packer = Packer::default();
    }

    /// Pads to a whole byte, and writes `bytes`.
    #[inline]
    pub fn write_bytes(&mut self, bytes: &[u8]) {
        self.align();
        self.room()[..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// Lends the slice to `write`, which goes on from a bit position, after at least one field, and
    /// moves that on.
    #[inline(always)]
    pub fn lend(&mut self, write: impl FnOnce(&mut [u8], &mut usize)) {
        let mut position = self.position();
        write(self.out, &mut position);
        (self.packer, self.len) = Packer::resume(self.out, position);
    }
}
