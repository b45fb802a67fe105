//! The LZW of TIFF, and of PDF, which took it over.

use super::rules::{Dialect, Ending};
use super::{dialect_codec, ending_options};

/// One LZW strip or tile of a TIFF file. Predictors are the caller's to apply.
///
/// It also reads the old style, with the bits reversed, and detects that by the first two bytes: a zero
/// and then an odd one. A strip that lacks its leading clear code can be mistaken for it.
///
/// The format has no checksum and no sync marker. A `flush` passes on the whole bytes so far, but
/// the last phrase decodes only once more follows or the stream is finished.
///
/// ```
/// use huffziv::{Codec, TiffLzw};
///
/// let row = [200; 640];
/// let strip = TiffLzw::default().compress(&row)?;
/// assert_eq!(TiffLzw::default().with_expected_len(640).decompress(&strip)?, row);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TiffLzw {
    dialect: Dialect,
    ending: Ending,
}

impl TiffLzw {
    ending_options!();
}

impl Default for TiffLzw {
    fn default() -> Self {
        Self { dialect: Dialect::Tiff, ending: Ending::default() }
    }
}

dialect_codec!(TiffLzw);

/// A PDF stream with the `LZWDecode` filter. Predictors are the caller's to apply.
///
/// As for [`TiffLzw`], there is no checksum, and a `flush` holds the last phrase back.
///
/// ```
/// use huffziv::{Codec, PdfLzw};
///
/// let stream = [0x80, 0x0B, 0x60, 0x50, 0x22, 0x0C, 0x0C, 0x85, 0x01];
/// assert_eq!(PdfLzw::default().decompress(&stream)?, b"-----A---B");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PdfLzw {
    dialect: Dialect,
    ending: Ending,
}

impl PdfLzw {
    /// The stream's `EarlyChange` parameter: whether codes widen one step early. By default they do.
    #[must_use]
    pub fn with_early_change(self, early_change: bool) -> Self {
        Self { dialect: Dialect::Pdf { early_change }, ..self }
    }

    ending_options!();
}

impl Default for PdfLzw {
    fn default() -> Self {
        Self { dialect: Dialect::Pdf { early_change: true }, ending: Ending::default() }
    }
}

dialect_codec!(PdfLzw);
