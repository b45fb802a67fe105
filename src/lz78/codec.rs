//! The `Lz78` codec: its settings.

use super::decoder::Lz78BlockDecoder;
use super::encoder::Lz78BlockEncoder;
use crate::codec::{Codec, Frames};
use crate::cpu::Tier;
use crate::error::Result;
use crate::frame::{
    self, BlockEncoder, FrameCompressor, FrameDecompressor, SegmentLen, frame_options,
};
use crate::phrases::{Settings, WhenFull};

/// LZ78 in the native frame.
///
/// Indices widen as the dictionary grows, so small inputs stay small.
/// Any reader opens any frame, whatever settings wrote it.
///
/// ```
/// use huffziv::{Codec, Lz78, WhenFull};
///
/// let text = b"TOBEORNOTTOBEORTOBEORNOT".repeat(100);
/// let packed = Lz78::default().with_max_bits(12)?.with_policy(WhenFull::Evict).compress(&text)?;
/// assert!(packed.len() < text.len() / 3);
/// assert_eq!(Lz78::default().decompress(&packed)?, text);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lz78 {
    settings: Settings,
    segment_len: SegmentLen,
    frames: Frames,
}

impl Lz78 {
    /// Lets the dictionary grow to 2 to the power `max_bits` phrases. The default is 16.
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
        Self { settings: Settings { policy, ..self.settings }, ..self }
    }

    frame_options!();
}

impl Codec for Lz78 {
    type Compressor = FrameCompressor<Lz78BlockEncoder>;
    type Decompressor = FrameDecompressor<Lz78BlockDecoder>;

    fn compressor(&self) -> Self::Compressor {
        FrameCompressor::new(Lz78BlockEncoder::new(self.settings, Tier::detect()), self.segment_len)
    }

    fn decompressor(&self) -> Self::Decompressor {
        FrameDecompressor::new(Lz78BlockDecoder::new(Tier::detect()), self.frames)
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        frame::max_frame_len(len, Lz78BlockEncoder::BLOCK_LEN, self.segment_len)
    }
}
