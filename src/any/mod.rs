//! Choosing a codec at run time: by name, or by the first bytes of a stream.

mod auto;
mod machines;
mod name;
#[cfg(feature = "std")]
mod resume;
mod trial;

pub use auto::Auto;
#[cfg(feature = "std")]
pub(crate) use resume::Resumable;

use crate::codec::{Codec, Compress, Decompress, Flush, Input, Progress};
use crate::deflate::{Deflate, Gzip, PresetDeflate, Zlib};
use crate::error::Result;
use crate::huffman::Huffman;
use crate::lz77::Lz77;
use crate::lz78::Lz78;
use crate::lzhuff::LzHuff;
use crate::lzw::{GifLzw, Lzw, PdfLzw, TiffLzw, UnixCompress};
use alloc::boxed::Box;
use core::fmt;

/// Any of this crate's codecs, chosen at run time.
///
/// It parses from, and prints as, `huffman`, `lz77`, `lzhuff`, `lzw`, `lz78`, `deflate`, `zlib`,
/// `gzip` or `compress`, in any letter case. Those that have levels take an optional `:level`. The
/// image and PDF dialects come only through `From`, and print as `gif`, `tiff` and `pdf`.
///
/// ```
/// use huffziv::{AnyCodec, Codec};
///
/// let codec: AnyCodec = "GZIP:9".parse()?;
/// assert_eq!(codec.to_string(), "gzip:9");
/// let packed = codec.compress(b"chosen at run time")?;
/// assert_eq!(AnyCodec::detect(&packed)?.decompress(&packed)?, b"chosen at run time");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyCodec {
    pub(crate) choice: Choice,
    /// The level was given by name, and so is printed even if it is the default.
    names_level: bool,
}

impl PartialEq for AnyCodec {
    fn eq(&self, other: &Self) -> bool {
        self.choice == other.choice
    }
}

impl Eq for AnyCodec {}

macro_rules! choices {
    ($($codec:ident),+) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub(crate) enum Choice {
            $($codec($codec)),+
        }

        $(impl From<$codec> for AnyCodec {
            fn from(codec: $codec) -> Self {
                Self { choice: Choice::$codec(codec), names_level: false }
            }
        })+

        impl Codec for AnyCodec {
            type Compressor = AnyCompressor;
            type Decompressor = AnyDecompressor;

            fn compressor(&self) -> AnyCompressor {
                match &self.choice {
                    $(Choice::$codec(codec) => AnyCompressor::new(codec.compressor())),+
                }
            }

            fn decompressor(&self) -> AnyDecompressor {
                match &self.choice {
                    $(Choice::$codec(codec) => AnyDecompressor::new(codec.decompressor())),+
                }
            }

            fn max_compressed_len(&self, len: usize) -> usize {
                match &self.choice {
                    $(Choice::$codec(codec) => codec.max_compressed_len(len)),+
                }
            }
        }
    };
}
choices!(
    Huffman,
    Lz77,
    LzHuff,
    Lzw,
    Lz78,
    GifLzw,
    TiffLzw,
    PdfLzw,
    UnixCompress,
    Deflate,
    PresetDeflate,
    Zlib,
    Gzip
);

/// The compressor of any codec.
pub struct AnyCompressor(Box<dyn Compress + Send + Sync>);

impl AnyCompressor {
    pub(crate) fn new(machine: impl Compress + Send + Sync + 'static) -> Self {
        Self(Box::new(machine))
    }
}

impl Compress for AnyCompressor {
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress> {
        self.0.compress(input, output, flush)
    }

    fn reset(&mut self) {
        self.0.reset();
    }
}

impl fmt::Debug for AnyCompressor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyCompressor").finish_non_exhaustive()
    }
}

/// The decompressor of any codec.
pub struct AnyDecompressor(pub(crate) Box<dyn Decompress + Send + Sync>);

impl AnyDecompressor {
    pub(crate) fn new(machine: impl Decompress + Send + Sync + 'static) -> Self {
        Self(Box::new(machine))
    }
}

impl Decompress for AnyDecompressor {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        self.0.decompress(input, output, end)
    }

    fn reset(&mut self) {
        self.0.reset();
    }

    fn is_lenient(&self) -> bool {
        self.0.is_lenient()
    }

    fn unused(&self) -> &[u8] {
        self.0.unused()
    }
}

impl fmt::Debug for AnyDecompressor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyDecompressor").finish_non_exhaustive()
    }
}
