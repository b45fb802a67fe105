//! Deals bytes to bit streams and reads them back, by the quickest code that applies.

use super::code::{ByteCode, PackTable, UnpackTable};
use super::layout::{self, Bounds, End, Streams};
use super::pack::{pack, scratch_layout};
use super::unpack::{unpack, unpack_plain};
use super::{MAX_STREAMS, vector};
use crate::bits::BitOutput;
use crate::cpu::{Preload, Tier};
use crate::frame::Fault;
use alloc::vec::Vec;

/// Packs each stream in a scratch area of its own, as its size is not known beforehand.
#[derive(Debug)]
pub(super) struct StreamWriter {
    scratch: Vec<u8>,
    pub tier: Tier,
}

impl StreamWriter {
    pub fn new(tier: Tier) -> Self {
        Self { scratch: Vec::new(), tier }
    }

    /// Writes the sizes of the streams and then the streams, unless they end beyond `budget`.
    pub fn write(
        &mut self,
        table: &PackTable,
        bytes: &[u8],
        (streams, end): (Streams, End),
        out: &mut BitOutput<'_>,
        budget: usize,
    ) -> Option<()> {
        let (capacity, scratch_len) = scratch_layout(bytes.len(), streams);
        if self.scratch.len() < scratch_len {
            self.scratch = alloc::vec![0; scratch_len];
        }
        let (mut positions, mut sizes) = ([0; MAX_STREAMS], [0; MAX_STREAMS]);
        (0..streams.count()).for_each(|stream| positions[stream] = stream * capacity * 8);
        let (scratch, positions) = (&mut self.scratch[..], &mut positions);
        let rest = match streams {
            Streams::SixtyFour => {
                vector::pack(self.tier, table, bytes, scratch, positions, Preload::of(out.room()))
            }
            _ => bytes,
        };
        self.tier.run_on(
            scratch,
            positions,
            #[inline(always)]
            move |scratch, positions| match streams {
                Streams::One => pack::<1>(table, rest, scratch, positions),
                Streams::Eight => pack::<8>(table, rest, scratch, positions),
                Streams::SixtyFour => pack::<64>(table, rest, scratch, positions),
            },
        );

        let sizes = &mut sizes[..streams.count()];
        for (stream, size) in sizes.iter_mut().enumerate() {
            *size = positions[stream].div_ceil(8) - stream * capacity;
        }
        layout::write_sizes(sizes, end, out);
        let padding = end.padding(streams);
        if out.len() + sizes.iter().sum::<usize>() + padding > budget {
            return None;
        }
        for (area, &size) in self.scratch.chunks(capacity).zip(&*sizes) {
            out.write_bytes(&area[..size]);
        }
        out.write_bytes(&[0; Streams::OVERREAD][..padding]);
        Some(())
    }
}

/// Fewer bytes are done sooner by F, C and L than a lookup table can be built.
const MIN_TABLE_LEN: usize = 64;

/// A code to read streams with. `table` is the code's, if already built.
#[derive(Clone, Copy)]
pub(super) struct StreamReader<'a> {
    pub code: &'a ByteCode,
    pub table: Option<&'a UnpackTable>,
    pub tier: Tier,
}

impl StreamReader<'_> {
    /// Fills `out` from the streams that have these `bounds` in `payload`.
    pub fn read(self, bounds: &Bounds, payload: &[u8], out: &mut [u8]) -> Result<(), Fault> {
        let streams = bounds.streams;
        let mut positions = bounds.start_positions();
        let padded = &payload[..payload.len().min(bounds.end() + Streams::OVERREAD)];
        let wide_len = self.wide_len(bounds, padded.len(), out.len());
        let is_done = wide_len > 0
            && vector::unpack(self.tier, self.code, padded, &mut positions, &mut out[..wide_len]);
        let rest = &mut out[if is_done { wide_len } else { 0 }..];
        let positions = &mut positions[..streams.count()];
        if !rest.is_empty() {
            self.read_from(positions, payload, rest)?;
        }
        bounds.check_ends(positions)
    }

    /// How many of a block's `len` bytes vector code may decode, whose loads take up to 16 bytes.
    fn wide_len(self, bounds: &Bounds, payload_len: usize, len: usize) -> usize {
        const LOAD_LEN: usize = Streams::OVERREAD + 1;
        if bounds.streams != Streams::SixtyFour || !self.code.is_fast() || payload_len < LOAD_LEN {
            return 0;
        }
        if bounds.end() + Streams::OVERREAD <= payload_len {
            return len;
        }
        // Nothing follows a payload's last array, so scalar code gets enough rows to fill a load.
        // A damaged stream that comes nearer to the end than that overruns it in those rows.
        let shape = &self.code.shape;
        let shortest = (1..=shape.longest).find(|&length| !shape.indices(length).is_empty());
        let scalar_rows = (8 * LOAD_LEN).div_ceil(shortest.unwrap_or(1));
        (len / MAX_STREAMS).saturating_sub(scalar_rows) * MAX_STREAMS
    }

    /// Fills `out` in scalar code, from streams that stand at `positions`.
    pub fn read_from(
        self,
        positions: &mut [usize],
        payload: &[u8],
        out: &mut [u8],
    ) -> Result<(), Fault> {
        let built;
        let table = match self.table {
            Some(table) => table,
            None if self.code.is_fast() && out.len() >= MIN_TABLE_LEN => {
                built = self.tier.run(
                    #[inline(always)]
                    || UnpackTable::new(self.code),
                );
                &built
            }
            None => return unpack_plain(self.code, payload, positions, out),
        };
        self.tier.run(
            #[inline(always)]
            move || match positions.len() {
                1 => unpack::<1, 1>(table, payload, positions, out),
                8 => unpack::<8, 8>(table, payload, positions, out),
                _ => unpack::<64, 8>(table, payload, positions, out),
            },
        );
        Ok(())
    }
}
