//! The `Lz77` codec: its settings.

use super::block::{Lz77BlockDecoder, Lz77BlockEncoder};
use super::levels::params;
use crate::codec::{Codec, Frames};
use crate::cpu::Tier;
use crate::error::Result;
use crate::frame::{
    self, Bare, BlockEncoder, FrameCompressor, FrameDecompressor, SegmentLen, frame_options,
};
use crate::level::Level;
use crate::window::Settings;

/// LZ77 with no entropy coding, in the native frame: the codec for when decoding speed matters most.
///
/// It replaces repeated strings with references to earlier ones. Any reader opens any frame,
/// whatever level or window wrote it.
///
/// ```
/// use huffziv::{Codec, Level, Lz77};
///
/// let text = b"a rose is a rose is a rose. ".repeat(100);
/// let packed = Lz77::new(Level::BEST).with_window(1 << 16)?.compress(&text)?;
/// assert!(packed.len() < 60);
/// assert_eq!(Lz77::default().decompress(&packed)?, text);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lz77 {
    settings: Settings,
    segment_len: SegmentLen,
    frames: Frames,
}

impl Lz77 {
    /// Creates the codec with this compression level.
    pub fn new(level: Level) -> Self {
        Self {
            settings: Settings::new(level, 1 << params(level).window_log),
            segment_len: SegmentLen::default(),
            frames: Frames::All,
        }
    }

    /// Sets the window size, which bounds match distances. `bytes` is rounded down to a power of two.
    ///
    /// The default is from 64 KiB at level 1 to 256 KiB from level 3. Past 1 MiB, a reader needs about
    /// twice the window in memory. So does a writer, which adds up to 35 MiB of tables and buffers. Its hash
    /// chains take four times the window on top of that from level 6, and its tree eight times at `ULTRA`.
    ///
    /// # Errors
    ///
    /// Fails unless `bytes` is from 256 bytes to 64 MiB.
    pub fn with_window(self, bytes: usize) -> Result<Self> {
        Ok(Self { settings: self.settings.with_window(bytes)?, ..self })
    }

    /// Sets a preset dictionary, for small messages. Matches refer to it as if it came before the data.
    ///
    /// Only what lies within the window counts, so put the most useful bytes last. Frames carry its
    /// fingerprint, a CRC-32, and the reader needs the same bytes.
    ///
    /// ```
    /// use huffziv::{Codec, Lz77};
    ///
    /// let codec = Lz77::default().with_dictionary(br#"{"status":"delivered","carrier":"pigeon"}"#);
    /// let message = br#"{"status":"delivered","carrier":"pigeon","id":7}"#;
    /// let packed = codec.compress(message)?;
    /// assert!(packed.len() < message.len());
    /// assert_eq!(codec.decompress(&packed)?, message);
    /// assert!(Lz77::default().decompress(&packed).is_err());
    /// # Ok::<(), huffziv::Error>(())
    /// ```
    #[must_use]
    pub fn with_dictionary(self, dictionary: &[u8]) -> Self {
        Self { settings: self.settings.with_dictionary(dictionary), ..self }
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

impl Default for Lz77 {
    fn default() -> Self {
        Self::new(Level::DEFAULT)
    }
}

impl Codec for Lz77 {
    type Compressor = FrameCompressor<Lz77BlockEncoder>;
    type Decompressor = FrameDecompressor<Lz77BlockDecoder>;

    fn compressor(&self) -> Self::Compressor {
        FrameCompressor::new(
            Lz77BlockEncoder::new(self.settings.clone(), Tier::detect()),
            self.segment_len,
        )
    }

    fn decompressor(&self) -> Self::Decompressor {
        FrameDecompressor::new(
            Lz77BlockDecoder::new(self.settings.preset.clone(), Tier::detect()),
            self.frames,
        )
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        frame::max_frame_len(len, Lz77BlockEncoder::BLOCK_LEN, self.segment_len)
    }
}
