//! The LZW of GIF.

use super::rules::{Dialect, Ending};
use super::{dialect_codec, ending_options};
use crate::error::{Error, Result};

/// The image data of a GIF frame, without the code size byte and the sub-block lengths.
///
/// The format has no checksum and no sync marker. A `flush` passes on the whole bytes so far, but
/// the last phrase decodes only once more follows or the stream is finished.
///
/// ```
/// use huffziv::{Codec, GifLzw};
///
/// let pixels = [0, 1, 1, 1, 1, 2, 3, 3];
/// let packed = GifLzw::new(2)?.compress(&pixels)?;
/// assert_eq!(GifLzw::new(2)?.with_expected_len(8).decompress(&packed)?, pixels);
/// assert!(GifLzw::new(2)?.compress(&[4]).is_err());
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GifLzw {
    dialect: Dialect,
    ending: Ending,
}

impl GifLzw {
    /// For pixels of `min_code_size` bits: the byte that precedes the data in a GIF file.
    ///
    /// # Errors
    ///
    /// Fails unless `min_code_size` is from 1 to 11. Only 2 to 8 can be written; writing with the
    /// others fails.
    pub fn new(min_code_size: u8) -> Result<Self> {
        Error::check_setting("the GIF minimum code size", min_code_size.into(), 1, 11)?;
        Ok(Self { dialect: Dialect::Gif { min_code_size }, ending: Ending::default() })
    }

    ending_options!();
}

dialect_codec!(GifLzw);
