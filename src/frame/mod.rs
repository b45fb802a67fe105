//! The native container: a header, then checksummed blocks that are grouped into segments.
//!
//! It is generic over a block coder and knows no algorithm. `docs/format.md` gives the bytes.

mod bare;
mod block;
mod coder;
mod compressor;
mod decompressor;
mod header;
mod history;
mod reader;
#[cfg(feature = "std")]
mod scan;
mod segment_len;

pub use bare::Bare;
pub(crate) use coder::{BlockDecoder, BlockEncoder, Coded, Fault, RawBlock, is_run};
pub use compressor::FrameCompressor;
pub use decompressor::FrameDecompressor;
pub(crate) use header::Header;
#[cfg(feature = "parallel")]
pub(crate) use scan::Found;
#[cfg(feature = "std")]
pub(crate) use scan::{Ahead, MAX_HEADER_LEN, Part, Scanner, SegmentStart};
pub(crate) use segment_len::{SegmentLen, frame_options};

/// The most bytes that a frame of `len` raw bytes takes, in blocks of `block_len` with no flush.
pub(crate) fn max_frame_len(len: usize, block_len: usize, segment_len: SegmentLen) -> usize {
    let blocks = len / segment_len.limit(block_len) + 1;
    // A block that coding does not shrink is stored.
    len.saturating_add(header::MAX_LEN + blocks * block::MAX_STORED_HEADER_LEN)
}
