//! The decoder's inner loop, for valid sequences with no wide length, away from the end.
//!
//! Most take one copy of fixed size for the literals and one for the match. Both overshoot: a branch
//! on the exact length would cost more than the spare bytes, which later output overwrites.
#![allow(unsafe_code)]

use super::batch::{BATCH_LEN, Batch};
use super::fields::{FIRST_WIDE, REPEATS};
use crate::copy::{CHUNK, Match, copy, copy_chunks, copy_match};
use crate::cpu::{Register, prefetch_at, rarely};

/// Few runs of literals are longer.
const LITERAL_CHUNK: usize = 16;
/// For each length of a run, a mask of that many bytes.
const RUN_MASKS: [[u8; LITERAL_CHUNK]; LITERAL_CHUNK + 1] = {
    let (mut masks, mut run) = ([[u8::MAX; LITERAL_CHUNK]; LITERAL_CHUNK + 1], 0);
    while run < LITERAL_CHUNK {
        masks[run] = ((1u128 << (8 * run)) - 1).to_le_bytes();
        run += 1;
    }
    masks
};
/// A chunk is read a register at a time. Read whole, it would wait for its store on the stack.
const REGISTERS: usize = CHUNK / size_of::<Register>();

/// How far decoding has come.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    /// The next sequence of the batch.
    pub index: usize,
    /// The next literal.
    pub literal: usize,
    /// The next byte of the data.
    pub position: usize,
}

/// Decodes sequences until one needs the plain version. It does not know the window or the number
/// of literals: `literals` must be padded to as many as could fill the data.
#[inline(always)]
pub(super) fn copy_sequences<const DIFFERENCES: bool>(
    batch: &Batch,
    at: Cursor,
    literals: &[u8],
    data: &mut [u8],
) -> Cursor {
    // Literals advance no faster than the position, so one limit serves both.
    assert!(at.position <= data.len() && at.literal + (data.len() - at.position) <= literals.len());
    let (first, count) = (data.as_mut_ptr(), batch.len.min(BATCH_LEN));
    let Some(limit) = data.len().checked_sub(CHUNK) else { return at };
    let (mut index, mut position) = (at.index, at.position);
    let mut literal = literals.as_ptr().wrapping_add(at.literal);
    while index < count {
        let (run, length) = (usize::from(batch.counts[index]), usize::from(batch.lengths[index]));
        let distance = batch.distances[REPEATS + index] as usize;
        let (start, end) = (position + run, position + run + length);
        if end > limit || distance > start {
            break;
        }
        // SAFETY: the data goes on for a chunk after `end`, and by the assertion so do the literals
        // after this run. Each copy starts no later than the end of its run or match, and moves a chunk
        // at most. No source starts before the data, as its distance is at most its target's position.
        // The slice for `copy_match` ends a chunk after `end`, and no other reference to the data is in use.
        unsafe {
            let target = first.add(position);
            prefetch_at(target.wrapping_add(1024));
            let mut sums = [0; LITERAL_CHUNK];
            if DIFFERENCES {
                let previous = batch.distances[REPEATS - 1 + index] as usize;
                if previous > position || run > LITERAL_CHUNK.min(previous) {
                    break;
                }
                let added = literal.cast::<[u8; LITERAL_CHUNK]>().read();
                sums = target.sub(previous).cast::<[u8; LITERAL_CHUNK]>().read();
                for lane in 0..LITERAL_CHUNK {
                    sums[lane] = sums[lane].wrapping_add(added[lane] & RUN_MASKS[run][lane]);
                }
                // The sums may have the match too. Among records the next load is then of this very
                // store, which is far quicker than one that spans two.
                if (previous == distance) & (run + length <= LITERAL_CHUNK.min(distance)) {
                    target.cast::<[u8; LITERAL_CHUNK]>().write(sums);
                    (index, position, literal) = (index + 1, end, literal.add(run));
                    continue;
                }
            }
            // Read before the literals are written, or a near match would wait for that store too.
            let source = first.add(start - distance);
            let matched = core::array::from_fn::<_, REGISTERS, _>(|index| {
                source.cast::<Register>().add(index).read_unaligned()
            });
            if DIFFERENCES {
                target.cast::<[u8; LITERAL_CHUNK]>().write(sums);
            } else {
                copy::<LITERAL_CHUNK>(literal, target);
                if run > LITERAL_CHUNK {
                    rarely();
                    if run >= usize::from(FIRST_WIDE) {
                        break;
                    }
                    copy_chunks(literal, target, LITERAL_CHUNK, run);
                }
            }
            let target = first.add(start);
            for (index, register) in matched.into_iter().enumerate() {
                target.cast::<Register>().add(index).write_unaligned(register);
            }
            if length > CHUNK || run + length > distance {
                rarely();
                if length >= usize::from(FIRST_WIDE) {
                    break;
                }
                if distance >= CHUNK {
                    copy_chunks(source, target, 0, length);
                } else {
                    let both = core::slice::from_raw_parts_mut(source, distance + length + CHUNK);
                    copy_match(both, distance, Match { distance, length });
                }
            }
        }
        (index, position, literal) = (index + 1, end, literal.wrapping_add(run));
    }
    Cursor { index, position, literal: literal.addr() - literals.as_ptr().addr() }
}
