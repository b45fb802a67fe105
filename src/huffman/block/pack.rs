//! Writes a block's codes to its bit streams, in scalar code.

use super::code::PackTable;
use super::layout::Streams;
use super::{BATCH, BLOCK_LEN, FAST_LEN, MAX_STREAMS, TILE_LEN};
use crate::bits::{Msb, Packer};
use crate::huffman::Codebook;

/// The plain version: one stream, and any code. Gives up, with `None`, beyond `budget` bytes.
pub(super) fn pack_plain(
    book: &Codebook,
    block: &[u8],
    out: &mut [u8],
    budget: usize,
) -> Option<usize> {
    let mut packer = Packer::<Msb>::default();
    let mut len = 0;
    for &byte in block {
        let code = book.codeword(byte).filter(|_| len <= budget)?;
        packer.write(code.value.into(), code.length.into(), out, &mut len);
    }
    packer.pad();
    packer.spill(out, &mut len);
    (len <= budget).then_some(len)
}

/// The room that a stream of so many `rows` needs, with slack for the last spill.
const fn stream_capacity(rows: usize) -> usize {
    rows * FAST_LEN / 8 + 16
}

/// The distance between 64 streams. It is fixed, so that vector code can store at constant offsets.
pub(super) const WIDE_STRIDE: usize = stream_capacity(BLOCK_LEN / MAX_STREAMS);
/// Vector code masks its offsets to a power of two, which spares it bounds checks.
pub(super) const WIDE_SCRATCH_LEN: usize =
    MAX_STREAMS * WIDE_STRIDE + WIDE_STRIDE.next_power_of_two();

/// For a block of `len` bytes: the distance between streams, and the room that all of them need.
pub(super) fn scratch_layout(len: usize, streams: Streams) -> (usize, usize) {
    if streams == Streams::SixtyFour {
        return (WIDE_STRIDE, WIDE_SCRATCH_LEN);
    }
    let stride = stream_capacity(len.div_ceil(streams.count()));
    (stride, stride * streams.count())
}

/// Appends `block` to `STREAMS` streams that stand at `positions` in `scratch`.
#[inline(always)]
pub(super) fn pack<const STREAMS: usize>(
    table: &PackTable,
    block: &[u8],
    scratch: &mut [u8],
    positions: &mut [usize],
) {
    let (batches, _) = block.as_chunks::<STREAMS>().0.as_chunks::<BATCH>();
    let tile_len = TILE_LEN / STREAMS / BATCH;
    for tile in batches.chunks(tile_len) {
        for stream in 0..STREAMS {
            let (mut packer, mut len) = Packer::<Msb>::resume(scratch, positions[stream]);
            for batch in tile {
                // The last code goes in first, and each earlier one pushes it back. The lengths in
                // the low bits sum without reaching the codes.
                let (mut codes, mut lengths) = (0u64, 0u64);
                for row in batch.iter().rev() {
                    let entry = table.0[usize::from(row[stream])];
                    codes = codes.wrapping_shr(entry as u32) | entry;
                    lengths = lengths.wrapping_add(entry);
                }
                packer.put_front(codes & !15, lengths as u32);
                packer.spill(scratch, &mut len);
            }
            positions[stream] = packer.position(len);
        }
    }
    for (index, &byte) in block[batches.len() * BATCH * STREAMS..].iter().enumerate() {
        let position = &mut positions[index % STREAMS];
        let (mut packer, mut len) = Packer::<Msb>::resume(scratch, *position);
        let entry = table.0[usize::from(byte)];
        packer.put_front(entry & !15, entry as u32);
        packer.spill(scratch, &mut len);
        *position = packer.position(len);
    }
}
