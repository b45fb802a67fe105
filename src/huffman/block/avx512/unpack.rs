//! The F/C/L decoder with all three tables in registers. Only refills touch memory.

use super::super::code::ByteCode;
use super::super::{BATCH, FAST_LEN, MAX_STREAMS, Positions, prefetch_for_batch};
use super::{ByteTable, Planes, load, store};
use crate::cpu::Avx512;
use core::arch::x86_64::*;

/// One permute finds lengths up to this; each longer one takes a comparison with C.
const SHORT_LEN: usize = 6;

/// Fills `out` from 64 streams that stand at `positions` in `payload`. The code must be fast, and
/// the last seven bytes of the payload are no part of a stream.
pub(in super::super) fn unpack(
    _: Avx512,
    code: &ByteCode,
    payload: &[u8],
    positions: &mut Positions,
    out: &mut [u8],
) {
    // SAFETY: the `Avx512` argument proves that the CPU has the features that the kernel enables.
    unsafe { kernel(code, payload, positions, out) }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
fn kernel(code: &ByteCode, payload: &[u8], positions: &mut Positions, out: &mut [u8]) {
    let tables = Tables::new(code);
    let mut streams = Streams::new(payload, positions);
    let zero = _mm512_setzero_si512();
    let (batches, rest) = out.as_chunks_mut::<{ BATCH * MAX_STREAMS }>();
    for (index, batch) in batches.iter_mut().enumerate() {
        prefetch_for_batch(payload, batch, index);
        let mut planes = [streams.refill(0), streams.refill(1)];
        let mut used = [zero; 2];
        for row in batch.as_chunks_mut().0 {
            let (symbols, lengths) = tables.decode_row(&mut planes);
            store(row, symbols);
            used = [_mm512_add_epi16(used[0], lengths[0]), _mm512_add_epi16(used[1], lengths[1])];
        }
        streams.advance(used);
    }
    let mut planes = [streams.refill(0), streams.refill(1)];
    for row in rest.chunks_mut(MAX_STREAMS) {
        let (symbols, [first, second]) = tables.decode_row(&mut planes);
        let mut whole_row = [0; MAX_STREAMS];
        store(&mut whole_row, symbols);
        row.copy_from_slice(&whole_row[..row.len()]);
        let live = u64::MAX >> (MAX_STREAMS - row.len());
        streams.advance([
            _mm512_maskz_mov_epi16(live as u32, first),
            _mm512_maskz_mov_epi16((live >> 32) as u32, second),
        ]);
    }
    streams.save(positions);
}

struct Tables {
    /// For each six bits, the length of the code that they start with, or the least that it can be.
    short_lengths: __m512i,
    /// For lengths 7 to 10, the last 16 bits that start with a code no longer than that.
    limits: [__m512i; FAST_LEN - SHORT_LEN - 1],
    /// F − C by length, modulo 256.
    bases: __m512i,
    symbols: ByteTable,
}

impl Tables {
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw")]
    fn new(code: &ByteCode) -> Self {
        let limit = |length: usize| _mm512_set1_epi16(code.limit(length) as i16);
        Self {
            short_lengths: load(&code.least_lengths()),
            limits: [limit(7), limit(8), limit(9), limit(10)],
            bases: load(&code.bases()),
            symbols: ByteTable::new(&code.symbols),
        }
    }

    /// Takes one code from each stream. Returns the 64 symbols, and the lengths in 16-bit lanes.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
    fn decode_row(&self, planes: &mut [Planes; 2]) -> (__m512i, [__m512i; 2]) {
        const LOW_BYTES: u64 = 0x5555_5555_5555_5555;
        const EVEN_INDICES: [u8; 64] = {
            let mut indices = [0; 64];
            let mut index = 0;
            while index < 64 {
                indices[index] = 2 * index as u8;
                index += 1;
            }
            indices
        };
        let zero = _mm512_setzero_si512();
        let (mut lengths, mut indices) = ([zero; 2], [zero; 2]);
        for half in 0..2 {
            let bits = planes[half].0[0];
            let mut length = _mm512_maskz_permutexvar_epi8(
                LOW_BYTES,
                _mm512_srli_epi16::<10>(bits),
                self.short_lengths,
            );
            for limit in self.limits {
                length = _mm512_mask_add_epi16(
                    length,
                    _mm512_cmpgt_epu16_mask(bits, limit),
                    length,
                    _mm512_set1_epi16(1),
                );
            }
            let code = _mm512_shldv_epi16(zero, bits, length);
            indices[half] = _mm512_add_epi8(code, _mm512_permutexvar_epi8(length, self.bases));
            planes[half] = planes[half].shift(zero, length);
            lengths[half] = length;
        }
        let indices = _mm512_permutex2var_epi8(indices[0], load(&EVEN_INDICES), indices[1]);
        (self.symbols.look_up(indices), lengths)
    }
}

/// The payload, and each stream's bit position in it, 16 to a register.
struct Streams<'a> {
    payload: &'a [u8],
    /// The last offset at which eight bytes can be loaded.
    last_load: __m512i,
    positions: [__m512i; 4],
}

impl<'a> Streams<'a> {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn new(payload: &'a [u8], positions: &Positions) -> Self {
        assert!((8..1 << 28).contains(&payload.len()));
        let bytes = positions.map(|position| (position as u32).to_le_bytes());
        let (quarters, _) = bytes.as_flattened().as_chunks::<64>();
        Self {
            payload,
            last_load: _mm512_set1_epi32(payload.len() as i32 - 8),
            positions: [
                load(&quarters[0]),
                load(&quarters[1]),
                load(&quarters[2]),
                load(&quarters[3]),
            ],
        }
    }

    /// Eight bytes of each of 16 streams, as the planes 0 and 1, and the planes 2 and 3.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn gather(&self, positions: __m512i) -> [__m512i; 2] {
        /// Picks two planes out of 16 big-endian words.
        const fn picker(first_plane: usize) -> [u8; 64] {
            let mut indices = [0; 64];
            let mut index = 0;
            while index < 64 {
                let (plane, stream, is_low_byte) =
                    (first_plane + index / 32, index / 2 % 16, index % 2 == 0);
                indices[index] = (8 * stream + 2 * plane + is_low_byte as usize) as u8;
                index += 1;
            }
            indices
        }
        let offsets = _mm512_min_epu32(_mm512_srli_epi32::<3>(positions), self.last_load);
        let base = self.payload.as_ptr().cast();
        // SAFETY: each lane reads eight bytes at an offset from 0 to `last_load`, which `new` set to
        // the payload's length less eight, after asserting that this is neither negative nor huge.
        let (first, second) = unsafe {
            (
                _mm512_i32gather_epi64::<1>(_mm512_castsi512_si256(offsets), base),
                _mm512_i32gather_epi64::<1>(_mm512_extracti64x4_epi64::<1>(offsets), base),
            )
        };
        [
            _mm512_permutex2var_epi8(first, load(&const { picker(0) }), second),
            _mm512_permutex2var_epi8(first, load(&const { picker(2) }), second),
        ]
    }

    /// At least 57 bits of each stream in one `half`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
    fn refill(&self, half: usize) -> Planes {
        const LOWER_HALVES: i32 = 0b01_00_01_00;
        const UPPER_HALVES: i32 = 0b11_10_11_10;
        let (left, right) = (self.positions[2 * half], self.positions[2 * half + 1]);
        let ([left_top, left_bottom], [right_top, right_bottom]) =
            (self.gather(left), self.gather(right));
        let planes = Planes([
            _mm512_shuffle_i64x2::<LOWER_HALVES>(left_top, right_top),
            _mm512_shuffle_i64x2::<UPPER_HALVES>(left_top, right_top),
            _mm512_shuffle_i64x2::<LOWER_HALVES>(left_bottom, right_bottom),
            _mm512_shuffle_i64x2::<UPPER_HALVES>(left_bottom, right_bottom),
        ]);
        let narrow = _mm512_castsi256_si512(_mm512_cvtepi32_epi16(left));
        let narrow = _mm512_inserti64x4::<1>(narrow, _mm512_cvtepi32_epi16(right));
        planes.shift(_mm512_setzero_si512(), _mm512_and_si512(narrow, _mm512_set1_epi16(7)))
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn advance(&mut self, used: [__m512i; 2]) {
        for (positions, used) in self.positions.chunks_exact_mut(2).zip(used) {
            let (left, right) =
                (_mm512_castsi512_si256(used), _mm512_extracti64x4_epi64::<1>(used));
            positions[0] = _mm512_add_epi32(positions[0], _mm512_cvtepu16_epi32(left));
            positions[1] = _mm512_add_epi32(positions[1], _mm512_cvtepu16_epi32(right));
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn save(&self, positions: &mut Positions) {
        for (positions, vector) in positions.chunks_exact_mut(16).zip(self.positions) {
            let mut bytes = [0; 64];
            store(&mut bytes, vector);
            for (position, &lane) in positions.iter_mut().zip(bytes.as_chunks().0) {
                *position = u32::from_le_bytes(lane) as usize;
            }
        }
    }
}
