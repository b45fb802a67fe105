//! How each format is cut into pieces that can be coded apart.

use crate::any::{AnyCodec, AnyCompressor, AnyDecompressor, Choice, Resumable};
use crate::codec::{Cancellation, Codec, Flush};
use crate::deflate::Pieces;
use crate::error::Result;
use crate::frame::{BlockEncoder, FrameCompressor, Scanner, SegmentStart};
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

/// A native codec, which can read one stream with several decompressors.
pub(super) struct Segmented(AnyCodec);

impl Segmented {
    pub fn of(codec: &AnyCodec) -> Option<Self> {
        codec.resumable().map(|_| Self(codec.clone()))
    }

    fn machine(&self) -> Box<dyn Resumable> {
        self.0.resumable().expect("the codec is a native one")
    }

    pub fn scanner(&self) -> Scanner {
        self.machine().scanner()
    }

    /// A decompressor for the input from a segment on, or else from its start.
    pub fn decompressor_at(&self, start: Option<SegmentStart>) -> AnyDecompressor {
        let mut machine = self.machine();
        start.into_iter().for_each(|start| machine.resume_at(start));
        AnyDecompressor(machine)
    }
}
