//! Looks up a row's 64 codes by byte permutes, and shifts them into the planes.

use super::super::scatter::{Batch, Lanes, Scratch, prefetch_for_batch};
use super::{ByteTable, load, store};
use crate::cpu::Preload;
use crate::huffman::block::Positions;
use crate::huffman::block::code::PackTable;
use core::arch::x86_64::*;

/// Writes `batches` to 64 empty streams, and moves their `positions` on.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
pub(in super::super) fn pack(
    table: &PackTable,
    batches: &[Batch],
    scratch: &mut Scratch,
    positions: &mut Positions,
    destination: Preload,
) {
    // A 16-bit entry keeps the layout of the 64-bit one: the code on top, the length below.
    let high = ByteTable::new(&table.0.map(|entry| (entry >> 56) as u8));
    let low = ByteTable::new(&table.0.map(|entry| (entry >> 48) as u8 | entry as u8));
    let zero = _mm512_setzero_si512();
    let mut planes = [Planes([zero; 4]); 2];
    let mut written = [zero; 2];
    let (mut words, mut offsets) = ([[[[0; 16]; 4]; 4]; 2], [[[0; 16]; 4]; 2]);

    for (index, batch) in batches.iter().enumerate() {
        prefetch_for_batch(batch, index, destination);
        let before = written;
        for row in batch {
            let (high, low) = (high.look_up(load(row)), low.look_up(load(row)));
            let entries = [_mm512_unpacklo_epi8(low, high), _mm512_unpackhi_epi8(low, high)];
            for side in 0..2 {
                planes[side] = planes[side].shift(entries[side], entries[side]);
                let lengths = _mm512_and_si512(entries[side], _mm512_set1_epi16(15));
                written[side] = _mm512_add_epi16(written[side], lengths);
            }
        }
        for side in 0..2 {
            // The word goes to the byte at which the batch began, so it starts with that byte's bits.
            let byte_start = _mm512_andnot_si512(_mm512_set1_epi16(7), before[side]);
            let spare = _mm512_sub_epi16(
                _mm512_add_epi16(byte_start, _mm512_set1_epi16(64)),
                written[side],
            );
            let (joined, spare) = (join(planes[side]), join(Planes([zero, zero, zero, spare])));
            let big_endian = _mm512_broadcast_i32x4(_mm_set_epi64x(
                0x0809_0A0B_0C0D_0E0F,
                0x0001_0203_0405_0607,
            ));
            for index in 0..4 {
                let aligned = _mm512_sllv_epi64(joined[index], spare[index]);
                let pairs = quarters(_mm512_shuffle_epi8(aligned, big_endian));
                for quarter in 0..4 {
                    words[side][quarter][index] = pairs[quarter];
                }
            }
            offsets[side] = quarters(_mm512_srli_epi16::<3>(before[side]));
        }
        // The compiler unrolls the stores of eight lanes. For more it keeps a slow loop, or scatters.
        for quarter in 0..4 {
            for side in 0..2 {
                let lanes = Lanes { first_stream: 16 * quarter + 8 * side };
                lanes.store(&words[side][quarter], &offsets[side][quarter], scratch);
            }
        }
    }
    for (side, written) in written.into_iter().enumerate() {
        let mut bits = [0; 64];
        store(&mut bits, written);
        Lanes { first_stream: 8 * side }.advance(&bits, positions);
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn quarters(vector: __m512i) -> [[u8; 16]; 4] {
    let mut bytes = [0; 64];
    store(&mut bytes, vector);
    let (quarters, _) = bytes.as_chunks();
    [quarters[0], quarters[1], quarters[2], quarters[3]]
}

/// Joins the planes into 64-bit words, in the order that [`Lanes::store`] takes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn join(Planes([a, b, c, d]): Planes) -> [__m512i; 4] {
    let top = [_mm512_unpacklo_epi16(b, a), _mm512_unpackhi_epi16(b, a)];
    let bottom = [_mm512_unpacklo_epi16(d, c), _mm512_unpackhi_epi16(d, c)];
    [
        _mm512_unpacklo_epi32(bottom[0], top[0]),
        _mm512_unpackhi_epi32(bottom[0], top[0]),
        _mm512_unpacklo_epi32(bottom[1], top[1]),
        _mm512_unpackhi_epi32(bottom[1], top[1]),
    ]
}

/// 64 bits of each of 32 streams, the most significant plane first.
#[derive(Clone, Copy)]
struct Planes([__m512i; 4]);

impl Planes {
    /// Shifts each stream left by the low four bits of its lane in `counts`. The top bits of its lane
    /// in `incoming` enter at the right.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2")]
    fn shift(self, incoming: __m512i, counts: __m512i) -> Self {
        let [a, b, c, d] = self.0;
        Self([
            _mm512_shldv_epi16(a, b, counts),
            _mm512_shldv_epi16(b, c, counts),
            _mm512_shldv_epi16(c, d, counts),
            _mm512_shldv_epi16(d, incoming, counts),
        ])
    }
}
