//! The public bit reader.

use super::order::BitOrder;
use super::sealed::Sealed;
use super::word::Words;
use super::{BitString, check_string_len, check_width};
use crate::error::Error;
use core::marker::PhantomData;

/// Where a [`BitReader`] gets its bytes: a slice, or any `Read` through `IoSource`.
pub trait Source: Sealed {
    /// [`Error`] for a slice, and `io::Error` for a reader.
    type Error: From<Error>;

    /// The next bytes: at least `wanted` of them, unless the input ends first.
    #[doc(hidden)]
    fn window(&mut self, wanted: usize) -> Result<&[u8], Self::Error>;

    /// Drops `len` bytes from the start of the window.
    #[doc(hidden)]
    fn advance(&mut self, len: usize);
}

impl Sealed for &[u8] {}

impl Source for &[u8] {
    type Error = Error;

    #[inline]
    fn window(&mut self, _wanted: usize) -> Result<&[u8], Error> {
        Ok(self)
    }

    #[inline]
    fn advance(&mut self, len: usize) {
        *self = &self[len..];
    }
}

/// Reads bits, and fields of up to 64 bits, in the order `O`.
///
/// A call that fails consumes nothing. Its error is [`Error::Truncated`] if the input is too short,
/// [`Error::BadSetting`] for a width above 64, or the inner reader's own.
///
/// ```
/// use huffziv::bits::{BitReader, Lsb};
///
/// let mut reader = BitReader::<Lsb, _>::new(&[0b1010_0110, 0xFF]);
/// assert_eq!(reader.read_bits(3)?, 0b110);
/// assert_eq!(reader.peek_bits(5)?, 0b10100);
/// reader.align();
/// assert_eq!(reader.position(), 8);
/// assert!(reader.read_bits(9).is_err());
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitReader<O, S> {
    /// Its window starts with the byte that holds the next bit.
    pub(super) source: S,
    position: u64,
    order: PhantomData<O>,
}

impl<'a, O: BitOrder> BitReader<O, &'a [u8]> {
    /// Reads from a slice.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::with_source(bytes)
    }

    /// How many bits are left.
    pub fn remaining(&self) -> u64 {
        self.source.len() as u64 * 8 - self.position % 8
    }
}

impl<O: BitOrder, S: Source> BitReader<O, S> {
    pub(super) fn with_source(source: S) -> Self {
        Self { source, position: 0, order: PhantomData }
    }

    /// How many bits have been consumed.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Reads one bit.
    #[inline]
    pub fn read_bit(&mut self) -> Result<bool, S::Error> {
        Ok(self.read_bits(1)? == 1)
    }

    /// Reads a field of `width` bits.
    #[inline]
    pub fn read_bits(&mut self, width: u32) -> Result<u64, S::Error> {
        let value = self.peek_bits(width)?;
        self.skip_bits(width as usize)?;
        Ok(value)
    }

    /// Returns the next `width` bits without consuming them. Bits past the end are zeros.
    #[inline]
    pub fn peek_bits(&mut self, width: u32) -> Result<u64, S::Error> {
        check_width(width)?;
        if width == 0 {
            return Ok(0);
        }
        let used = self.used_bits();
        let words = Words::<O>::new(self.source.window((used + width as usize).div_ceil(8))?);
        let mut word = words.at(used);
        if used + width as usize > 64 {
            word |= O::retreat(words.at(64), 64 - used as u32);
        }
        Ok(O::front(word, width))
    }

    /// The next `width` bits, from 1 to 57, without waiting for any; and how many of them have
    /// arrived. The others are zeros.
    #[inline]
    pub(crate) fn peek_arrived(&mut self, width: u32) -> Result<(u64, usize), S::Error> {
        let used = self.used_bits();
        let window = self.source.window(0)?;
        Ok((O::front(Words::<O>::new(window).at(used), width), window.len().min(8) * 8 - used))
    }

    /// Consumes `len` bits.
    #[inline]
    pub fn skip_bits(&mut self, len: usize) -> Result<(), S::Error> {
        let end = self.require(len)?;
        self.source.advance((end / 8) as usize);
        self.position += len as u64;
        Ok(())
    }

    /// Reads `len` bits as a bit string, in stream order.
    pub fn read_bitvec(&mut self, len: usize) -> Result<BitString, S::Error> {
        self.require(len)?;
        check_string_len(len as u64)?;
        (0..len).map(|_| self.read_bit()).collect()
    }

    /// Fills `bytes`, each with a field of eight bits. At a byte boundary that is one copy.
    pub fn read_bytes(&mut self, bytes: &mut [u8]) -> Result<(), S::Error> {
        let used = self.used_bits();
        self.require_bytes(bytes.len() + usize::from(used > 0))?;
        let window = self.source.window(0)?;
        if used == 0 {
            bytes.copy_from_slice(&window[..bytes.len()]);
        } else {
            for (start, group) in (0..).step_by(7).zip(bytes.chunks_mut(7)) {
                let word = Words::<O>::new(&window[start..]).at(used);
                group.copy_from_slice(&O::store(word)[..group.len()]);
            }
        }
        self.source.advance(bytes.len());
        self.position += 8 * bytes.len() as u64;
        Ok(())
    }

    /// Skips to the next byte boundary, if not at one.
    pub fn align(&mut self) {
        if self.used_bits() > 0 {
            self.source.advance(1);
            self.position = self.position.next_multiple_of(8);
        }
    }

    /// How many bits of the window's first byte are consumed.
    #[inline]
    fn used_bits(&self) -> usize {
        (self.position % 8) as usize
    }

    /// Makes sure that `len` more bits are in the window, and returns where in it they end.
    #[inline]
    pub(crate) fn require(&mut self, len: usize) -> Result<u64, S::Error> {
        let end = (self.used_bits() as u64).saturating_add(len as u64);
        self.require_bytes(end.div_ceil(8) as usize).map(|()| end)
    }

    #[inline]
    fn require_bytes(&mut self, wanted: usize) -> Result<(), S::Error> {
        let available = self.source.window(wanted)?.len();
        if available < wanted {
            let offset = self.position / 8 + available as u64;
            return Err(Error::Truncated { offset, place: "inside a bit field" }.into());
        }
        Ok(())
    }
}
