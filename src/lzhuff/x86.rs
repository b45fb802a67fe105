//! Unpacks many sequences at a time with AVX2. `vector.rs` says what each function does.
//!
//! Where a field lies depends on all fields before it, but only through a sum, and a *prefix sum*
//! gives that for every lane in a few steps. A byte shuffle then brings each lane its field.
#![allow(unsafe_code)]

use super::batch::{Arrays, Batch};
use super::fields::{
    COUNT_BITS, COUNT_ESCAPE, DISTANCE_BIAS, LENGTH_ESCAPE, MAX_WIDTH, MIN_MATCH, REPEATS,
};
use crate::cpu::Tier;
use core::arch::x86_64::*;

#[inline(always)]
pub(super) fn unpack_lengths(tier: Tier, batch: &mut Batch, arrays: &mut Arrays<'_>) -> usize {
    // SAFETY: every other tier holds the proof that the CPU has AVX2 and POPCNT.
    if matches!(tier, Tier::Portable) { 0 } else { unsafe { lengths_kernel(batch, arrays) } }
}

#[inline(always)]
pub(super) fn unpack_distances(tier: Tier, batch: &mut Batch, arrays: &mut Arrays<'_>) -> usize {
    // SAFETY: every other tier holds the proof that the CPU has AVX2.
    if matches!(tier, Tier::Portable) { 0 } else { unsafe { distances_kernel(batch, arrays) } }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load<T, const N: usize>(items: &[T; N]) -> __m256i {
    const { assert!(size_of::<[T; N]>() == 32) };
    // SAFETY: the reference covers the 32 bytes that are read, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(items.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn store<T: From<u8>, const N: usize>(items: &mut [T; N], vector: __m256i) {
    const { assert!(size_of::<[T; N]>() == 32) };
    // SAFETY: the reference covers the 32 bytes that are written. They are integers, in this file.
    unsafe { _mm256_storeu_si256(items.as_mut_ptr().cast(), vector) }
}

/// The first 16 of `bytes`, and 16 from `second` on, which counts as 16 at most.
#[inline]
#[target_feature(enable = "avx2")]
fn load_halves(bytes: &[u8; 32], second: usize) -> __m256i {
    // SAFETY: both loads of 16 end within the 32 bytes that the reference covers.
    unsafe { _mm256_loadu2_m128i(bytes.as_ptr().add(second.min(16)).cast(), bytes.as_ptr().cast()) }
}

#[target_feature(enable = "avx2,popcnt")]
fn lengths_kernel(batch: &mut Batch, arrays: &mut Arrays<'_>) -> usize {
    let splat = |byte: u8| _mm256_set1_epi8(byte as i8);
    let [mut long_counts, mut long_lengths] = arrays.long;
    let tokens = arrays.tokens[..batch.len.next_multiple_of(32)].as_chunks::<32>().0;
    let outputs =
        batch.counts.as_chunks_mut::<32>().0.iter_mut().zip(batch.lengths.as_chunks_mut::<32>().0);
    for (tokens, (counts_out, lengths_out)) in tokens.iter().zip(outputs) {
        let counts = _mm256_and_si256(load(tokens), splat(COUNT_ESCAPE));
        let escapes = _mm256_cmpeq_epi8(counts, splat(COUNT_ESCAPE));
        store(counts_out, fill_in(counts, escapes, &mut long_counts));

        let lengths = _mm256_srli_epi16::<{ COUNT_BITS as i32 }>(load(tokens));
        let lengths = _mm256_and_si256(lengths, splat(LENGTH_ESCAPE));
        let escapes = _mm256_cmpeq_epi8(lengths, splat(LENGTH_ESCAPE));
        let lengths = _mm256_add_epi8(lengths, splat(MIN_MATCH as u8));
        store(lengths_out, fill_in(lengths, escapes, &mut long_lengths));
    }
    arrays.long = [long_counts, long_lengths];
    32 * tokens.len()
}

/// Replaces the `values` that are marked in `escapes` with the next bytes of `long`.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn fill_in(values: __m256i, escapes: __m256i, long: &mut &[u8]) -> __m256i {
    // A mark is −1, so the complement of a lane's prefix sum is its rank within its half.
    let mut sums = _mm256_add_epi8(escapes, _mm256_bslli_epi128::<1>(escapes));
    sums = _mm256_add_epi8(sums, _mm256_bslli_epi128::<2>(sums));
    sums = _mm256_add_epi8(sums, _mm256_bslli_epi128::<4>(sums));
    sums = _mm256_add_epi8(sums, _mm256_bslli_epi128::<8>(sums));
    let marks = _mm256_movemask_epi8(escapes) as u32;
    let next = load_halves(&long[..32].as_chunks().0[0], (marks as u16).count_ones() as usize);
    *long = &long[marks.count_ones() as usize..];
    _mm256_blendv_epi8(
        values,
        _mm256_shuffle_epi8(next, _mm256_andnot_si256(sums, escapes)),
        escapes,
    )
}

#[target_feature(enable = "avx2")]
fn distances_kernel(batch: &mut Batch, arrays: &mut Arrays<'_>) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // Eight widths sum to a byte, four fields lie in 16 bytes, and one in four bytes.
    const { assert!(7 + 8 * MAX_WIDTH <= 255 && 7 + 3 * MAX_WIDTH < 8 * 13 && 7 + MAX_WIDTH <= 32) };
    let splat = |value: u32| _mm256_set1_epi32(value as i32);
    let widen = |bytes: u64| _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(bytes as i64));
    let (before, outputs) = batch.distances.as_chunks_mut::<8>().0.split_at_mut(REPEATS / 8);
    let mut earlier = [load(&before[0]), load(&before[1])];
    let (mut bit, mut done) = (arrays.bit, 0);
    // Where distances have few bits, all of them are near the end.
    let (mut padded_tail, tail_start) = ([0; 64], arrays.payload.len().saturating_sub(32));
    match arrays.payload.last_chunk::<32>() {
        Some(tail) => padded_tail[..32].copy_from_slice(tail),
        None => padded_tail[..arrays.payload.len()].copy_from_slice(arrays.payload),
    }
    let groups = arrays.distance_codes[..batch.len.next_multiple_of(8)].as_chunks().0;
    for (&codes, output) in groups.iter().zip(outputs) {
        let bytes = match arrays.payload.get(bit / 8..bit / 8 + 32) {
            Some(bytes) => bytes,
            None => &padded_tail[(bit / 8 - tail_start).min(32)..][..32],
        };
        let codes = u64::from_le_bytes(codes);
        let new = _mm_subs_epu8(_mm_cvtsi64_si128(codes as i64), _mm_set1_epi8(REPEATS as i8));
        let widths = (_mm_cvtsi128_si64(new) as u64 >> 3) & (31 * ONES);
        // The product holds the prefix sums. The upper four lanes count from a load of their own.
        let starts = (widths << 8 | (bit % 8) as u64).wrapping_mul(ONES);
        let second = (starts >> 32) as u8 & !7;
        let starts = widen(starts - u64::from(second) * (ONES << 32));
        bit += (widths.wrapping_mul(ONES) >> 56) as usize;

        let lowest_byte = _mm256_setr_epi32(
            0,
            0x0404_0404,
            0x0808_0808,
            0x0C0C_0C0C,
            0,
            0x0404_0404,
            0x0808_0808,
            0x0C0C_0C0C,
        );
        let picks = _mm256_add_epi8(
            _mm256_shuffle_epi8(_mm256_srli_epi32::<3>(starts), lowest_byte),
            splat(0x0302_0100),
        );
        let words = _mm256_shuffle_epi8(
            load_halves(&bytes.as_chunks().0[0], usize::from(second / 8)),
            picks,
        );
        let words = _mm256_srlv_epi32(words, _mm256_and_si256(starts, splat(7)));
        let (codes, widths) = (widen(codes), widen(widths));
        let middle = _mm256_slli_epi32::<2>(_mm256_andnot_si256(
            _mm256_sllv_epi32(splat(!0), widths),
            words,
        ));
        let top =
            _mm256_sllv_epi32(_mm256_or_si256(_mm256_and_si256(codes, splat(4)), splat(8)), widths);
        let low = _mm256_sub_epi32(_mm256_and_si256(codes, splat(3)), splat(DISTANCE_BIAS));
        let distances =
            resolve_repeats(codes, _mm256_add_epi32(_mm256_or_si256(top, middle), low), earlier);
        store(output, distances);
        earlier = [earlier[1], distances];
        done += 8;
    }
    arrays.bit = bit;
    done
}

/// Gives each lane whose code is a repeat the distance that it names, here or in the 16 `earlier`.
#[inline]
#[target_feature(enable = "avx2")]
fn resolve_repeats(codes: __m256i, distances: __m256i, earlier: [__m256i; 2]) -> __m256i {
    let if_negative = |signs: __m256i, then: __m256i, otherwise: __m256i| {
        let [otherwise, then, signs] = [otherwise, then, signs].map(|v| _mm256_castsi256_ps(v));
        _mm256_castps_si256(_mm256_blendv_ps(otherwise, then, signs))
    };
    let is_repeat = _mm256_cmpgt_epi32(_mm256_set1_epi32(REPEATS as i32), codes);
    // Each lane names its source: itself, or so many lanes back. The complement of a code is that step.
    let steps = _mm256_andnot_si256(codes, is_repeat);
    let mut sources = _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), steps);
    // A repeat may name a repeat. Taking the source's source three times follows a chain of eight.
    for _ in 0..3 {
        sources = if_negative(sources, sources, _mm256_permutevar8x32_epi32(sources, sources));
    }
    let pick = |from: __m256i| _mm256_permutevar8x32_epi32(from, sources);
    let before = if_negative(_mm256_slli_epi32::<28>(sources), pick(earlier[1]), pick(earlier[0]));
    if_negative(sources, before, pick(distances))
}
