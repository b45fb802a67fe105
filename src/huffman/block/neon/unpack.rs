//! A table decoder whose lookups are scalar, and whose bookkeeping is done 16 streams at a time.
//!
//! ```text
//! entries  [ length | symbol | 0 | 0 ] × 16    stored by scalar code, two to an instruction
//!               │        └─→ [ symbol × 16 ]   part of a row of the output
//!               └──────────→ [ length × 16 ]   summed over a batch, moves the cursors on
//! ```
//!
//! The x86 kernels do the lookups in vectors too. With 128 bits that is slower than scalar code, as
//! the vector pipes do all the work and the load pipes none.

use super::cursors::Cursors;
use super::{load, store};
use crate::cpu::keep_order;
use crate::huffman::block::code::UnpackTable;
use crate::huffman::block::{BATCH, MAX_STREAMS, Positions};
use core::arch::aarch64::*;

/// How many streams the scalar code keeps in flight.
const GROUP: usize = 8;

/// The table entries of one row of a group. They are widened, as AArch64 stores pairs of words but
/// not of halves.
type Row = [[u8; 4]; GROUP];

/// Those of a batch. A group's rows lie together, within the short reach of such a store.
#[repr(align(64))]
struct Entries([[Row; BATCH]; MAX_STREAMS / GROUP]);

/// Fills the whole rows of `out` from 64 streams that stand at `positions` in `payload`, and returns
/// the rest. No code to be read may lie in the last 15 bytes of the payload.
#[target_feature(enable = "neon")]
pub(super) fn unpack<'a>(
    table: &UnpackTable,
    payload: &[u8],
    positions: &mut Positions,
    out: &'a mut [u8],
) -> &'a mut [u8] {
    let mut cursors = Cursors::new(payload, positions);
    let mut entries = Entries([[Row::default(); BATCH]; MAX_STREAMS / GROUP]);
    let (rows, rest) = out.as_chunks_mut();
    let (batches, last_rows) = rows.as_chunks_mut();
    for batch in batches {
        look_up(table, &cursors, &mut entries);
        collect(&entries, batch, &mut cursors);
    }
    // Entries past the last row are cleared, so that they move no stream on.
    let mut batch = [[0; MAX_STREAMS]; BATCH];
    look_up(table, &cursors, &mut entries);
    entries.0.iter_mut().for_each(|rows| rows[last_rows.len()..].fill(Row::default()));
    collect(&entries, &mut batch, &mut cursors);
    last_rows.copy_from_slice(&batch[..last_rows.len()]);
    *positions = cursors.positions();
    rest
}

/// Fills `batch` with the symbols of `entries`, and moves the `cursors` on by their lengths.
/// Inlined, it would find the entries too far up the stack for loads of two registers.
#[inline(never)]
#[target_feature(enable = "neon")]
fn collect(entries: &Entries, batch: &mut [[u8; MAX_STREAMS]; BATCH], cursors: &mut Cursors<'_>) {
    let mut used = [0; MAX_STREAMS];
    for (part, used) in used.as_chunks_mut().0.iter_mut().enumerate() {
        let [left, right] = &entries.0.as_chunks().0[part];
        let mut sum = vdupq_n_u8(0);
        for (index, row) in batch.iter_mut().enumerate() {
            let uint8x16x2_t(lengths, symbols) =
                vuzpq_u8(narrow(&left[index]), narrow(&right[index]));
            store(&mut row.as_chunks_mut().0[part], symbols);
            sum = vaddq_u8(sum, lengths);
        }
        store(used, sum);
    }
    cursors.advance(&used);
}

/// Fills `entries` with those of each stream's next codes.
#[inline(never)]
fn look_up(table: &UnpackTable, cursors: &Cursors<'_>, entries: &mut Entries) {
    // Two groups a turn halve the cost of the loop itself.
    for (index, [left, right]) in entries.0.as_chunks_mut().0.iter_mut().enumerate() {
        look_up_group(table, cursors, 2 * index, left);
        look_up_group(table, cursors, 2 * index + 1, right);
    }
}

#[inline(always)]
fn look_up_group(
    table: &UnpackTable,
    cursors: &Cursors<'_>,
    group: usize,
    rows: &mut [Row; BATCH],
) {
    let mut bits: [u64; GROUP] = core::array::from_fn(|lane| {
        let stream = group * GROUP + lane;
        cursors.word(stream).swap_bytes() << cursors.used_bits[stream]
    });
    for row in rows {
        for (pair, [a, b]) in row.as_chunks_mut().0.iter_mut().zip(bits.as_chunks_mut().0) {
            let (first, second) = (table.look_up(*a).into(), table.look_up(*b).into());
            (*a, *b) = (a.wrapping_shl(first), b.wrapping_shl(second));
            *pair = [first.to_le_bytes(), second.to_le_bytes()];
            keep_order();
        }
    }
}

/// The entries of a row, in 16 bits each.
#[inline]
#[target_feature(enable = "neon")]
fn narrow(row: &Row) -> uint8x16_t {
    let half = |index: usize| vreinterpretq_u16_u8(load(&row.as_flattened().as_chunks().0[index]));
    vreinterpretq_u8_u16(vuzp1q_u16(half(0), half(1)))
}
