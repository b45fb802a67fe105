//! The `Lzw` codec: its settings.

use super::block::{LzwBlockDecoder, LzwBlockEncoder};
use crate::codec::{Codec, Frames};
use crate::cpu::Tier;
use crate::error::Result;
use crate::frame::{
    self, BlockEncoder, FrameCompressor, FrameDecompressor, SegmentLen, frame_options,
};
use crate::phrases::{Settings, WhenFull};

/// LZW in the native frame.
///
/// Codes start at nine bits or less and widen as the dictionary grows, so small inputs stay small.
/// Any reader opens any frame, whatever settings wrote it.
///
/// ```
/// use huffziv::{Codec, Lzw, WhenFull};
///
/// let text = b"TOBEORNOTTOBEORTOBEORNOT".repeat(100);
/// let packed = Lzw::default().with_max_bits(12)?.with_policy(WhenFull::Reset).compress(&text)?;
/// assert!(packed.len() < text.len() / 4);
/// assert_eq!(Lzw::default().decompress(&packed)?, text);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lzw {
    settings: Settings,
    segment_len: SegmentLen,
    frames: Frames,
}

impl Lzw {
    /// Lets the dictionary grow to 2 to the power `max_bits` codes. The default is 16.
    ///
    /// A larger dictionary compresses long inputs better, and is slower. Each extra bit doubles the
    /// memory that a long stream needs.
    ///
    /// # Errors
    ///
    /// Fails unless `max_bits` is from 9 to 24.
    pub fn with_max_bits(self, max_bits: u32) -> Result<Self> {
        Ok(Self { settings: self.settings.with_max_bits(max_bits)?, ..self })
    }

    /// Chooses what happens when the dictionary is full.
    #[must_use]
    pub fn with_policy(self, policy: WhenFull) -> Self {
        let policy = if policy == WhenFull::Evict { WhenFull::Adaptive } else { policy };
        Self { settings: Settings { policy, ..self.settings }, ..self }
    }

    frame_options!();
}

impl Codec for Lzw {
    type Compressor = FrameCompressor<LzwBlockEncoder>;
    type Decompressor = FrameDecompressor<LzwBlockDecoder>;

    fn compressor(&self) -> Self::Compressor {
        FrameCompressor::new(LzwBlockEncoder::new(self.settings, Tier::detect()), self.segment_len)
    }

    fn decompressor(&self) -> Self::Decompressor {
        FrameDecompressor::new(LzwBlockDecoder::new(Tier::detect()), self.frames)
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        frame::max_frame_len(len, LzwBlockEncoder::BLOCK_LEN, self.segment_len)
    }
}
