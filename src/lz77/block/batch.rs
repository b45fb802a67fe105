//! Records are unpacked a batch at a time, so that the loop that copies has nothing else to do.

use super::layout::Fields;
use crate::copy::CHUNK;

/// The most records in a batch: a multiple of eight, so that each batch starts on a whole byte.
pub(super) const BATCH_LEN: usize = 256;

/// Marks the distance of a sequence that is not short. It then exceeds every position.
pub(super) const NOT_SHORT: u32 = 1 << 31;

/// The fields of some records, with room for a vector after the last.
///
/// A sequence is *short* if it has no escape, is within the [`short_limits`], and its match does not
/// overlap itself. The unsafe copy loop relies on all others being marked.
#[repr(align(32))]
pub(super) struct Batch {
    /// In the low half the literal count, and in the high the match length with the block's shortest added.
    pub lengths: [u32; BATCH_LEN + 8],
    /// The entry after the last record is marked too.
    pub distances: [u32; BATCH_LEN + 8],
}

/// Smaller literal counts and match lengths are no escapes, and take one chunk. In a block with a
/// wide length field, a match may take two.
pub(super) fn short_limits(fields: Fields) -> (u32, u32) {
    let match_chunks = if fields.length_bits > 5 { 2 } else { 1 };
    (
        fields.literal_escape().min(CHUNK + 1) as u32,
        (fields.min_match + fields.length_escape()).min(match_chunks * CHUNK + 1) as u32,
    )
}

/// The literal count and the match length in an entry of [`Batch::lengths`].
#[inline(always)]
pub(super) fn split_lengths(lengths: u32) -> [usize; 2] {
    [lengths as u16 as usize, (lengths >> 16) as usize]
}

impl Batch {
    pub const EMPTY: Self =
        Self { lengths: [0; BATCH_LEN + 8], distances: [NOT_SHORT; BATCH_LEN + 8] };
}
