//! Unpacks many sequences at a time. `unpack.rs` has the plain versions.
//!
//! Where a field lies depends on all fields before it, but only through a sum, and a *prefix sum*
//! gives that for every lane in a few steps. A byte shuffle then brings each lane its field.

use super::batch::{Arrays, BATCH_LEN, Batch};
use super::fields::{
    COUNT_BITS, COUNT_ESCAPE, DISTANCE_BIAS, LENGTH_ESCAPE, MAX_WIDTH, MIN_MATCH, REPEATS,
};
use crate::cpu::vector::{FIELD_BITS, Kernel, Simd, Vector, pattern};

/// Unpacks the literal counts and match lengths of 32 tokens at a time.
///
/// ```text
/// field of the tokens    2  7  0  7  7  1     7 is the escape
/// escapes                0 −1  0 −1 −1  0
/// prefix sums            0 −1 −1 −2 −3 −3
/// complement, if escape     0     1  2        where the value is among the long ones: a, b, c
/// result                 2  a  0  b  c  1
/// ```
pub(super) struct Lengths;

impl Kernel<Batch, Arrays<'_>> for Lengths {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, batch: &mut Batch, arrays: &mut Arrays<'_>) -> usize {
        let [mut long_counts, mut long_lengths] = arrays.long;
        let tokens = arrays.tokens[..batch.len.next_multiple_of(32)].as_chunks().0;
        let outputs =
            batch.counts.as_chunks_mut().0.iter_mut().zip(batch.lengths.as_chunks_mut().0);
        for (tokens, (counts_out, lengths_out)) in tokens.iter().zip(outputs) {
            let tokens = simd.load8(tokens);
            let counts = tokens.and(simd.splat8(COUNT_ESCAPE));
            let escapes = counts.eq8(simd.splat8(COUNT_ESCAPE));
            *counts_out = expand(simd, counts, escapes, &mut long_counts);

            let lengths = tokens.shr32(COUNT_BITS).and(simd.splat8(LENGTH_ESCAPE));
            let escapes = lengths.eq8(simd.splat8(LENGTH_ESCAPE));
            let lengths = lengths.add8(simd.splat8(MIN_MATCH as u8));
            *lengths_out = expand(simd, lengths, escapes, &mut long_lengths);
        }
        arrays.long = [long_counts, long_lengths];
        32 * tokens.len()
    }
}

/// Replaces the `values` that are set in `escapes` with the next bytes of `long`.
#[inline(always)]
fn expand<S: Simd>(simd: S, values: S::Vector, escapes: S::Vector, long: &mut &[u8]) -> [u8; 32] {
    let [in_first_half, in_both] = escapes.count_set8();
    let next = simd.load_halves(&long[..32].as_chunks().0[0], in_first_half);
    *long = &long[in_both..];
    escapes.select(next.shuffle8(escapes.and_not(escapes.prefix_sums8())), values).to_bytes()
}

/// Unpacks a *group* of eight distances at a time, one in each 32-bit lane.
///
/// ```text
/// widths      5     0     9     3  |  7     2  …     a repeat has no bits
/// starts      1     6     6    15  |  2     9  …     in bits from the byte at which each half is loaded
/// new         A     -     B     C  |  D     E  …
/// sources     0    −3     2     3  |  4     5  …     below 0: a lane of the two groups before
/// ```
pub(super) struct Distances;

impl Kernel<Batch, Arrays<'_>> for Distances {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, batch: &mut Batch, arrays: &mut Arrays<'_>) -> usize {
        const ONES: u64 = u64::MAX / 255;
        // Eight widths sum to a byte, and four fields lie in 16 bytes.
        const {
            assert!(7 + 8 * MAX_WIDTH <= 255 && 7 + 4 * MAX_WIDTH <= 128 && MAX_WIDTH <= FIELD_BITS)
        };
        let codes = &arrays.distance_codes[..batch.len.next_multiple_of(32)];
        let (mut widths, mut sources) = ([[0; 32]; BATCH_LEN / 32], [[0; 32]; BATCH_LEN / 32]);
        for ((codes, widths), sources) in
            codes.as_chunks().0.iter().zip(&mut widths).zip(&mut sources)
        {
            let codes = simd.load8(codes);
            let new = codes.saturating_sub8(simd.splat8(REPEATS as u8));
            *widths = new.shr32(3).and(simd.splat8(31)).to_bytes();
            *sources = follow_repeats(simd, codes).to_bytes();
        }

        // Where distances have few bits, all of them are near the end.
        let (payload, mut bit) = (arrays.payload, arrays.bit);
        let (mut padded_tail, tail_start) = ([0; 64], payload.len().saturating_sub(32));
        match payload.last_chunk::<32>() {
            Some(tail) => padded_tail[..32].copy_from_slice(tail),
            None => padded_tail[..payload.len()].copy_from_slice(payload),
        }
        let (before, outputs) = batch.distances.as_chunks_mut().0.split_at_mut(REPEATS / 8);
        let (mut far, mut near) = (simd.load32(&before[0]), simd.load32(&before[1]));
        let groups = &codes.as_chunks().0[..batch.len.div_ceil(8)];
        let prepared =
            widths.as_flattened().as_chunks().0.iter().zip(sources.as_flattened().as_chunks().0);
        for ((&codes, (&widths, &sources)), output) in groups.iter().zip(prepared).zip(outputs) {
            let bytes = match payload.get(bit / 8..bit / 8 + 32) {
                Some(bytes) => bytes,
                None => &padded_tail[(bit / 8 - tail_start).min(32)..][..32],
            };
            // The product holds the prefix sums. The upper four lanes count from a load of their own.
            let widths = u64::from_le_bytes(widths);
            let starts = (widths << 8 | (bit % 8) as u64).wrapping_mul(ONES);
            let second = (starts >> 32) as u8 & !7;
            let starts = simd.widen(starts - u64::from(second) * (ONES << 32));
            bit += (widths.wrapping_mul(ONES) >> 56) as usize;

            let bytes = simd.load_halves(&bytes.as_chunks().0[0], usize::from(second / 8));
            let (codes, widths) = (simd.widen(u64::from_le_bytes(codes)), simd.widen(widths));
            let new = join(simd, codes, widths, simd.fields_at(bytes, starts));
            (far, near) = (near, simd.look_back32([far, near, new], sources));
            near.store32(output);
        }
        arrays.bit = bit;
        8 * groups.len()
    }
}

/// [`Distance::join`](super::fields::Distance::join) in each lane.
#[inline(always)]
fn join<S: Simd>(simd: S, codes: S::Vector, widths: S::Vector, bits: S::Vector) -> S::Vector {
    let top = codes.and(simd.splat32(4)).or(simd.splat32(8)).shl32_each(widths);
    let middle = bits.and_not(simd.splat32(!0).shl32_each(widths)).shl32(2);
    let low = codes.and(simd.splat32(3)).add32(simd.splat32(DISTANCE_BIAS.wrapping_neg()));
    top.or(middle).add32(low)
}

/// For each of four groups of `codes`, the lane that has each code's distance, counted from the group's
/// first. A repeat may name a repeat, and *pointer jumping* follows a chain of eight in three steps.
#[inline(always)]
fn follow_repeats<S: Simd>(simd: S, codes: S::Vector) -> S::Vector {
    let is_repeat = codes.saturating_sub8(simd.splat8(REPEATS as u8 - 1)).eq8(simd.splat8(0));
    let lanes = simd.load8(&const { pattern([0, 1, 2, 3, 4, 5, 6, 7], 0) });
    let group_starts = simd.load8(&const { pattern([0; 8], 8) });
    // The complement of a repeat's code is the step back to the lane that it names.
    let mut sources = lanes.add8(is_repeat.and_not(codes));
    for _ in 0..3 {
        // A negative source looks up zero, and so stays. Any other's source is no later than itself.
        sources = sources.signed_min8(sources.shuffle8(sources.or(group_starts)));
    }
    sources
}
