//! Decompressors that can start at any segment of a native frame.

use super::{AnyCodec, Choice};
use crate::codec::{Codec, Decompress};
use crate::frame::{BlockDecoder, FrameDecompressor, SegmentStart};
use alloc::boxed::Box;

pub(crate) trait Resumable: Decompress + Send + Sync {
    #[cfg(feature = "parallel")]
    fn scanner(&self) -> crate::frame::Scanner;

    /// Forgets the current stream, and reads the input from a segment on.
    fn resume_at(&mut self, start: SegmentStart);
}

impl<D: BlockDecoder + Send + Sync> Resumable for FrameDecompressor<D> {
    #[cfg(feature = "parallel")]
    fn scanner(&self) -> crate::frame::Scanner {
        self.scanner()
    }

    fn resume_at(&mut self, start: SegmentStart) {
        self.resume_at(start);
    }
}

impl AnyCodec {
    /// Its decompressor, if it is a native codec.
    pub(crate) fn resumable(&self) -> Option<Box<dyn Resumable>> {
        match &self.choice {
            Choice::Huffman(codec) => Some(Box::new(codec.decompressor())),
            Choice::Lz77(codec) => Some(Box::new(codec.decompressor())),
            Choice::LzHuff(codec) => Some(Box::new(codec.decompressor())),
            Choice::Lzw(codec) => Some(Box::new(codec.decompressor())),
            Choice::Lz78(codec) => Some(Box::new(codec.decompressor())),
            _ => None,
        }
    }
}
