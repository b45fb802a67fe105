//! The F/C/L decoder with all three tables in registers. Only refills touch memory.
//!
//! The even and the odd streams take turns, so that each side is refilled while the other decodes.

use super::super::decoding::prefetch_for_row;
use super::streams::{Loaded, ROWS, Side, Streams};
use super::{ByteTable, load, store};
use crate::huffman::block::code::ByteCode;
use crate::huffman::block::{FAST_LEN, MAX_STREAMS, Positions};
use core::arch::x86_64::*;

/// Runs the body for each of the [`ROWS`], unrolled, so that the planes stay in registers.
macro_rules! each_row {
    (|$row:ident| $body:block) => { each_row!($row, $body, 0 1 2 3 4 5 6 7 8 9 10) };
    ($row:ident, $body:block, $($index:literal)+) => {
        const { assert!([$($index),+].len() == ROWS) };
        $({ let $row: usize = $index; $body })+
    };
}

/// Fills `out` from 64 streams that stand at `positions` in `payload`. The code must be fast, and
/// no code to be read may lie in the last 15 bytes of the payload.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
pub(in super::super) fn unpack(
    code: &ByteCode,
    payload: &[u8],
    positions: &mut Positions,
    out: &mut [u8],
) {
    let tables = Tables::new(code);
    let [mut even, mut odd] = [0, 1].map(|parity| Streams::new(payload, positions, parity));
    let mut loaded = even.locate().load_all();

    let (batches, rest) = out.as_chunks_mut::<{ ROWS * MAX_STREAMS }>();
    for (index, batch) in batches.iter_mut().enumerate() {
        let rows = batch.as_chunks_mut::<MAX_STREAMS>().0;
        let mut even_places = [_mm512_setzero_si512(); ROWS];
        tables.decode_batch(&mut even, &odd, &mut loaded, |row, places| {
            prefetch_for_row(payload, &rows[row], index * ROWS + row);
            even_places[row] = places;
        });
        tables.decode_batch(&mut odd, &even, &mut loaded, |row, places| {
            store(&mut rows[row], tables.symbols(even_places[row], places));
        });
    }

    let mut sides = [even.side(loaded), odd.side(odd.locate().load_all())];
    for row in rest.chunks_mut(MAX_STREAMS) {
        let (even_places, even_lengths) = tables.decode(&mut sides[0], ROWS);
        let (odd_places, odd_lengths) = tables.decode(&mut sides[1], ROWS);
        let mut whole_row = [0; MAX_STREAMS];
        store(&mut whole_row, tables.symbols(even_places, odd_places));
        row.copy_from_slice(&whole_row[..row.len()]);
        let first = |lanes: usize| ((1u64 << lanes) - 1) as u32;
        even.advance(_mm512_maskz_mov_epi16(first(row.len().div_ceil(2)), even_lengths));
        odd.advance(_mm512_maskz_mov_epi16(first(row.len() / 2), odd_lengths));
    }
    even.save(positions);
    odd.save(positions);
}

/// The search over C, as two lookups. The first seven bits choose a *run* of eight lengths, and the
/// next three a length in it. Ten bits are enough, as codes of the longest length come in pairs.
struct Tables {
    run_starts: [__m512i; 2],
    runs: [__m512i; 2],
    /// F − C by length, modulo 256.
    bases: __m512i,
    symbols: ByteTable,
}

impl Tables {
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw")]
    fn new(code: &ByteCode) -> Self {
        let end = |length: usize| code.end_of(length) as usize >> 6;
        // Runs 1 to 11 have one length each.
        let (mut run_starts, mut runs) = ([0; 128], core::array::from_fn(|index| index as u8 / 8));
        for length in 1..=FAST_LEN {
            run_starts[end(length - 1) / 8..end(length) / 8].fill(8 * length as u8);
        }
        // Three more are for where the length changes within a run.
        for (length, start) in [(8, 96), (9, 104), (10, 112)] {
            let first = end(length) & !7;
            if first != end(length) {
                run_starts[first / 8] = start as u8;
                for bits in first..first + 8 {
                    runs[start + bits % 8] = 8 + (8..=10).filter(|&n| end(n) <= bits).count() as u8;
                }
            }
        }
        let halves = |table: [u8; 128]| [0, 1].map(|half| load(&table.as_chunks().0[half]));
        Self {
            run_starts: halves(run_starts),
            runs: halves(runs),
            bases: load(&code.bases()),
            symbols: ByteTable::new(&code.symbols),
        }
    }

    /// Takes one code from each stream of a side. Returns its place in L, and its length, each in the
    /// low byte of the stream's lane.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
    fn decode(&self, side: &mut Side, rows_after: usize) -> (__m512i, __m512i) {
        let look_up =
            |table: [__m512i; 2], indices| _mm512_permutex2var_epi8(table[0], indices, table[1]);
        let bits = side.front();
        let start = look_up(self.run_starts, _mm512_srli_epi16::<9>(bits));
        let step = _mm512_and_si512(_mm512_srli_epi16::<6>(bits), _mm512_set1_epi16(7));
        let lengths = look_up(self.runs, _mm512_or_si512(start, step));
        let codes = _mm512_shldv_epi16(_mm512_setzero_si512(), bits, lengths);
        side.consume(lengths, rows_after);
        (_mm512_add_epi8(codes, _mm512_permutexvar_epi8(lengths, self.bases)), lengths)
    }

    /// Decodes a batch of `streams` from the bytes in `loaded`, and gives each row's places to `emit`.
    /// Meanwhile it loads the bytes of the `next` side.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
    fn decode_batch(
        &self,
        streams: &mut Streams<'_>,
        next: &Streams<'_>,
        loaded: &mut Loaded,
        mut emit: impl FnMut(usize, __m512i),
    ) {
        let mut side = streams.side(*loaded);
        let next = next.locate();
        // Otherwise each offset would be pulled from its register, which is slower than loading it.
        let next = core::hint::black_box(&next);
        let mut used = _mm512_setzero_si512();
        each_row!(|row| {
            let (places, lengths) = self.decode(&mut side, ROWS - 1 - row);
            used = _mm512_add_epi8(used, lengths);
            emit(row, places);
            // The first row leaves time for the offsets to be stored.
            if (1..=loaded.len()).contains(&row) {
                loaded[row - 1] = next.load_four(row - 1);
            }
            crate::cpu::keep_order();
        });
        streams.advance(used);
    }

    /// A row's symbols, from their places in L.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn symbols(&self, even: __m512i, odd: __m512i) -> __m512i {
        const ODD_BYTES: u64 = 0xAAAA_AAAA_AAAA_AAAA;
        let low_bytes = _mm512_set4_epi32(0x0E0E_0C0C, 0x0A0A_0808, 0x0606_0404, 0x0202_0000);
        self.symbols.look_up(_mm512_mask_shuffle_epi8(even, ODD_BYTES, odd, low_bytes))
    }
}
