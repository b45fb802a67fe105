//! Reads and writes bits a 64-bit word at a time, for the public bit IO and the codecs' hot loops.
//!
//! No function here fails. A read past the end returns zeros, and the caller checks its position later.
#![allow(unsafe_code)]

use super::order::BitOrder;
use crate::cpu::rarely;
use core::marker::PhantomData;

/// A slice from which a word can be loaded at any bit position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Words<'a, O> {
    bytes: &'a [u8],
    order: PhantomData<O>,
}

impl<'a, O: BitOrder> Words<'a, O> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, order: PhantomData }
    }

    /// The word whose front is bit `position`. At least 57 of its bits are from the stream.
    #[inline(always)]
    pub fn at(self, position: usize) -> u64 {
        O::advance(self.at_byte(position / 8), position as u32 % 8)
    }

    /// The word whose front is byte `start`.
    #[inline(always)]
    pub fn at_byte(self, start: usize) -> u64 {
        // One comparison with a value that a loop can keep, where `get` would make two.
        if start < self.bytes.len().saturating_sub(7) {
            // SAFETY: `start + 8` is at most the length, and a byte array needs no alignment.
            return O::load(unsafe { self.bytes.as_ptr().add(start).cast::<[u8; 8]>().read() });
        }
        rarely();
        self.last_word(start)
    }

    /// The `N` bytes from `start` on, and those `distance` before them, if the slice has both.
    #[inline(always)]
    pub fn chunks_apart<const N: usize>(
        self,
        start: usize,
        distance: usize,
    ) -> Option<(&'a [u8; N], &'a [u8; N])> {
        let (first, earlier) = (self.bytes.as_ptr(), start.checked_sub(distance)?);
        // SAFETY: `start + N` is at most the length, `earlier` is no later, and arrays of bytes need
        // no alignment.
        (start < self.bytes.len().saturating_sub(N - 1))
            .then(|| unsafe { (&*first.add(start).cast(), &*first.add(earlier).cast()) })
    }

    /// The fewer than eight bytes from `start` on, padded with zeros. It makes no call, which would
    /// cost the loops around it their registers.
    #[inline(always)]
    fn last_word(self, start: usize) -> u64 {
        if let Some(&last) = self.bytes.last_chunk() {
            let passed = start - (self.bytes.len() - 8);
            return if passed < 8 { O::advance(O::load(last), 8 * passed as u32) } else { 0 };
        }
        let mut word = 0;
        let mut end = self.bytes.len();
        while end > start {
            end -= 1;
            word = O::retreat(word, 8) | O::word_of(self.bytes[end].into(), 8);
        }
        word
    }
}

/// Reads fields one after another from a slice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitCursor<'a, O> {
    words: Words<'a, O>,
    /// In bits. It may lie past the end.
    pub position: usize,
}

impl<'a, O: BitOrder> BitCursor<'a, O> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8], position: usize) -> Self {
        Self { words: Words::new(bytes), position }
    }

    /// The next `width` bits, for a `width` from 1 to 57.
    #[inline(always)]
    pub fn peek(&self, width: u32) -> u64 {
        O::front(self.words.at(self.position), width)
    }

    /// Takes the next `width` bits, for a `width` from 1 to 57.
    #[inline(always)]
    pub fn take(&mut self, width: u32) -> u64 {
        let value = self.peek(width);
        self.position += width as usize;
        value
    }
}

/// Packs fields into a word, and spills whole bytes from it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Packer<O> {
    word: u64,
    /// How many bits of `word` are used. Below 8 after a spill, and never above 63.
    count: u32,
    order: PhantomData<O>,
}

impl<O: BitOrder> Packer<O> {
    /// Goes on from bit `position` of `out`. Also returns the length in whole bytes.
    #[inline(always)]
    pub fn resume(out: &[u8], position: usize) -> (Self, usize) {
        let count = position as u32 % 8;
        let word = O::word_of(out[position / 8].into(), 8) & !O::retreat(u64::MAX, count);
        (Self { word, count, order: PhantomData }, position / 8)
    }

    /// The position in bits, where `len` bytes have been spilled.
    #[inline(always)]
    pub fn position(&self, len: usize) -> usize {
        len * 8 + self.count as usize
    }

    /// Appends the front `width` bits of `word`, the rest of which must be zeros.
    #[inline(always)]
    pub fn put_front(&mut self, word: u64, width: u32) {
        debug_assert!(self.count + width < 64);
        self.word |= O::retreat(word, self.count);
        self.count += width;
    }

    /// Appends `value`, which must fit `width` bits. Up to 56 bits can be put between spills.
    #[inline(always)]
    pub fn put(&mut self, value: u64, width: u32) {
        debug_assert!(value >> width == 0);
        self.put_front(O::word_of(value, width), width);
    }

    /// Removes the whole bytes. Returns eight bytes that start with them, and their number.
    #[inline(always)]
    pub fn take_bytes(&mut self) -> ([u8; 8], usize) {
        let taken = (O::store(self.word), self.count as usize / 8);
        self.word = O::advance(self.word, self.count & !7);
        self.count &= 7;
        taken
    }

    /// Moves the whole bytes to `out[*len..]`, where there must be room for eight.
    #[inline(always)]
    pub fn spill(&mut self, out: &mut [u8], len: &mut usize) {
        let (bytes, count) = self.take_bytes();
        out[*len..*len + 8].copy_from_slice(&bytes);
        *len += count;
    }

    /// Puts one field and spills.
    #[inline(always)]
    pub fn write(&mut self, value: u64, width: u32, out: &mut [u8], len: &mut usize) {
        self.put(value, width);
        self.spill(out, len);
    }

    /// Pads with zeros to a byte boundary. It must follow a spill, and a spill must follow it.
    #[inline(always)]
    pub fn pad(&mut self) {
        self.count = self.count.next_multiple_of(8);
    }
}
