//! Sequences are worked out a batch at a time, so that the loop that copies has nothing else to do.

use super::fields::REPEATS;

/// The most sequences in a batch. A multiple of every vector's length.
pub(super) const BATCH_LEN: usize = 256;

/// What a repeat of a sequence before the block's first gives. It is beyond every window.
pub(super) const NO_DISTANCE: u32 = u32::MAX;

#[repr(align(64))]
pub(super) struct Batch {
    /// The [`REPEATS`] distances before the batch, and then its own.
    pub distances: [u32; REPEATS + BATCH_LEN],
    /// The length codes of the literal counts.
    pub counts: [u8; BATCH_LEN],
    /// The length codes of the match lengths.
    pub lengths: [u8; BATCH_LEN],
    pub len: usize,
}

impl Batch {
    pub const EMPTY: Self = Self {
        distances: [NO_DISTANCE; REPEATS + BATCH_LEN],
        counts: [0; BATCH_LEN],
        lengths: [0; BATCH_LEN],
        len: 0,
    };

    /// Makes it the batch before a block's first.
    #[inline]
    pub fn clear(&mut self) {
        self.distances[..REPEATS].fill(NO_DISTANCE);
        self.len = 0;
    }
}

/// What is left of a block's arrays. Each slice goes on after its array, with [`OVERREAD`] zeros.
pub(super) struct Arrays<'a> {
    pub tokens: &'a [u8],
    /// The length codes of escaped literal counts and of escaped match lengths.
    pub long: [&'a [u8]; 2],
    pub distance_codes: &'a [u8],
    pub payload: &'a [u8],
    /// The next of the distance bits in the payload. It may lie past the end.
    pub bit: usize,
}

/// How many bytes vector code may read after an array.
pub(super) const OVERREAD: usize = 32;
