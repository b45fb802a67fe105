//! Coding symbols with a codebook, with no frame around them.

use super::{Codebook, Codeword};
use crate::bits::{BitReader, BitString, BitWriter, Msb, Sink, Source, check_string_len};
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
    /// [`Error::NoCode`] for a symbol that has no code, and [`Error::Limit`] for more bits than a
    /// bit string holds, which on 32-bit targets is 64 MiB of them.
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
    /// If `bits` end inside a code, or match none.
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
    /// Also if the codebook has a symbol above 255.
    pub fn decode_bytes(&self, bits: &BitSlice<u8, Msb0>) -> Result<Vec<u8>> {
        self.require_bytes()?;
        Ok(self.decode(bits)?.into_iter().map(|symbol| symbol as u8).collect())
    }

    /// Writes the code of one symbol.
    ///
    /// # Errors
    ///
    /// If the writer fails, and [`Error::NoCode`], whose offset is then the writer's, in bytes.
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
    /// If the reader fails, or its bits end inside a code or match none.
    #[inline]
    pub fn read_symbol<S: Source>(&self, reader: &mut BitReader<Msb, S>) -> Result<u16, S::Error> {
        let longest = self.tables().longest();
        loop {
            let (bits, arrived) = reader.peek_arrived(longest.max(1).into())?;
            let unassigned = || Corruption::UnassignedCode.at(reader.position() / 8);
            let (symbol, length) = self.tables().decode(bits as u32).ok_or_else(unassigned)?;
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
