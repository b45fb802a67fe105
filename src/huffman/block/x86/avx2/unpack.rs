//! The F/C/L decoder on 32 streams at a time.
//!
//! 64 bits of each stream are held as four 16-bit *planes*. AVX2 cannot shift such lanes by varying
//! counts, so they are multiplied by 2 to the power of the code length: the high half of the
//! product is what a shift would carry over. Lengths are found in byte lanes, by comparing with C.
//! The rows first get indices into L, which a second pass translates.

use super::super::cursors::Cursors;
use super::super::decoding::prefetch_for_row;
use super::translate::Translator;
use super::{Wide, load, powers_of_two, store, table};
use crate::cpu::keep_order;
use crate::huffman::block::code::ByteCode;
use crate::huffman::block::{BATCH, FAST_LEN, MAX_STREAMS, Positions};
use core::arch::x86_64::*;

/// One row of both halves of the streams.
type Row = [[u8; 32]; 2];

/// Fills `out` from 64 streams that stand at `positions` in `payload`. The code must be fast, and
/// no code to be read may lie in the last 15 bytes of the payload.
#[target_feature(enable = "avx2")]
pub(in super::super) fn unpack(
    code: &ByteCode,
    payload: &[u8],
    positions: &mut Positions,
    out: &mut [u8],
) {
    let tables = Tables::new(code);
    let translator = Translator::new(&code.symbols, code.shape.symbol_count());
    let mut cursors = Cursors::new(payload, positions);
    let (batches, rest) = out.as_chunks_mut::<{ BATCH * MAX_STREAMS }>();
    let mut batches = batches.iter_mut().enumerate();
    let mut planes = loop {
        let mut planes = gather(&cursors);
        let Some((index, batch)) = batches.next() else { break planes };
        (0..BATCH).for_each(|row| {
            prefetch_for_row(payload, &batch[row * MAX_STREAMS..], index * BATCH + row)
        });
        let vectors = batch.as_chunks_mut().0;
        let rows = vectors.as_chunks_mut().0;
        let mut used = [_mm256_setzero_si256(); 2];
        tables.decode_row::<4>(&mut planes, &mut rows[0], &mut used);
        tables.decode_row::<3>(&mut planes, &mut rows[1], &mut used);
        tables.decode_row::<2>(&mut planes, &mut rows[2], &mut used);
        tables.decode_row::<1>(&mut planes, &mut rows[3], &mut used);
        tables.decode_row::<0>(&mut planes, &mut rows[4], &mut used);
        advance(&mut cursors, used);
        translator.translate(vectors);
    };
    for row in rest.chunks_mut(MAX_STREAMS) {
        let (mut whole_row, mut live): (Row, Row) = Default::default();
        live.as_flattened_mut()[..row.len()].fill(0xFF);
        let mut used = [_mm256_setzero_si256(); 2];
        tables.decode_row::<BATCH>(&mut planes, &mut whole_row, &mut used);
        advance(
            &mut cursors,
            [_mm256_and_si256(used[0], load(&live[0])), _mm256_and_si256(used[1], load(&live[1]))],
        );
        translator.translate(&mut whole_row);
        row.copy_from_slice(&whole_row.as_flattened()[..row.len()]);
    }
    *positions = cursors.positions();
}

/// 64 bits of each of 32 streams, the most significant plane first.
#[derive(Clone, Copy)]
struct Planes([Wide; 4]);

impl Planes {
    /// Shifts each stream left by the count that it has, as a power of two, in `powers`. Only the
    /// planes that so many more `rows` can reach are kept up.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn shift(&mut self, powers: Wide, rows: usize) {
        for plane in 0..(rows * FAST_LEN).div_ceil(16) {
            for (side, power) in powers.into_iter().enumerate() {
                let carried = if plane < 3 {
                    _mm256_mulhi_epu16(self.0[plane + 1][side], power)
                } else {
                    _mm256_setzero_si256()
                };
                self.0[plane][side] =
                    _mm256_or_si256(_mm256_mullo_epi16(self.0[plane][side], power), carried);
            }
        }
    }
}

struct Tables {
    /// By the first four bits.
    least_lengths: __m256i,
    /// For lengths 5 to 8, as the first eight bits less 128.
    limits: [__m256i; 4],
    /// For lengths 9 and 10, as the first ten bits less [`DEEP_BIAS`].
    deep_limits: [__m256i; 2],
    bases: __m256i,
}

/// At most 254 codes are longer than nine bits, so their first ten bits less this fit a signed byte.
const DEEP_BIAS: i16 = 1024 - 128;

impl Tables {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn new(code: &ByteCode) -> Self {
        let limit =
            |length: usize| _mm256_set1_epi8(((code.limit(length) >> 8) as i16 - 128) as i8);
        let deep_limit =
            |length: usize| _mm256_set1_epi8(((code.limit(length) >> 6) as i16 - DEEP_BIAS) as i8);
        Self {
            least_lengths: table(code.least_lengths()),
            limits: [limit(5), limit(6), limit(7), limit(8)],
            deep_limits: [deep_limit(9), deep_limit(10)],
            bases: table(code.bases()),
        }
    }

    /// Takes one code from each of the 64 streams, and adds their lengths to `used`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn decode_row<const ROWS_AFTER: usize>(
        &self,
        planes: &mut [Planes; 2],
        row: &mut Row,
        used: &mut [__m256i; 2],
    ) {
        for half in 0..2 {
            used[half] = _mm256_add_epi8(
                used[half],
                self.decode::<ROWS_AFTER>(&mut planes[half], &mut row[half]),
            );
            keep_order();
        }
    }

    /// Takes one code from each of 32 streams. Stores their indices in L, and returns their lengths.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn decode<const ROWS_AFTER: usize>(
        &self,
        planes: &mut Planes,
        indices: &mut [u8; 32],
    ) -> __m256i {
        let [left, right] = planes.0[0];
        let first_four =
            _mm256_packus_epi16(_mm256_srli_epi16::<12>(left), _mm256_srli_epi16::<12>(right));
        let first_eight =
            _mm256_packus_epi16(_mm256_srli_epi16::<8>(left), _mm256_srli_epi16::<8>(right));
        let first_eight = _mm256_xor_si256(first_eight, _mm256_set1_epi8(-128));
        let first_ten =
            |bits| _mm256_sub_epi16(_mm256_srli_epi16::<6>(bits), _mm256_set1_epi16(DEEP_BIAS));
        let first_ten = _mm256_packs_epi16(first_ten(left), first_ten(right));

        let mut lengths = _mm256_shuffle_epi8(self.least_lengths, first_four);
        for limit in self.limits {
            lengths = _mm256_sub_epi8(lengths, _mm256_cmpgt_epi8(first_eight, limit));
        }
        for limit in self.deep_limits {
            lengths = _mm256_sub_epi8(lengths, _mm256_cmpgt_epi8(first_ten, limit));
        }

        let powers = powers_of_two(lengths);
        let code =
            |bits, power| _mm256_and_si256(_mm256_mulhi_epu16(bits, power), _mm256_set1_epi16(255));
        let codes = _mm256_packus_epi16(code(left, powers[0]), code(right, powers[1]));
        store(indices, _mm256_add_epi8(codes, _mm256_shuffle_epi8(self.bases, lengths)));
        planes.shift(powers, ROWS_AFTER);
        lengths
    }
}

/// Moves each stream on by its byte in `used`, in bits.
#[inline]
#[target_feature(enable = "avx2")]
fn advance(cursors: &mut Cursors<'_>, used: [__m256i; 2]) {
    let mut bytes = [0; MAX_STREAMS];
    bytes.as_chunks_mut().0.iter_mut().zip(used).for_each(|(bytes, used)| store(bytes, used));
    cursors.advance(&bytes);
}

/// At least 57 bits of each stream.
#[inline]
#[target_feature(enable = "avx2")]
fn gather(cursors: &Cursors<'_>) -> [Planes; 2] {
    // From two big-endian words, the pair of each plane.
    let by_plane = table([1, 0, 9, 8, 3, 2, 11, 10, 5, 4, 13, 12, 7, 6, 15, 14]);
    let mut halves = [Planes([[by_plane; 2]; 4]); 2];
    for (half, planes) in halves.iter_mut().enumerate() {
        for side in 0..2 {
            let pairs = |pair: usize| {
                let word = |stream: usize| {
                    _mm256_set1_epi64x(cursors.word(32 * half + 8 * side + 2 * pair + stream) as i64)
                };
                let lower = _mm256_blend_epi32::<0b1100_1100>(word(0), word(1));
                let upper = _mm256_blend_epi32::<0b1100_1100>(word(16), word(17));
                _mm256_shuffle_epi8(_mm256_blend_epi32::<0b1111_0000>(lower, upper), by_plane)
            };
            let [a, b, c, d] = [pairs(0), pairs(1), pairs(2), pairs(3)];
            let top = [_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d)];
            let bottom = [_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d)];
            planes.0[0][side] = _mm256_unpacklo_epi64(top[0], top[1]);
            planes.0[1][side] = _mm256_unpackhi_epi64(top[0], top[1]);
            planes.0[2][side] = _mm256_unpacklo_epi64(bottom[0], bottom[1]);
            planes.0[3][side] = _mm256_unpackhi_epi64(bottom[0], bottom[1]);
        }
        planes.shift(powers_of_two(load(&cursors.used_bits.as_chunks().0[half])), BATCH);
    }
    halves
}
