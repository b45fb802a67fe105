//! How each format is cut into pieces that can be coded apart.

use crate::any::{AnyCodec, AnyCompressor, AnyDecompressor, Choice};
use crate::codec::{Cancellation, Codec, Flush};
use crate::deflate::Pieces;
use crate::error::Result;
use crate::frame::{
    BlockDecoder, BlockEncoder, FrameCompressor, FrameDecompressor, Scanner, SegmentStart,
};
use std::boxed::Box;
use std::vec::Vec;

/// Makes one stream out of the output of several compressors.
pub(super) trait Splitter: Send + Sync {
    fn piece_len(&self) -> usize;

    /// How a piece ends if another follows it.
    fn seam(&self) -> Flush;

    /// Starts a stream, and returns what precedes its first piece.
    fn start(&mut self) -> Vec<u8>;

    /// Takes note of the leading bytes of `input` that can be coded, and returns how many they are.
    /// `position` is theirs in the raw data.
    fn admit(&mut self, input: &[u8], position: u64) -> Result<usize>;

    /// The compressor for the piece at `position`, after all that was admitted.
    fn compressor(&self, position: u64, cancellation: Cancellation) -> AnyCompressor;

    /// What follows the last piece.
    fn end(&self) -> Vec<u8>;
}

struct Native<C: Codec> {
    codec: C,
    /// It never gets data, and only answers questions.
    model: C::Compressor,
}

impl<C, E> Splitter for Native<C>
where
    C: Codec<Compressor = FrameCompressor<E>> + Send + Sync,
    E: BlockEncoder + Send + Sync + 'static,
{
    fn piece_len(&self) -> usize {
        self.model.segment_len()
    }

    fn seam(&self) -> Flush {
        Flush::None
    }

    fn start(&mut self) -> Vec<u8> {
        Vec::new()
    }

    fn admit(&mut self, input: &[u8], position: u64) -> Result<usize> {
        self.model.admit(input, position)
    }

    fn compressor(&self, position: u64, cancellation: Cancellation) -> AnyCompressor {
        AnyCompressor::new(self.codec.compressor().starting_at(position, cancellation))
    }

    fn end(&self) -> Vec<u8> {
        Vec::new()
    }
}

impl Splitter for Pieces {
    /// Each piece indexes a window of the one before, which at this length costs a few percent.
    fn piece_len(&self) -> usize {
        1 << 20
    }

    fn seam(&self) -> Flush {
        Flush::Sync
    }

    fn start(&mut self) -> Vec<u8> {
        self.header()
    }

    fn admit(&mut self, input: &[u8], _position: u64) -> Result<usize> {
        self.record(input);
        Ok(input.len())
    }

    fn compressor(&self, _position: u64, cancellation: Cancellation) -> AnyCompressor {
        AnyCompressor::new(self.next_compressor(cancellation))
    }

    fn end(&self) -> Vec<u8> {
        self.trailer()
    }
}

pub(super) fn for_writing(codec: &AnyCodec) -> Option<Box<dyn Splitter>> {
    fn native<C: Codec + Clone>(codec: &C) -> Box<Native<C>> {
        Box::new(Native { codec: codec.clone(), model: codec.compressor() })
    }
    Some(match &codec.choice {
        Choice::Huffman(codec) => native(codec),
        Choice::Lz77(codec) => native(codec),
        Choice::LzHuff(codec) => native(codec),
        Choice::Lzw(codec) => native(codec),
        Choice::Lz78(codec) => native(codec),
        Choice::Deflate(codec) => Box::new(codec.pieces()),
        Choice::PresetDeflate(codec) => Box::new(codec.pieces()),
        Choice::Zlib(codec) => Box::new(codec.pieces()),
        Choice::Gzip(codec) => Box::new(codec.pieces()),
        Choice::GifLzw(_) | Choice::TiffLzw(_) | Choice::PdfLzw(_) | Choice::UnixCompress(_) => {
            return None;
        }
    })
}

/// Reads a stream with several decompressors.
pub(super) trait Segmented: Send + Sync {
    fn scanner(&self) -> Scanner;

    /// A decompressor for the input from a segment on, or else from its start.
    fn decompressor_at(&self, start: Option<SegmentStart>) -> AnyDecompressor;
}

impl<C, D> Segmented for C
where
    C: Codec<Decompressor = FrameDecompressor<D>> + Send + Sync,
    D: BlockDecoder + Send + Sync + 'static,
{
    fn scanner(&self) -> Scanner {
        self.decompressor().scanner()
    }

    fn decompressor_at(&self, start: Option<SegmentStart>) -> AnyDecompressor {
        AnyDecompressor::new(
            start.into_iter().fold(self.decompressor(), FrameDecompressor::starting_at),
        )
    }
}

pub(super) fn for_reading(codec: &AnyCodec) -> Option<Box<dyn Segmented>> {
    match &codec.choice {
        Choice::Huffman(codec) => Some(Box::new(codec.clone())),
        Choice::Lz77(codec) => Some(Box::new(codec.clone())),
        Choice::LzHuff(codec) => Some(Box::new(codec.clone())),
        Choice::Lzw(codec) => Some(Box::new(*codec)),
        Choice::Lz78(codec) => Some(Box::new(*codec)),
        _ => None,
    }
}
