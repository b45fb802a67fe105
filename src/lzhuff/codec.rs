//! The `LzHuff` codec: its settings.

use super::codes::Codes;
use super::decoder::LzHuffBlockDecoder;
use super::encoder::{LzHuffBlockEncoder, block_len};
use super::levels::params;
use crate::codec::{Codec, Frames};
use crate::cpu::Tier;
use crate::dictionary::Dictionary;
use crate::error::Result;
use crate::frame::{self, Bare, FrameCompressor, FrameDecompressor, SegmentLen, frame_options};
use crate::level::Level;
use crate::window::Preset;
use crate::window::Settings;
use alloc::sync::Arc;

/// LZ77 and Huffman coding together, in the native frame: the codec for general data.
///
/// Its output is about as small as zstd's, and decodes faster. Any reader opens any frame, whatever
/// level or window wrote it.
///
/// Arrays of numbers are coded by their *byte planes*, one for each byte of the record, where that is
/// shorter. Every level but [`Level::STORED`] finds the record length, the byte order and a transform by
/// itself, in arrays from about 1 KiB whose records have up to 64 bytes. Version 0.2.0 cannot read such
/// blocks.
///
/// ```
/// use huffziv::{Codec, Level, LzHuff};
///
/// let text = b"a rose is a rose is a rose. ".repeat(100);
/// let packed = LzHuff::new(Level::new(3)?).compress(&text)?;
/// assert!(packed.len() < 50);
/// assert_eq!(LzHuff::default().decompress(&packed)?, text);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LzHuff {
    settings: Settings,
    codes: Option<Arc<Codes>>,
    segment_len: SegmentLen,
    frames: Frames,
}

impl LzHuff {
    /// Creates the codec with this compression level.
    pub fn new(level: Level) -> Self {
        Self {
            settings: Settings::new(level, 1 << params(level).window_log),
            codes: None,
            segment_len: SegmentLen::default(),
            frames: Frames::All,
        }
    }

    /// Sets the window size, which bounds match distances. `bytes` is rounded down to a power of two.
    ///
    /// The default is from 512 KiB at level 1 to 4 MiB at level 9, and 8 MiB at `ULTRA`. A reader
    /// needs about twice the window in memory. So does a writer, which adds its tables and buffers: in all
    /// it takes up to 3 MiB at level 1 and 10 MiB at level 6, or 0.5 and 1.5 MiB with a window of 32 KiB.
    /// At `ULTRA` it takes about 140 MiB, which grows with the window.
    ///
    /// # Errors
    ///
    /// Fails unless `bytes` is from 256 bytes to 64 MiB.
    #[doc(alias("window_log", "long_distance_matching"))]
    pub fn with_window(self, bytes: usize) -> Result<Self> {
        Ok(Self { settings: self.settings.with_window(bytes)?, ..self })
    }

    /// Sets a preset dictionary, for small messages. Matches refer to it as if it came before the data.
    ///
    /// Only what lies within the window counts, so put the most useful bytes last. Frames carry its
    /// fingerprint, a CRC-32, and the reader needs the same bytes. For a trained
    /// [`Dictionary`], use [`with_trained`](Self::with_trained).
    #[must_use]
    pub fn with_dictionary(self, dictionary: &[u8]) -> Self {
        Self { settings: self.settings.with_dictionary(dictionary), codes: None, ..self }
    }

    /// Uses a trained dictionary: its content, as [`with_dictionary`](Self::with_dictionary) would, and
    /// its codes. The reader needs the same one, by this method.
    #[doc(alias = "with_prepared_dictionary")]
    #[must_use]
    pub fn with_trained(self, dictionary: &Dictionary) -> Self {
        let preset = Preset::new(dictionary.content.clone(), dictionary.fingerprint());
        Self {
            settings: self.settings.with_preset(Some(preset)),
            codes: Some(dictionary.codes.clone()),
            ..self
        }
    }

    pub(crate) fn level(&self) -> Level {
        self.settings.level
    }

    /// Writes and reads [`Bare`] messages, which have no header and no checksum.
    ///
    /// **Store which dictionary each message used**, or that it used none. Read with any other
    /// choice, it can decode to wrong bytes with no error.
    #[must_use]
    pub fn bare(self) -> Bare<Self> {
        Bare(self)
    }

    frame_options!();
}

impl Default for LzHuff {
    fn default() -> Self {
        Self::new(Level::DEFAULT)
    }
}

impl Codec for LzHuff {
    type Compressor = FrameCompressor<LzHuffBlockEncoder>;
    type Decompressor = FrameDecompressor<LzHuffBlockDecoder>;

    fn compressor(&self) -> Self::Compressor {
        FrameCompressor::new(
            LzHuffBlockEncoder::new(self.settings.clone(), self.codes.clone(), Tier::detect()),
            self.segment_len,
        )
    }

    fn decompressor(&self) -> Self::Decompressor {
        let coder = LzHuffBlockDecoder::new(
            self.settings.preset.clone(),
            self.codes.clone(),
            Tier::detect(),
        );
        FrameDecompressor::new(coder, self.frames)
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        frame::max_frame_len(len, block_len(&self.settings), self.segment_len)
    }
}
