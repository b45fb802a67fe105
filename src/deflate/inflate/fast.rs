//! The inner loop of inflate, like zlib's `inflate_fast`: for valid codes away from the ends of the buffers.
//!
//! A [`Step`] is an entry of the literal/length table. It holds one or two literals, a match length, or a
//! literal and then a length. A *round* is one iteration of the loop: it looks up a step and then a distance,
//! copies the match, and refills the bit buffer once.
//!
//! Whether a step has a match is hard to predict, so the loop has two forms:
//!
//! - The branching form tests for a match, and takes up to three literal-only steps in a round. The caller
//!   picks it if the block's code makes at least two steps in three literal-only, or if the table is the
//!   small one.
//! - The branchless form treats a literal-only step as *idle*: it has a match of length 0, whose distance
//!   takes no bits. That wastes a lookup, which costs less than half as much as a misprediction.
//!
//! The loop returns at the end of the block, at a code that is too long for the tables, and at any error. It
//! leaves that step's bits unconsumed, so the caller decodes one symbol with `decode_one` and comes back.
#![allow(unsafe_code)]

use super::super::symbols::MAX_MATCH;
use super::steps::{Head, STEP_BITS, Step};
use super::{DistanceTable, Tables};
use crate::bits::BitBuffer;
use crate::copy::{CHUNK, Match, copy_match};
use crate::cpu::rarely;
use core::hint::select_unpredictable;

/// A round refills once, which reads this many bytes.
const INPUT_MARGIN: usize = 8;
/// A round writes at most this many bytes: three literals, a match, and the overshoot of a chunked copy.
pub(super) const OUTPUT_MARGIN: usize = 3 + MAX_MATCH + CHUNK;

/// A round with a match consumes at most this many bits: two steps, a distance code and its 13 extra bits. A
/// refill gives 56 bits to consume and 64 to peek at, which covers a round and the next lookup.
const ROUND_BITS: u32 = 2 * STEP_BITS + DistanceTable::BITS + 13;
const _: () =
    assert!(ROUND_BITS <= 56 && ROUND_BITS + STEP_BITS <= 64 && 4 * STEP_BITS <= 64 - STEP_BITS);

/// Decodes from `input[*next..]` to `window[end..]`, and returns the new end. The step table must have been
/// built with an index of `BITS` bits. `BRANCHES` selects the branching form.
///
/// The loop keeps pointers and not indices, as that leaves it enough registers.
#[inline(always)]
pub(super) fn decode_common<const BITS: u32, const BRANCHES: bool>(
    tables: &Tables,
    buffer: &mut BitBuffer,
    input: &[u8],
    next: &mut usize,
    window: &mut [u8],
    end: usize,
) -> usize {
    if *next + 2 * INPUT_MARGIN >= input.len() || end + OUTPUT_MARGIN >= window.len() {
        return end;
    }
    let (first_in, first_out) = (input.as_ptr(), window.as_mut_ptr());
    let (mut source, source_limit) =
        (first_in.wrapping_add(*next), first_in.wrapping_add(input.len() - INPUT_MARGIN));
    let (mut target, target_limit) =
        (first_out.wrapping_add(end), first_out.wrapping_add(window.len() - OUTPUT_MARGIN));
    let mut bits = *buffer;

    // SAFETY: each refill is the first since `source` was seen to be below its limit.
    let refill = |bits: &mut BitBuffer, source: *const u8| unsafe {
        source.add(bits.refill(source.cast::<[u8; 8]>().read()))
    };
    let put_literals = |target: *mut u8, step: &Step| {
        let (literals, count) = step.literals();
        // SAFETY: `target` was below its limit at most six bytes ago.
        unsafe { target.cast::<[u8; 2]>().write(literals) };
        target.wrapping_add(count)
    };
    let look_up = |bits: BitBuffer| {
        let step = tables.steps.look_up::<BITS>(bits.word());
        (step, step.head())
    };
    source = refill(&mut bits, source);
    let (mut step, mut head) = look_up(bits);
    while source < source_limit && target < target_limit {
        let mut take_literals = |head: &mut Head| {
            bits.consume(head.packed_bits());
            let taken = step;
            (step, *head) = look_up(bits);
            target = put_literals(target, taken);
            head.has_no_match()
        };
        if BRANCHES && head.has_no_match() && take_literals(&mut head) {
            if take_literals(&mut head) {
                take_literals(&mut head);
            }
            source = refill(&mut bits, source);
            continue;
        }
        if head.is_rare() {
            break;
        }

        let mut after = bits;
        after.consume(head.packed_bits());
        let is_idle = !BRANCHES && head.has_no_match();
        let entry = tables.distances.look_up_unless(is_idle, after.word());
        // SAFETY: no entry has more than 28 bits. This spares masking a shift count.
        unsafe { core::hint::assert_unchecked(entry.bits() < 64) };
        let (entry_bits, is_rare) = (entry.bits(), entry.is_rare());
        let length = select_unpredictable(is_idle, 0, step.match_length());
        let distance = entry.value(after.word());
        let start = put_literals(target, step);
        let position = start.addr() - first_out.addr();
        if is_rare || distance > position {
            break;
        }
        after.consume(entry_bits);
        bits = after;
        // The next lookup is under way while the bytes are copied.
        (step, head) = look_up(bits);
        source = refill(&mut bits, source);
        target = start.wrapping_add(length);
        // SAFETY: the match starts within the window, as `distance` is at most `position`. A round has
        // at most three literals before a match of at most `MAX_MATCH`, so the margin leaves a chunk
        // after its end. A step with no match has a distance of 0, and copies a chunk of the window,
        // which is longer than the margin. No other reference to the window is in use.
        unsafe {
            if length > distance {
                rarely();
                copy_overlapping(
                    core::slice::from_raw_parts_mut(start.sub(distance), distance + length + CHUNK),
                    distance,
                );
                continue;
            }
            let copy_chunk = |from: *const u8, to: *mut u8| {
                to.cast::<[u8; CHUNK]>().write(from.cast::<[u8; CHUNK]>().read())
            };
            // An idle step copies from the start of the window, since loading the literals that have just
            // been stored would stall. Later output overwrites the copy.
            copy_chunk(select_unpredictable(is_idle, first_out, start.sub(distance)), start);
            let mut to = start.add(CHUNK);
            while to < target {
                rarely();
                copy_chunk(to.sub(distance), to);
                to = to.add(CHUNK);
            }
        }
    }
    (*buffer, *next) = (bits, source.addr() - first_in.addr());
    target.addr() - first_out.addr()
}

/// Repeats the first `distance` bytes of `data` up to its last chunk.
#[inline(always)]
fn copy_overlapping(data: &mut [u8], distance: usize) {
    copy_match(data, distance, Match { distance, length: data.len() - distance - CHUNK });
}
