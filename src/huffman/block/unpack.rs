//! Reads a block's bytes from its bit streams, in scalar code.
//!
//! A damaged stream may run on into the next, or into the zeros past the end. The caller finds that
//! out from the final positions.

use super::code::{ByteCode, UnpackTable};
use super::{BATCH, FAST_LEN, Positions, TILE_ROWS};
use crate::bits::{BitCursor, Msb, Words};
use crate::error::Corruption;
use crate::frame::Fault;

/// The plain version: any code, straight from F, C and L.
pub(super) fn unpack_plain(code: &ByteCode, payload: &[u8], positions: &mut [usize], out: &mut [u8]) -> Result<(), Fault> {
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
    positions: &mut Positions,
    out: &mut [u8],
) {
    let words = Words::<Msb>::new(payload);
    let (batches, _) = out.as_chunks_mut::<STREAMS>().0.as_chunks_mut::<BATCH>();
    let batched_len = batches.len() * BATCH * STREAMS;
    for tile in batches.chunks_mut(TILE_ROWS * (64 / STREAMS) / BATCH) {
        for first in (0..STREAMS).step_by(GROUP) {
            let positions = &mut positions[first..first + GROUP];
            for batch in &mut *tile {
                // The low bit is a marker: how far it has moved is how many bits were used.
                let mut bits: [u64; GROUP] = core::array::from_fn(|lane| words.at(positions[lane]) | 1);
                for row in batch {
                    for (byte, bits) in row[first..first + GROUP].iter_mut().zip(&mut bits) {
                        let [length, symbol] = table.0[(*bits >> (64 - FAST_LEN)) as usize];
                        *bits = bits.wrapping_shl(length.into());
                        *byte = symbol;
                    }
                }
                for (position, bits) in positions.iter_mut().zip(bits) {
                    *position += bits.trailing_zeros() as usize;
                }
            }
        }
    }
    for (index, byte) in out[batched_len..].iter_mut().enumerate() {
        let position = &mut positions[index % STREAMS];
        let [length, symbol] = table.0[(words.at(*position) >> (64 - FAST_LEN)) as usize];
        *position += usize::from(length);
        *byte = symbol;
    }
}
