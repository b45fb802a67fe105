//! The decoder's inner loop. A short sequence takes one copy of fixed size for the literals, and one
//! for the match. Most others take a few chunks more, which saves leaving the loop.
#![allow(unsafe_code)]

use super::batch::{BATCH_LEN, Batch, NOT_SHORT, split_lengths};
use super::layout::Fields;
use crate::copy::{CHUNK, Match, copy, copy_chunks, copy_match};
use crate::cpu::rarely;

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

/// Decodes sequences until one needs the plain version, or the end of the batch, the payload or the data
/// is near. `overflow` is the place of the overflow stream's next number.
#[inline(always)]
pub(super) fn copy_sequences<const LITERAL_CHUNK: usize, const MATCH_CHUNK: usize>(
    batch: &Batch,
    fields: Fields,
    at: Cursor,
    (payload, overflow): (&[u8], &mut usize),
    data: &mut [u8],
) -> Cursor {
    const { assert!(LITERAL_CHUNK <= CHUNK && MATCH_CHUNK <= 2 * CHUNK) };
    assert!(
        at.index <= BATCH_LEN && batch.distances[BATCH_LEN] == NOT_SHORT && data.len() < 1 << 30
    );
    // Literals advance no faster than the position, so one limit serves both.
    let spare_literals = payload.len().saturating_sub(CHUNK).saturating_sub(at.literal);
    let limit = data.len().saturating_sub(3 * CHUNK).min(at.position + spare_literals);
    // Signed, an address less any distance does not wrap, so one comparison checks a match's source.
    let signed = |pointer: *mut u8| pointer.addr() as i64;
    if at.position >= limit || signed(data.as_mut_ptr()) < i64::MIN + (1 << 32) {
        return at;
    }
    let escapes = [fields.literal_escape(), fields.min_match + fields.length_escape()];
    let (first, mut literal) = (data.as_mut_ptr(), payload.as_ptr().wrapping_add(at.literal));
    // Pointers take fewer instructions than indices on AArch64, whose paired loads have no index.
    let (mut target, limit) = (first.wrapping_add(at.position), first.wrapping_add(limit));
    let (mut lengths, mut distances) = (
        batch.lengths.as_ptr().wrapping_add(at.index),
        batch.distances.as_ptr().wrapping_add(at.index),
    );
    // SAFETY: while `target` is before `limit`, a chunk of the payload and three of the data are left.
    // - The entries stop at `BATCH_LEN`, a marked distance of zero as asserted above, which both parts refuse.
    // - The mark exceeds the length of the data, so the inner loop copies only short sequences. By the rule
    //   of `Batch` they have at most one chunk of literals and two of match.
    // - The second part checks that its sequence ends before `limit`, and overshoots by a chunk at most.
    // - Both check that the match's source is within the data.
    // Literals advance no faster than `target`, so its checks cover the payload too. At the end marker,
    // stale lengths may copy literals before the zero distance is refused, but pass the same checks.
    // The slice for `copy_match` ends a chunk after the match, and no other reference to the data is in use.
    let refused = unsafe {
        'sequences: loop {
            let (entry, distance) = loop {
                let (entry, distance) = (*lengths, *distances as usize);
                (lengths, distances) = (lengths.add(1), distances.add(1));
                let [literals, _] = split_lengths(entry);
                let start = target.wrapping_add(literals);
                if signed(start).wrapping_sub(distance as i64) < signed(first) {
                    break (entry, distance);
                }
                copy::<LITERAL_CHUNK>(literal, target);
                copy::<MATCH_CHUNK>(start.sub(distance), start);
                (literal, target) = (literal.add(literals), start.add(split_lengths(entry)[1]));
                if target >= limit {
                    break 'sequences 0;
                }
            };
            // An unmarked distance comes here only if it is too far. It gains the mark, and stays too far.
            let (distance, mut next) = (distance ^ NOT_SHORT as usize, *overflow);
            let Some([literals, length]) =
                unescape(split_lengths(entry), escapes, payload, &mut next)
            else {
                break 1;
            };
            let start = target.wrapping_add(literals);
            if literals + length >= limit.addr() - target.addr()
                || distance > start.addr() - first.addr()
            {
                break 1;
            }
            let source = start.sub(distance);
            copy_chunks(literal, target, 0, literals);
            if distance >= CHUNK {
                copy_chunks(source, start, 0, length);
            } else if distance > 0 {
                let both = core::slice::from_raw_parts_mut(source, distance + length + CHUNK);
                copy_match(both, distance, Match { distance, length });
            } else {
                break 1;
            }
            (literal, target, *overflow) = (literal.add(literals), start.add(length), next);
        }
    };
    Cursor {
        index: (lengths.addr() - batch.lengths.as_ptr().addr()) / size_of::<u32>() - refused,
        literal: literal.addr() - payload.as_ptr().addr(),
        position: target.addr() - first.addr(),
    }
}

/// Adds a number of the overflow stream to each of the `lengths` that is an escape. It leaves numbers of
/// more than two bytes to the plain version.
#[inline(always)]
fn unescape(
    mut lengths: [usize; 2],
    escapes: [usize; 2],
    payload: &[u8],
    next: &mut usize,
) -> Option<[usize; 2]> {
    for (length, escape) in lengths.iter_mut().zip(escapes) {
        if *length == escape {
            let low = *payload.get(*next)?;
            (*length, *next) = (*length + usize::from(low), *next + 1);
            if low >= 0x80 {
                rarely();
                let high = *payload.get(*next).filter(|&&high| high < 0x80)?;
                (*length, *next) = (*length - 0x80 + (usize::from(high) << 7), *next + 1);
            }
        }
    }
    Some(lengths)
}
