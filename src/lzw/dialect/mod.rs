//! The LZW of other formats: codes of whole widths, with no frame and no checksum.

mod compressor;
mod decompressor;
mod gif;
mod reader;
mod rules;
mod tiff;
mod unix;

pub use gif::GifLzw;
pub use tiff::{PdfLzw, TiffLzw};
pub use unix::UnixCompress;

/// Implements `Codec` for a type that has the fields `dialect` and `ending`.
macro_rules! dialect_codec {
    ($type:ty) => {
        impl $crate::codec::Codec for $type {
            type Compressor = super::compressor::DialectCompressor;
            type Decompressor = super::decompressor::DialectDecompressor;

            fn compressor(&self) -> Self::Compressor {
                Self::Compressor::new(self.dialect)
            }

            fn decompressor(&self) -> Self::Decompressor {
                Self::Decompressor::new(self.dialect, self.ending)
            }

            fn max_compressed_len(&self, len: usize) -> usize {
                self.dialect.max_compressed_len(len)
            }
        }
    };
}
use dialect_codec;

/// The reading options of the dialects that have an end code.
macro_rules! ending_options {
    () => {
        /// Accepts a stream that has no end code, as many writers leave it out.
        ///
        /// That looks the same as truncation, so by default it is an error, after all the data.
        /// Codes of under 8 bits fit in the last byte's padding, which then adds stray bytes;
        /// [`with_expected_len`](Self::with_expected_len) avoids that.
        #[must_use]
        pub fn lenient(self) -> Self {
            Self { ending: Ending { lenient: true, ..self.ending }, ..self }
        }

        /// Stops reading after `len` bytes, without looking at the next code. Fewer are an error.
        ///
        /// Use it when the size is known, as for images: it also reads streams whose end code is
        /// missing or malformed. It has no effect on writing.
        #[must_use]
        pub fn with_expected_len(self, len: u64) -> Self {
            Self { ending: Ending { expected_len: Some(len), ..self.ending }, ..self }
        }
    };
}
use ending_options;
