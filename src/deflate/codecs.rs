//! The three codecs: their settings.

use super::encode::{Tuning, max_deflated_len};
use super::wrap::{
    DeflateCompressor, DeflateDecompressor, Dictionary, GzipHeader, Verification, Wrapper,
};
use crate::codec::{Codec, Frames};
use crate::error::Result;
use crate::level::Level;
use alloc::sync::Arc;

/// Raw DEFLATE (RFC 1951), as inside zip files. It has no checksum; [`Zlib`] and [`Gzip`] have.
///
/// A reader stops at the end of the stream, and leaves what follows alone.
///
/// ```
/// use huffziv::{Codec, Deflate, Level};
///
/// let packed = Deflate::new(Level::BEST).compress(b"aaaaaaaaaaaaaaaaaaaa")?;
/// assert_eq!(packed.len(), 4);
/// assert_eq!(Deflate::default().decompress(&packed)?, b"aaaaaaaaaaaaaaaaaaaa");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Deflate {
    pub(crate) tuning: Tuning,
}

impl Deflate {
    /// Creates the codec with this compression level.
    pub fn new(level: Level) -> Self {
        Self { tuning: Tuning::new(level) }
    }

    /// Sets a preset dictionary, of which the last 32 KiB count.
    #[must_use]
    pub fn with_dictionary(self, dictionary: &[u8]) -> PresetDeflate {
        PresetDeflate { tuning: self.tuning, dictionary: Dictionary::new(dictionary) }
    }

    fn wrapper(&self) -> Wrapper {
        Wrapper::Raw(None)
    }
}

/// Raw DEFLATE with a preset dictionary, made by [`Deflate::with_dictionary`].
///
/// The reader needs the same bytes. Nothing in the stream names them, so others may decode to wrong
/// data with no error; [`Zlib`] checks.
///
/// ```
/// use huffziv::{Codec, Deflate};
///
/// let codec = Deflate::default().with_dictionary(b"Accept-Encoding: gzip");
/// let packed = codec.compress(b"Accept-Encoding: br")?;
/// assert!(packed.len() < 8);
/// assert_eq!(codec.decompress(&packed)?, b"Accept-Encoding: br");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[doc(alias("set_dictionary", "deflateSetDictionary"))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PresetDeflate {
    pub(crate) tuning: Tuning,
    dictionary: Dictionary,
}

impl PresetDeflate {
    fn wrapper(&self) -> Wrapper {
        Wrapper::Raw(Some(self.dictionary.clone()))
    }
}

/// zlib (RFC 1950): DEFLATE with an Adler-32, as inside PNG and PDF files.
///
/// A reader stops at the end of the stream, and leaves what follows alone. The checksum comes last,
/// so data is known to be intact only once the reader has reached the end.
///
/// ```
/// use huffziv::{Codec, Zlib};
///
/// let codec = Zlib::default().with_dictionary(b"Content-Type: text/plain");
/// let packed = codec.compress(b"Content-Type: text/html")?;
/// assert_eq!(codec.decompress(&packed)?, b"Content-Type: text/html");
/// assert!(Zlib::default().decompress(&packed).is_err());
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Zlib {
    pub(crate) tuning: Tuning,
    dictionary: Option<Dictionary>,
    verification: Verification,
}

impl Zlib {
    /// Creates the codec with this compression level.
    pub fn new(level: Level) -> Self {
        Self { tuning: Tuning::new(level), ..Self::default() }
    }

    /// Sets a preset dictionary, of which the last 32 KiB count. The reader needs the same bytes.
    #[must_use]
    pub fn with_dictionary(self, dictionary: &[u8]) -> Self {
        Self { dictionary: Some(Dictionary::new(dictionary)), ..self }
    }

    /// Reads without computing or comparing the Adler-32, as PNG and PDF readers do. Damage may then
    /// give wrong bytes with no error. A stream with no trailer is still truncated, after its data.
    #[must_use]
    pub fn ignore_checksum(self) -> Self {
        Self { verification: Verification::Skipped, ..self }
    }

    fn wrapper(&self) -> Wrapper {
        Wrapper::Zlib(self.dictionary.clone())
    }
}

/// gzip (RFC 1952): DEFLATE with a header and a CRC-32, as in `.gz` files.
///
/// A reader takes members that follow one another as one stream, as the `gzip` program does, and
/// accepts zeros after any of them. The checksum comes last, so data is known to be intact only once
/// the reader has reached the end.
///
/// ```
/// use huffziv::{Codec, Gzip};
///
/// let codec = Gzip::default();
/// let file = [codec.compress(b"first, ")?, codec.compress(b"second")?].concat();
/// assert_eq!(codec.decompress(&file)?, b"first, second");
/// assert_eq!(codec.single_member().decompress(&file)?, b"first, ");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gzip {
    pub(crate) tuning: Tuning,
    header: Option<Arc<GzipHeader>>,
    members: Frames,
    lenient: bool,
    verification: Verification,
}

impl Gzip {
    /// Creates the codec with this compression level.
    pub fn new(level: Level) -> Self {
        Self { tuning: Tuning::new(level), ..Self::default() }
    }

    /// Writes these header fields.
    ///
    /// # Errors
    ///
    /// Fails if a field is longer than [`GzipHeader::MAX_FIELD_LEN`], or the name or comment has a
    /// zero byte.
    pub fn with_header(self, header: GzipHeader) -> Result<Self> {
        header.validate()?;
        Ok(Self { header: Some(Arc::new(header)), ..self })
    }

    /// Stops reading after one member, and leaves what follows it alone.
    #[must_use]
    pub fn single_member(self) -> Self {
        Self { members: Frames::One, ..self }
    }

    /// Ignores other bytes after the last member. By default they are an error, after the data,
    /// since they may be a member whose start is damaged.
    ///
    /// `into_parts` returns them. Of zeros before them, which are padding, it keeps the last 64 KiB.
    #[must_use]
    pub fn lenient(self) -> Self {
        Self { lenient: true, ..self }
    }

    /// As [`Zlib::ignore_checksum`], for the CRC-32 and the length in each member's trailer.
    #[must_use]
    pub fn ignore_checksum(self) -> Self {
        Self { verification: Verification::Skipped, ..self }
    }

    fn wrapper(&self) -> Wrapper {
        Wrapper::Gzip { header: self.header.clone(), members: self.members, lenient: self.lenient }
    }
}

macro_rules! deflate_codec {
    ($($type:ty: $verification:expr;)+) => {$(
        impl $type {
            /// Sets the window size to `bytes`, rounded down to a power of two, for readers
            /// that keep no more. A zlib header says so. This crate's readers take any window.
            ///
            /// # Errors
            ///
            /// Fails unless `bytes` is from 256 bytes to 32 KiB, the default.
            pub fn with_window(mut self, bytes: usize) -> Result<Self> {
                self.tuning = self.tuning.with_window(bytes)?;
                Ok(self)
            }

            #[cfg(feature = "parallel")]
            pub(crate) fn pieces(&self) -> super::Pieces {
                super::Pieces::new(self.wrapper(), self.tuning)
            }
        }

        impl Codec for $type {
            type Compressor = DeflateCompressor;
            type Decompressor = DeflateDecompressor;

            fn compressor(&self) -> DeflateCompressor {
                DeflateCompressor::new(self.wrapper(), self.tuning)
            }

            fn decompressor(&self) -> DeflateDecompressor {
                let verification: fn(&Self) -> Verification = $verification;
                DeflateDecompressor::new(self.wrapper(), verification(self))
            }

            fn max_compressed_len(&self, len: usize) -> usize {
                max_deflated_len(len).saturating_add(self.wrapper().overhead())
            }
        }
    )+};
}
deflate_codec! {
    Deflate: |_| Verification::Full;
    PresetDeflate: |_| Verification::Full;
    Zlib: |codec| codec.verification;
    Gzip: |codec| codec.verification;
}
