//! The public bit writer.

use super::check_width;
use super::order::BitOrder;
use super::sealed::Sealed;
use super::word::{Packer, Words};
use crate::error::Error;
use alloc::vec::Vec;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;

/// Where a [`BitWriter`] puts its bytes: a vector, a slice, or any `Write` through `IoSink`.
pub trait Sink: Sealed {
    /// [`Error`] for memory, and `io::Error` for a writer.
    type Error: From<Error>;

    /// Makes sure that `len` more bytes can be appended, where `written` have been so far.
    #[doc(hidden)]
    fn prepare(&mut self, written: u64, len: usize) -> Result<(), Self::Error>;

    /// Appends bytes that were prepared for.
    #[doc(hidden)]
    fn append(&mut self, written: u64, bytes: &[u8]);
}

impl Sealed for Vec<u8> {}

impl Sink for Vec<u8> {
    type Error = Error;

    #[inline]
    fn prepare(&mut self, _written: u64, len: usize) -> Result<(), Error> {
        self.try_reserve(len)
            .map_err(|_| Error::OutOfMemory { bytes: self.len().saturating_add(len) })
    }

    #[inline]
    fn append(&mut self, _written: u64, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }
}

impl Sealed for &mut [u8] {}

impl Sink for &mut [u8] {
    type Error = Error;

    #[inline]
    fn prepare(&mut self, written: u64, len: usize) -> Result<(), Error> {
        if len > self.len() - written as usize {
            return Err(Error::OutputTooSmall { capacity: self.len() });
        }
        Ok(())
    }

    #[inline]
    fn append(&mut self, written: u64, bytes: &[u8]) {
        self[written as usize..][..bytes.len()].copy_from_slice(bytes);
    }
}

/// Writes bits, and fields of up to 64 bits, in the order `O`.
///
/// A call that fails writes nothing. Its error is [`Error::BadSetting`] for a width above 64 or a
/// value that does not fit its width, [`Error::OutputTooSmall`] for a full slice, or the inner
/// writer's own.
///
/// ```
/// use huffziv::bits::{BitWriter, Lsb};
///
/// let mut bytes = [0; 2];
/// let mut writer = BitWriter::<Lsb, _>::from_slice(&mut bytes);
/// writer.write_bits(0b110, 3)?;
/// writer.align();
/// writer.write_bit(true)?;
/// assert_eq!(writer.finish(), 2);
/// assert_eq!(bytes, [0b110, 1]);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the last bits are written only when the writer is finished"]
pub struct BitWriter<O, S> {
    pub(super) sink: S,
    packer: Packer<O>,
    position: u64,
}

impl<O: BitOrder> BitWriter<O, Vec<u8>> {
    /// Writes to a new vector.
    pub fn new() -> Self {
        Self::with_sink(Vec::new())
    }

    /// Pads the last byte with zeros, and returns the bytes.
    pub fn into_bytes(mut self) -> Vec<u8> {
        self.align();
        self.sink
    }
}

impl<O: BitOrder> Default for BitWriter<O, Vec<u8>> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, O: BitOrder> BitWriter<O, &'a mut [u8]> {
    /// Writes to the start of a slice.
    pub fn from_slice(bytes: &'a mut [u8]) -> Self {
        Self::with_sink(bytes)
    }

    /// Pads the last byte with zeros, and returns how many bytes were written.
    pub fn finish(mut self) -> usize {
        self.align();
        (self.position / 8) as usize
    }
}

impl<O: BitOrder, S: Sink> BitWriter<O, S> {
    pub(super) fn with_sink(sink: S) -> Self {
        Self { sink, packer: Packer::default(), position: 0 }
    }

    /// How many bits have been written.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Writes one bit.
    #[inline]
    pub fn write_bit(&mut self, bit: bool) -> Result<(), S::Error> {
        self.write_bits(bit.into(), 1)
    }

    /// Writes `value` as a field of `width` bits.
    #[inline]
    pub fn write_bits(&mut self, value: u64, width: u32) -> Result<(), S::Error> {
        check_width(width)?;
        let max = u64::MAX.unbounded_shr(64 - width);
        Error::check_setting("the value of a bit field", value, 0, max)?;
        self.prepare(width as usize)?;
        if width > 56 {
            let word = O::word_of(value, width);
            self.put(O::front(word, 32), 32);
            self.put(O::front(O::advance(word, 32), width - 32), width - 32);
        } else {
            self.put(value, width);
        }
        Ok(())
    }

    /// Writes a bit string, its bit 0 first.
    pub fn write_bitslice<T: BitStore, B: bitvec::order::BitOrder>(
        &mut self,
        bits: &BitSlice<T, B>,
    ) -> Result<(), S::Error> {
        self.prepare(bits.len())?;
        bits.iter().by_vals().for_each(|bit| self.put(bit.into(), 1));
        Ok(())
    }

    /// Writes each of `bytes` as a field of eight bits. At a byte boundary that is one copy.
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), S::Error> {
        let is_aligned = self.position.is_multiple_of(8);
        self.sink.prepare(self.position / 8, bytes.len() + usize::from(!is_aligned))?;
        if is_aligned {
            self.sink.append(self.position / 8, bytes);
            self.position += 8 * bytes.len() as u64;
            return Ok(());
        }
        // The packer takes seven bytes beside the bits that it holds.
        for group in bytes.chunks(7) {
            let width = 8 * group.len() as u32;
            self.put(O::front(Words::<O>::new(group).at(0), width), width);
        }
        Ok(())
    }

    /// Writes zeros up to the next byte boundary, if not at one.
    pub fn align(&mut self) {
        self.put(0, (self.position.wrapping_neg() % 8) as u32);
    }

    /// Counts a last partial byte too, so that `align` cannot fail.
    #[inline]
    fn prepare(&mut self, bits: usize) -> Result<(), S::Error> {
        self.sink.prepare(self.position / 8, ((self.position % 8) as usize + bits).div_ceil(8))
    }

    #[inline]
    fn put(&mut self, value: u64, width: u32) {
        self.packer.put(value, width);
        let (bytes, len) = self.packer.take_bytes();
        if len > 0 {
            self.sink.append(self.position / 8, &bytes[..len]);
        }
        self.position += u64::from(width);
    }
}
