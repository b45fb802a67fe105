//! Looks up a row's 64 codes by byte permutes, and shifts them into the planes.

use super::super::code::PackTable;
use super::super::{BATCH, MAX_STREAMS, Positions};
use super::{ByteTable, Planes, load, store};
use crate::cpu::Avx512;
use core::arch::x86_64::*;

/// Streams count their bits in 16-bit lanes.
const MAX_BATCHES: usize = u16::MAX as usize / 64;

/// Writes the leading whole batches of `block` to 64 empty streams, which start at `positions` in
/// `scratch`. Returns the bytes that are left.
pub(in super::super) fn pack<'a>(
    _: Avx512,
    table: &PackTable,
    block: &'a [u8],
    scratch: &mut [u8],
    positions: &mut Positions,
) -> &'a [u8] {
    let (batches, _) = block.as_chunks::<MAX_STREAMS>().0.as_chunks::<BATCH>();
    let batches = &batches[..batches.len().min(MAX_BATCHES)];
    // SAFETY: the `Avx512` argument proves that the CPU has the features that the kernel enables.
    unsafe { kernel(table, batches, scratch, positions) };
    &block[batches.len() * BATCH * MAX_STREAMS..]
}

/// The stream in 16-bit `lane` of one `half`, as interleaving two registers of bytes leaves them.
const fn stream_of(half: usize, lane: usize) -> usize {
    lane / 8 * 16 + half * 8 + lane % 8
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi2,movbe")]
fn kernel(table: &PackTable, batches: &[[[u8; MAX_STREAMS]; BATCH]], scratch: &mut [u8], positions: &mut Positions) {
    // A 16-bit entry keeps the layout of the 64-bit one: the code on top, the length below.
    let high = ByteTable::new(&table.0.map(|entry| (entry >> 56) as u8));
    let low = ByteTable::new(&table.0.map(|entry| (entry >> 48) as u8 | entry as u8));
    let zero = _mm512_setzero_si512();
    let mut planes = [Planes([zero; 4]); 2];
    let mut written = [zero; 2];
    let starts = positions.map(|position| position / 8);

    for batch in batches {
        let before = written;
        for row in batch {
            let (high, low) = (high.look_up(load(row)), low.look_up(load(row)));
            let entries = [_mm512_unpacklo_epi8(low, high), _mm512_unpackhi_epi8(low, high)];
            for half in 0..2 {
                planes[half] = planes[half].shift(entries[half], entries[half]);
                let lengths = _mm512_and_si512(entries[half], _mm512_set1_epi16(15));
                written[half] = _mm512_add_epi16(written[half], lengths);
            }
        }
        for half in 0..2 {
            // Each stream's word is stored at the byte where the batch began. Plain stores do that
            // as quickly as a scatter on some CPUs, and far more quickly on others.
            let byte_start = _mm512_andnot_si512(_mm512_set1_epi16(7), before[half]);
            let offsets = to_lanes(_mm512_srli_epi16::<3>(before[half]));
            let shifts = to_lanes(_mm512_sub_epi16(byte_start, written[half]));
            let words = to_words(planes[half]);
            for lane in 0..32 {
                let word = u64::from_le_bytes(words[lane % 8 / 2].as_chunks().0[lane / 8 * 2 + lane % 2]);
                let start = starts[stream_of(half, lane)] + usize::from(lane_of(&offsets, lane));
                let aligned = word.wrapping_shl(lane_of(&shifts, lane).into());
                scratch[start..start + 8].copy_from_slice(&aligned.to_be_bytes());
            }
        }
    }
    for (half, written) in written.into_iter().enumerate() {
        let written = to_lanes(written);
        (0..32).for_each(|lane| positions[stream_of(half, lane)] += usize::from(lane_of(&written, lane)));
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn to_lanes(vector: __m512i) -> [u8; 64] {
    let mut bytes = [0; 64];
    store(&mut bytes, vector);
    // Otherwise each lane would be pulled from the register, which is slower than loading it.
    core::hint::black_box(&mut bytes);
    bytes
}

#[inline(always)]
fn lane_of(lanes: &[u8; 64], lane: usize) -> u16 {
    u16::from_le_bytes(lanes.as_chunks().0[lane])
}

/// Joins the planes into 64-bit words. Register `j` gets lanes `2j` and `2j + 1` of each eight.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn to_words(Planes([a, b, c, d]): Planes) -> [[u8; 64]; 4] {
    let (top_first, top_second) = (_mm512_unpacklo_epi16(b, a), _mm512_unpackhi_epi16(b, a));
    let (bottom_first, bottom_second) = (_mm512_unpacklo_epi16(d, c), _mm512_unpackhi_epi16(d, c));
    let mut words = [[0; 64]; 4];
    store(&mut words[0], _mm512_unpacklo_epi32(bottom_first, top_first));
    store(&mut words[1], _mm512_unpackhi_epi32(bottom_first, top_first));
    store(&mut words[2], _mm512_unpacklo_epi32(bottom_second, top_second));
    store(&mut words[3], _mm512_unpackhi_epi32(bottom_second, top_second));
    core::hint::black_box(&mut words);
    words
}
