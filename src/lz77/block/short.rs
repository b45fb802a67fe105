//! The decoder's inner loop, for short sequences: one copy of fixed size for the literals, and one
//! for the match.
#![allow(unsafe_code)]

use super::batch::{BATCH_LEN, Batch, NOT_SHORT, split_lengths};
use crate::copy::CHUNK;

/// How far decoding has come.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    /// The next sequence of the batch.
    pub index: usize,
    /// The next literal in the payload.
    pub literal: usize,
    /// The next byte of the data.
    pub position: usize,
}

/// Decodes sequences until one is not short or not valid, or the end of something is near.
#[inline(always)]
pub(super) fn copy_short_sequences<const LITERAL_CHUNK: usize, const MATCH_CHUNK: usize>(
    batch: &Batch,
    at: &mut Cursor,
    payload: &[u8],
    data: &mut [u8],
) {
    const { assert!(LITERAL_CHUNK <= CHUNK && MATCH_CHUNK <= 2 * CHUNK) };
    assert!(
        at.index <= BATCH_LEN && batch.distances[BATCH_LEN] == NOT_SHORT && data.len() < 1 << 30
    );
    // Literals advance no faster than the position, so one limit serves both.
    let spare_literals = payload.len().saturating_sub(CHUNK).saturating_sub(at.literal);
    let limit = data.len().saturating_sub(3 * CHUNK).min(at.position + spare_literals);
    let (source, target) = (payload.as_ptr(), data.as_mut_ptr());
    while at.position < limit {
        // SAFETY: the index stops at `BATCH_LEN`, whose entry is marked, as asserted above. A marked
        // distance exceeds the length of the data, so the subtraction below ends the loop.
        let ([literals, length], distance) = unsafe {
            (
                split_lengths(*batch.lengths.get_unchecked(at.index)),
                *batch.distances.get_unchecked(at.index),
            )
        };

        let start = at.position + literals;
        let Some(earlier) = start.checked_sub(distance as usize) else { return };
        // SAFETY: `limit` leaves a chunk of the payload and three chunks of the data. The sequence is
        // not marked, so by the rule of `Batch` it has at most one chunk of literals and two of match.
        // `earlier` is not after `start`.
        unsafe {
            copy::<LITERAL_CHUNK>(source.add(at.literal), target.add(at.position));
            copy::<MATCH_CHUNK>(target.add(earlier), target.add(start));
        }
        *at = Cursor {
            index: at.index + 1,
            literal: at.literal + literals,
            position: start + length,
        };
    }
}

/// # Safety
///
/// `N` bytes must be readable at `from` and writable at `to`. They may overlap.
#[inline(always)]
unsafe fn copy<const N: usize>(from: *const u8, to: *mut u8) {
    // SAFETY: the caller vouches for both ranges, and a byte array needs no alignment.
    unsafe { to.cast::<[u8; N]>().write(from.cast::<[u8; N]>().read()) }
}
