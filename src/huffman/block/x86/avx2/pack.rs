//! Looks up 32 codes at a time by byte shuffles, and shifts them into 16-bit planes.

use super::super::scatter::{Batch, Lanes, Scratch, prefetch_for_batch};
use super::translate::Translator;
use super::{Wide, load, powers_of_two, store, table};
use crate::cpu::Preload;
use crate::huffman::block::code::PackTable;
use crate::huffman::block::{BATCH, FAST_LEN, Positions};
use core::arch::x86_64::*;

/// What 32 streams carry from one batch to the next.
#[derive(Clone, Copy)]
struct Half {
    /// The last 16 bits of each.
    tails: Wide,
    written: Wide,
}

/// Writes `batches` to 64 empty streams, and moves their `positions` on.
#[target_feature(enable = "avx2")]
pub(in super::super) fn pack(
    table: &PackTable,
    batches: &[Batch],
    scratch: &mut Scratch,
    positions: &mut Positions,
    destination: Preload,
) {
    // Two bytes for each symbol: the low eight bits of its code, and its length above the others.
    let entries =
        table.0.map(|entry| entry.unbounded_shr(64 - entry as u32) as u16 | (entry as u16) << 12);
    let span = table.0.iter().rposition(|&entry| entry != 0).map_or(0, |last| last + 1);
    let low = Translator::new(&entries.map(|entry| entry as u8), span);
    let high = Translator::new(&entries.map(|entry| (entry >> 8) as u8), span);
    let zero = _mm256_setzero_si256();
    let mut halves = [Half { tails: [zero; 2], written: [zero; 2] }; 2];

    for (index, batch) in batches.iter().enumerate() {
        prefetch_for_batch(batch, index, destination);
        let (mut lows, mut highs) = (*batch, *batch);
        low.translate(lows.as_flattened_mut().as_chunks_mut().0);
        high.translate(highs.as_flattened_mut().as_chunks_mut().0);
        pack_half::<0>(&mut halves[0], &lows, &highs, scratch);
        pack_half::<1>(&mut halves[1], &lows, &highs, scratch);
    }
    for (index, half) in halves.into_iter().enumerate() {
        for (side, written) in half.written.into_iter().enumerate() {
            let mut bits = [0; 32];
            store(&mut bits, written);
            Lanes { first_stream: 32 * index + 8 * side }.advance(&bits, positions);
        }
    }
}

/// Appends a batch to the streams of one half.
#[inline]
#[target_feature(enable = "avx2")]
fn pack_half<const HALF: usize>(
    half: &mut Half,
    lows: &Batch,
    highs: &Batch,
    scratch: &mut Scratch,
) {
    let zero = _mm256_setzero_si256();
    // Here the least significant plane comes first.
    let mut planes = [[half.tails[0], zero, zero, zero], [half.tails[1], zero, zero, zero]];
    let mut added = zero;
    for row in 0..BATCH {
        let (low, high) =
            (load(&lows[row].as_chunks().0[HALF]), load(&highs[row].as_chunks().0[HALF]));
        let lengths = _mm256_and_si256(_mm256_srli_epi16::<4>(high), _mm256_set1_epi8(15));
        let high = _mm256_and_si256(high, _mm256_set1_epi8(15));
        let codes = [_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)];
        let powers = powers_of_two(lengths);
        added = _mm256_add_epi8(added, lengths);
        for side in 0..2 {
            let mut carried = codes[side];
            for (index, plane) in planes[side].iter_mut().enumerate() {
                // Planes that the batch cannot have reached yet stay zero.
                if 16 * index < 7 + (row + 1) * FAST_LEN {
                    let shifted =
                        _mm256_or_si256(_mm256_mullo_epi16(*plane, powers[side]), carried);
                    carried = _mm256_mulhi_epu16(*plane, powers[side]);
                    *plane = shifted;
                }
            }
        }
    }
    let added = [_mm256_unpacklo_epi8(added, zero), _mm256_unpackhi_epi8(added, zero)];
    for side in 0..2 {
        // The word goes to the byte at which the batch began, so it starts with that byte's bits.
        let before = half.written[side];
        let used = _mm256_add_epi16(_mm256_and_si256(before, _mm256_set1_epi16(7)), added[side]);
        let (joined, spare) = (
            join(planes[side]),
            join([_mm256_sub_epi16(_mm256_set1_epi16(64), used), zero, zero, zero]),
        );
        let big_endian = table([7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8]);
        let (mut words, mut offsets) = ([[0; 32]; 4], [0; 32]);
        for index in 0..4 {
            let aligned = _mm256_sllv_epi64(joined[index], spare[index]);
            store(&mut words[index], _mm256_shuffle_epi8(aligned, big_endian));
        }
        store(&mut offsets, _mm256_srli_epi16::<3>(before));
        Lanes { first_stream: 32 * HALF + 8 * side }.store(&words, &offsets, scratch);
        half.written[side] = _mm256_add_epi16(before, added[side]);
        half.tails[side] = planes[side][0];
    }
}

/// Joins the planes into 64-bit words, in the order that [`Lanes::store`] takes.
#[inline]
#[target_feature(enable = "avx2")]
fn join([d, c, b, a]: [__m256i; 4]) -> [__m256i; 4] {
    let top = [_mm256_unpacklo_epi16(b, a), _mm256_unpackhi_epi16(b, a)];
    let bottom = [_mm256_unpacklo_epi16(d, c), _mm256_unpackhi_epi16(d, c)];
    [
        _mm256_unpacklo_epi32(bottom[0], top[0]),
        _mm256_unpackhi_epi32(bottom[0], top[0]),
        _mm256_unpacklo_epi32(bottom[1], top[1]),
        _mm256_unpackhi_epi32(bottom[1], top[1]),
    ]
}
