//! The scalar half of the vector packers: storing each stream's word.
//!
//! Plain stores do that as quickly as a scatter instruction on some CPUs, and far more quickly on
//! the others.

use super::super::pack::{WIDE_SCRATCH_LEN, WIDE_STRIDE};
use super::super::{BATCH, BLOCK_LEN, MAX_STREAMS, Positions};
use crate::cpu::{Preload, prefetch_far};

/// Streams count their bits in 16-bit lanes.
const _: () = assert!(WIDE_STRIDE * 8 <= u16::MAX as usize);

pub(super) type Batch = [[u8; MAX_STREAMS]; BATCH];
pub(super) type Scratch = [u8; WIDE_SCRATCH_LEN];

/// The streams that one register of 16-bit lanes stands for. Interleaving two registers of bytes
/// takes eight of every 16 streams: the first eight for one result, and the others for the second.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    pub first_stream: usize,
}

impl Lanes {
    #[inline(always)]
    fn stream(self, lane: usize) -> usize {
        self.first_stream + lane / 8 * 16 + lane % 8
    }

    /// Stores eight bytes to each stream, at its byte offset. `words[j]` has those of lanes `2j` and
    /// `2j + 1` of each eight.
    #[inline(always)]
    pub fn store<const N: usize>(
        self,
        words: &[[u8; N]; 4],
        offsets: &[u8; N],
        scratch: &mut Scratch,
    ) {
        // Otherwise each value would be pulled from its register, which is slower than loading it.
        let (words, offsets) = core::hint::black_box((words, offsets));
        for (lane, &offset) in offsets.as_chunks().0.iter().enumerate() {
            let word: [u8; 8] = words[lane % 8 / 2].as_chunks().0[lane / 8 * 2 + lane % 2];
            let offset = usize::from(u16::from_le_bytes(offset)) % WIDE_STRIDE.next_power_of_two();
            let start = self.stream(lane) * WIDE_STRIDE + offset;
            scratch[start..start + 8].copy_from_slice(&word);
        }
    }

    /// Moves each stream's position on by its count of `written` bits.
    #[inline(always)]
    pub fn advance(self, written: &[u8], positions: &mut Positions) {
        for (lane, &bits) in written.as_chunks().0.iter().enumerate() {
            positions[self.stream(lane)] += usize::from(u16::from_le_bytes(bits));
        }
    }
}

/// Asks for the same batch of the next block, which most often follows this one in memory, and for
/// about as much of the `destination` as batch number `index` will fill.
#[inline(always)]
pub(super) fn prefetch_for_batch(batch: &Batch, index: usize, destination: Preload) {
    const LINES: usize = BATCH - 1;
    (0..BATCH).for_each(|row| prefetch_far(batch, BLOCK_LEN / MAX_STREAMS + row));
    (0..LINES).for_each(|line| destination.fetch_far((index * LINES + line) * 64));
}
