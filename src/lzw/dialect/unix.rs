//! The `.Z` files of Unix `compress`.

use super::dialect_codec;
use super::rules::{Dialect, Ending};
use crate::error::{Error, Result};

/// A `.Z` file, as Unix `compress` writes it and `gzip -d` reads it.
///
/// The format has no end code and no checksum, so most truncation and much damage goes unnoticed.
/// It has no sync marker either: a `flush` passes on the whole bytes so far, but the last phrase
/// decodes only once more follows or the stream is finished.
///
/// Zeros after the last code, as `bsdtar` and tapes add them, are accepted. Nothing distinguishes them from
/// data, so each whole code of them decodes as a zero byte, as it does with gzip and `compress`.
///
/// A header with a reserved flag set is refused, as nothing says what it would mean for the data.
///
/// ```
/// use huffziv::{Codec, UnixCompress};
///
/// let packed = UnixCompress::default().compress(b"a")?;
/// assert_eq!(packed, [0x1F, 0x9D, 0x90, 0x61, 0x00]);
/// assert_eq!(UnixCompress::default().decompress(&packed)?, b"a");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnixCompress {
    dialect: Dialect,
    ending: Ending,
}

impl UnixCompress {
    /// Writes codes of up to `max_bits` bits, as `compress -b` does. The default is 16.
    ///
    /// A reader takes the width from the file. In a 9-bit file it lets the codes grow to 10 bits once
    /// the table is full, as gzip, libarchive and ncompress 4.2 do. ncompress 5.1 keeps to 9 bits
    /// under the same header, so its 9-bit files of more than 256 codes fail or decode wrongly.
    ///
    /// # Errors
    ///
    /// Fails unless `max_bits` is from 10 to 16. Programs disagree on what 9 means, so that is
    /// never written.
    pub fn with_max_bits(self, max_bits: u32) -> Result<Self> {
        Error::check_setting("the widest code", max_bits.into(), 10, 16)?;
        Ok(Self { dialect: Dialect::Unix { max_bits: max_bits as u8, block_mode: true }, ..self })
    }
}

impl Default for UnixCompress {
    fn default() -> Self {
        Self {
            dialect: Dialect::Unix { max_bits: 16, block_mode: true },
            ending: Ending::default(),
        }
    }
}

dialect_codec!(UnixCompress);
