//! Bit input and output, in either bit order.
//!
//! [`BitReader`] and [`BitWriter`] work on memory or on any `Read` or `Write`.
//!
//! ```
//! use huffziv::bits::{BitReader, BitWriter, Msb};
//!
//! let mut writer = BitWriter::<Msb, _>::new();
//! writer.write_bit(true)?;
//! writer.write_bits(0x2A, 10)?;
//! let bytes = writer.into_bytes();
//! assert_eq!(bytes, [0b1000_0101, 0b0100_0000]);
//!
//! let mut reader = BitReader::<Msb, _>::new(&bytes);
//! assert!(reader.read_bit()?);
//! assert_eq!(reader.read_bits(10)?, 0x2A);
//! # Ok::<(), huffziv::Error>(())
//! ```

mod buffer;
#[cfg(feature = "std")]
mod io;
mod order;
mod output;
mod reader;
mod word;
mod writer;

pub(crate) use buffer::BitBuffer;
#[cfg(feature = "std")]
pub use io::{IoSink, IoSource};
pub use order::{BitOrder, Lsb, Msb};
pub(crate) use output::BitOutput;
pub use reader::{BitReader, Source};
pub(crate) use word::{BitCursor, Packer, Words};
pub use writer::{BitWriter, Sink};

/// A string of bits, as this crate returns it: bit 0 is the first in the stream.
pub type BitString = bitvec::vec::BitVec<u8, bitvec::order::Msb0>;

/// Keeps the traits of this module closed to other crates.
mod sealed {
    pub trait Sealed {}
}

fn check_width(width: u32) -> crate::error::Result<()> {
    crate::error::Error::check_setting("the width of a bit field", width.into(), 0, 64)
}

/// Fails unless a [`BitString`] can hold `bits`. With 32-bit words, that is under 64 MiB.
pub(crate) fn check_string_len(bits: u64) -> crate::error::Result<usize> {
    let limit = (bitvec::slice::BitSlice::<u8>::MAX_BITS / 8) as u64;
    if bits.div_ceil(8) > limit {
        return Err(crate::error::Error::Limit { limit });
    }
    Ok(bits as usize)
}
