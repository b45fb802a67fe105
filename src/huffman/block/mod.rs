//! The Huffman block coder.
//!
//! One bit stream is bound by latency: a code's position is known only once the one before is
//! decoded. So a block's bytes are dealt round-robin to as many as 64 streams, and *row* `r` is the
//! `r`-th symbol of each. Scalar code keeps eight streams in flight, and vector code all 64. Codes have
//! at most 11 bits, so that one unaligned 64-bit load holds five of them.

mod array;
mod census;
mod code;
mod decoder;
mod encoder;
mod layout;
mod length_table;
mod pack;
mod streams;
#[cfg(test)]
mod tests;
mod unpack;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86/mod.rs")]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    path = "neon/mod.rs"
)]
mod vector;

pub(crate) use array::{ARRAY_SLACK, ArrayReader, ArrayWriter, ReadCode, WrittenCode};
pub(crate) use code::Trained;
pub use decoder::HuffmanBlockDecoder;
pub use encoder::HuffmanBlockEncoder;

/// The longest code of a block's own codebook, and of the fast paths.
pub(super) const FAST_LEN: usize = 11;
/// How many codes are read or written per 64-bit word.
const BATCH: usize = 5;
const _: () = assert!(BATCH * FAST_LEN + 7 < 64);

/// Short enough to follow drifting statistics; long enough to repay building a code.
const BLOCK_LEN: usize = 64 << 10;
const MAX_STREAMS: usize = 64;
/// The scalar loops finish this many bytes of a block before they go on, so that those stay
/// in the first-level cache while each stream takes its turn.
const TILE_LEN: usize = 40 * BATCH * MAX_STREAMS;

/// A bit position for each stream.
type Positions = [usize; MAX_STREAMS];
