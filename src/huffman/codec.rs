//! The `Huffman` codec: its settings.

use super::Codebook;
use super::block::{HuffmanBlockDecoder, HuffmanBlockEncoder, Trained};
use crate::codec::{Codec, Frames};
use crate::cpu::Tier;
use crate::error::Result;
use crate::frame::{
    self, Bare, BlockEncoder, FrameCompressor, FrameDecompressor, SegmentLen, frame_options,
};
use alloc::sync::Arc;

/// Canonical Huffman coding of bytes, in the native frame.
///
/// It gains where some byte values are more common than others, and does not look for repeated
/// strings. By default each block of 64 KiB carries a codebook of its own, so any stream is coded in
/// one pass and in under 1 MiB of memory.
///
/// ```
/// use huffziv::{Codec, Huffman};
///
/// let samples: Vec<u8> = (0..10_000u32).map(|n| n.count_ones() as u8).collect();
/// let packed = Huffman::default().compress(&samples)?;
/// assert!(packed.len() < 4_000);
/// assert_eq!(Huffman::default().decompress(&packed)?, samples);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Huffman {
    trained: Option<Arc<Trained>>,
    segment_len: SegmentLen,
    frames: Frames,
}

impl Huffman {
    /// Uses the fixed code `book`, trained beforehand and stored separately, for many small messages.
    ///
    /// Frames carry only its [fingerprint](Codebook::fingerprint), so the reader needs the same
    /// book. Writing a byte that it has no code for is an error; see
    /// [`Histogram::reserve_unseen`](super::Histogram::reserve_unseen). A book with codes longer
    /// than [`Codebook::FAST_LENGTH`] works, at a fraction of the speed.
    ///
    /// ```
    /// use huffziv::{Codebook, Codec, Error, Histogram, Huffman};
    ///
    /// let mut histogram = Histogram::of(&b"temperature=21.5;humidity=40;".repeat(100));
    /// histogram.reserve_unseen();
    /// let codec = Huffman::with_codebook(Codebook::from_histogram(&histogram))?;
    ///
    /// let packed = codec.compress(b"temperature=19.0;humidity=55;")?;
    /// assert_eq!(codec.decompress(&packed)?, b"temperature=19.0;humidity=55;");
    /// let without = Huffman::default().decompress(&packed);
    /// assert!(matches!(without, Err(Error::MissingDictionary { .. })));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the book has a symbol above 255.
    pub fn with_codebook(book: Codebook) -> Result<Self> {
        book.require_bytes()?;
        Ok(Self {
            trained: Some(Arc::new(Trained::new(book))),
            segment_len: SegmentLen::default(),
            frames: Frames::All,
        })
    }

    /// Writes and reads [`Bare`] messages, which have no header and no checksum.
    ///
    /// **Store which codebook each message used**, or that it used none. Read with any other
    /// choice, it can decode to wrong bytes with no error.
    #[must_use]
    pub fn bare(self) -> Bare<Self> {
        Bare(self)
    }

    frame_options!();
}

impl Codec for Huffman {
    type Compressor = FrameCompressor<HuffmanBlockEncoder>;
    type Decompressor = FrameDecompressor<HuffmanBlockDecoder>;

    fn compressor(&self) -> Self::Compressor {
        FrameCompressor::new(
            HuffmanBlockEncoder::new(self.trained.clone(), Tier::detect()),
            self.segment_len,
        )
    }

    fn decompressor(&self) -> Self::Decompressor {
        FrameDecompressor::new(
            HuffmanBlockDecoder::new(self.trained.clone(), Tier::detect()),
            self.frames,
        )
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        frame::max_frame_len(len, HuffmanBlockEncoder::BLOCK_LEN, self.segment_len)
    }
}
