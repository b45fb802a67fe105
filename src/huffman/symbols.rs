//! Coding symbols with a codebook, with no frame around them.

use super::{Codebook, Codeword};
use crate::bits::{
    BitOrder, BitReader, BitString, BitWriter, Lsb, Msb, Sink, Source, check_string_len,
};
use crate::error::{Corruption, Error, Result};
use alloc::vec::Vec;
use bitvec::order::Msb0;
use bitvec::slice::BitSlice;

impl Codebook {
    /// The codes of `symbols`, which are bytes or `u16`s, one after another.
    ///
    /// To store them, keep their length in bits too: the padding of a last byte would decode as symbols.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::NoCode`] for a symbol that has no code, and with [`Error::Limit`] for
    /// more bits than a bit string holds, which on 32-bit targets is 64 MiB of them.
    pub fn encode<S: Copy + Into<u16>>(&self, symbols: &[S]) -> Result<BitString> {
        let mut writer = BitWriter::<Msb, _>::new();
        for (index, &symbol) in symbols.iter().enumerate() {
            let code = self.require(symbol.into(), index as u64)?;
            writer.write_bits(code.value.into(), code.length.into())?;
        }
        let len = check_string_len(writer.position())?;
        let mut bits = BitString::from_vec(writer.into_bytes());
        bits.truncate(len);
        Ok(bits)
    }

    /// The inverse of [`encode`](Self::encode).
    ///
    /// # Errors
    ///
    /// Fails if `bits` end inside a code, or match none.
    pub fn decode(&self, bits: &BitSlice<u8, Msb0>) -> Result<Vec<u16>> {
        let mut aligned = bits.to_bitvec();
        aligned.force_align();
        aligned.set_uninitialized(false);
        let mut reader = BitReader::<Msb, _>::new(aligned.as_raw_slice());
        let mut symbols = Vec::new();
        while reader.position() < bits.len() as u64 {
            symbols.push(self.read_symbol(&mut reader)?);
        }
        if reader.position() > bits.len() as u64 {
            return Err(Error::Truncated {
                offset: bits.len().div_ceil(8) as u64,
                place: "inside a code",
            });
        }
        Ok(symbols)
    }

    /// As [`decode`](Self::decode), for a codebook of bytes.
    ///
    /// # Errors
    ///
    /// It also fails if the codebook has a symbol above 255.
    pub fn decode_bytes(&self, bits: &BitSlice<u8, Msb0>) -> Result<Vec<u8>> {
        self.require_bytes()?;
        Ok(self.decode(bits)?.into_iter().map(|symbol| symbol as u8).collect())
    }

    /// Writes the code of one symbol.
    ///
    /// # Errors
    ///
    /// Fails if the writer fails, and with [`Error::NoCode`], whose offset is then the writer's, in
    /// bytes.
    #[inline]
    pub fn write_symbol<S: Sink>(
        &self,
        symbol: impl Into<u16>,
        writer: &mut BitWriter<Msb, S>,
    ) -> Result<(), S::Error> {
        let code = self.require(symbol.into(), writer.position() / 8)?;
        writer.write_bits(code.value.into(), code.length.into())
    }

    /// Reads one symbol, by the [`tables`](Self::tables). It waits for no bit after that symbol's code.
    ///
    /// # Errors
    ///
    /// Fails if the reader fails, or its bits end inside a code or match none.
    #[inline]
    pub fn read_symbol<S: Source>(&self, reader: &mut BitReader<Msb, S>) -> Result<u16, S::Error> {
        self.read_code(reader, |bits, _| bits)
    }

    /// As [`write_symbol`](Self::write_symbol), the way that DEFLATE packs a code: its first bit
    /// goes to the lowest free place of the byte.
    ///
    /// ```
    /// use huffziv::Codebook;
    /// use huffziv::bits::{BitReader, BitWriter, Lsb};
    ///
    /// let book = Codebook::from_lengths(&[1, 2, 2])?; // The codes are 0, 10 and 11.
    /// let mut writer = BitWriter::<Lsb, _>::new();
    /// book.write_symbol_lsb(1u8, &mut writer)?;
    /// let bytes = writer.into_bytes();
    /// assert_eq!(bytes, [0b01]);
    /// assert_eq!(book.read_symbol_lsb(&mut BitReader::<Lsb, _>::new(&bytes))?, 1);
    /// # Ok::<(), huffziv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails like [`write_symbol`](Self::write_symbol).
    #[inline]
    pub fn write_symbol_lsb<S: Sink>(
        &self,
        symbol: impl Into<u16>,
        writer: &mut BitWriter<Lsb, S>,
    ) -> Result<(), S::Error> {
        let code = self.require(symbol.into(), writer.position() / 8)?;
        writer.write_bits(mirrored(code.value, code.length.into()).into(), code.length.into())
    }

    /// Reads what [`write_symbol_lsb`](Self::write_symbol_lsb) writes.
    ///
    /// # Errors
    ///
    /// Fails like [`read_symbol`](Self::read_symbol).
    #[inline]
    pub fn read_symbol_lsb<S: Source>(
        &self,
        reader: &mut BitReader<Lsb, S>,
    ) -> Result<u16, S::Error> {
        self.read_code(reader, mirrored)
    }

    /// `first_highest` puts the first bit of a field of some width in its highest place.
    #[inline]
    fn read_code<O: BitOrder, S: Source>(
        &self,
        reader: &mut BitReader<O, S>,
        first_highest: impl Fn(u32, u32) -> u32,
    ) -> Result<u16, S::Error> {
        let width = self.tables().longest().max(1).into();
        loop {
            let (bits, arrived) = reader.peek_arrived(width)?;
            let unassigned = || Corruption::UnassignedCode.at(reader.position() / 8);
            let (symbol, length) =
                self.tables().decode(first_highest(bits as u32, width)).ok_or_else(unassigned)?;
            if usize::from(length) <= arrived {
                reader.skip_bits(length.into())?;
                return Ok(symbol);
            }
            // Zeros give the shortest code that these bits can start, so this much is sure to come.
            reader.require(length.into())?;
        }
    }

    #[inline]
    pub(super) fn require(&self, symbol: u16, offset: u64) -> Result<Codeword> {
        let reason =
            "it is not in the codebook (`Histogram::reserve_unseen` gives every byte a code)";
        self.codeword(symbol).ok_or(Error::NoCode { offset, symbol, reason })
    }

    pub(super) fn require_bytes(&self) -> Result<()> {
        let last = self.lengths().len().saturating_sub(1);
        Error::check_setting("the largest symbol of a byte codebook", last as u64, 0, 255)
    }
}

/// The low `width` bits of `bits`, from 1 to 32, in the opposite order.
#[inline]
fn mirrored(bits: u32, width: u32) -> u32 {
    bits.reverse_bits() >> (32 - width)
}
