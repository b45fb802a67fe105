//! Reads a block's bytes from its bit streams, in scalar code.
//!
//! A damaged stream may run on into the next, or into the zeros past the end. The caller finds that
//! out from the final positions.

use super::code::{ByteCode, UnpackTable};
use super::{BATCH, TILE_LEN};
use crate::bits::{BitCursor, Msb, Words};
use crate::cpu::keep_order;
use crate::error::Corruption;
use crate::frame::Fault;

/// The plain version: any code, straight from F, C and L.
pub(super) fn unpack_plain(
    code: &ByteCode,
    payload: &[u8],
    positions: &mut [usize],
    out: &mut [u8],
) -> Result<(), Fault> {
    let longest = code.shape.longest.max(1) as u32;
    for row in out.chunks_mut(positions.len()) {
        for (byte, position) in row.iter_mut().zip(&mut *positions) {
            let bits = BitCursor::<Msb>::new(payload, *position).peek(longest);
            let unassigned = || Corruption::UnassignedCode.in_payload(*position / 8);
            let (index, length) = code.shape.locate(bits).ok_or_else(unassigned)?;
            *byte = code.symbols[index];
            *position += length;
        }
    }
    Ok(())
}

/// Fills `out` from `STREAMS` streams, `GROUP` of them at a time.
#[inline(always)]
pub(super) fn unpack<const STREAMS: usize, const GROUP: usize>(
    table: &UnpackTable,
    payload: &[u8],
    positions: &mut [usize],
    out: &mut [u8],
) {
    let words = Words::<Msb>::new(payload);
    let (batches, _) = out.as_chunks_mut::<STREAMS>().0.as_chunks_mut::<BATCH>();
    let batched_len = batches.len() * BATCH * STREAMS;
    for tile in batches.chunks_mut(TILE_LEN / STREAMS / BATCH) {
        for (group, positions) in
            positions.as_chunks_mut::<GROUP>().0[..STREAMS / GROUP].iter_mut().enumerate()
        {
            for batch in &mut *tile {
                // The low bit is a marker: how far it has moved is how many bits were used.
                let mut bits = [0; GROUP];
                for lane in (0..GROUP).rev() {
                    bits[lane] = words.at(positions[lane]) | 1;
                    keep_order();
                }
                for row in batch {
                    unpack_row(table, &mut bits, &mut row.as_chunks_mut().0[group]);
                }
                for lane in (0..GROUP).rev() {
                    positions[lane] += bits[lane].trailing_zeros() as usize;
                    keep_order();
                }
            }
        }
    }
    unpack_rest::<STREAMS>(table, payload, positions, &mut out[batched_len..]);
}

/// Fills `out` one code at a time, for the end of a block.
#[inline(always)]
pub(super) fn unpack_rest<const STREAMS: usize>(
    table: &UnpackTable,
    payload: &[u8],
    positions: &mut [usize],
    out: &mut [u8],
) {
    let words = Words::<Msb>::new(payload);
    for (index, byte) in out.iter_mut().enumerate() {
        let position = &mut positions[index % STREAMS];
        let [length, symbol] = table.look_up(words.at(*position)).to_le_bytes();
        *position += usize::from(length);
        *byte = symbol;
    }
}

/// Takes one code from each stream of a group.
#[inline(always)]
fn unpack_row<const GROUP: usize>(
    table: &UnpackTable,
    bits: &mut [u64; GROUP],
    row: &mut [u8; GROUP],
) {
    for lane in (0..GROUP).rev() {
        let entry = table.look_up(bits[lane]);
        bits[lane] = bits[lane].wrapping_shl(entry.into());
        // Storing the whole entry saves a shift. The next lane overwrites its length.
        match lane {
            0 => row[0] = (entry >> 8) as u8,
            _ => row[lane - 1..=lane].copy_from_slice(&entry.to_le_bytes()),
        }
        keep_order();
    }
}
