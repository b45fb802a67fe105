//! Unpacks eight records at a time. `records.rs` has the plain version.
//!
//! Eight records take as many bytes as one takes bits, so every such group is laid out alike. Each half
//! of a vector loads four records, and two byte shuffles bring each 32-bit lane the fields of one:
//!
//! ```text
//!             bit 31               16 15                0
//! lengths     | · · ·  length  · · · | · · literals · · |   a product aligns each 16 bits on their own
//! distances   | · · · · · · ·   distance   · · · · ·    |   a shift aligns the lane
//! ```

use super::batch::{BATCH_LEN, Batch, NOT_SHORT, short_limits};
use super::layout::Fields;
use crate::cpu::vector::{FIELD_BITS, Kernel, Simd, Vector, pattern};

/// Unpacks whole groups, and so may go past `count`.
pub(super) struct Records {
    pub fields: Fields,
    pub count: usize,
}

impl Kernel<Batch, &[u8]> for Records {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, batch: &mut Batch, records: &mut &[u8]) -> usize {
        let (Self { fields, count }, records) = (self, *records);
        let record_bits = fields.record_bits();
        if !(1..=32).contains(&record_bits) || fields.distance_bits > FIELD_BITS {
            return 0;
        }
        let pair = |literals: u32, length: u32| simd.splat32(literals | length << 16);
        // With an odd width, the fifth record starts in the middle of a byte.
        let odd = simd.load32(&[0, 0, 0, 0, 4, 4, 4, 4]).and(simd.splat32(4 * record_bits));
        let starts = simd.load32(&[0, 1, 2, 3, 0, 1, 2, 3]).mul16(pair(record_bits, 0)).add32(odd);
        let distance_starts = starts.add32(pair(fields.literal_bits + fields.length_bits, 0));
        let starts = starts.or(starts.shl32(16)).add32(pair(0, fields.literal_bits));
        let first_bytes = starts.shr32(3).and(pair(31, 31));
        let indices = first_bytes.mul16(pair(0x101, 0x101)).add32(pair(0x100, 0x100));
        // These move each field to bit 7 of its 16.
        let factors = simd.load8(&const { pattern([128, 64, 32, 16, 8, 4, 2, 1], 0) });
        let factors = factors.shuffle8(starts.and(pair(7, 7)).or(pair(0x8000, 0x8000)));
        let masks = pair(fields.literal_escape() as u32, fields.length_escape() as u32);
        let longest = match short_limits(fields) {
            // No sequence is short, and every match is longer than this.
            (0, _) => pair(0, 0),
            (literals, length) => pair(literals - 1, length - 1),
        };

        // A group is loaded with the bytes after it, 32 in all. The plain loop takes any that lack those.
        let (group_len, mut rest) = (record_bits as usize, records);
        let groups = count.min(BATCH_LEN).div_ceil(8);
        for group in 0..groups {
            let Some(bytes) = rest.first_chunk() else { return 8 * group };
            rest = &rest[group_len.min(32)..];
            let bytes = simd.load_halves(bytes, group_len / 2);
            let lengths = bytes.shuffle8(indices).mul16(factors).shr32(7).and(masks);
            let lengths = lengths.add32(pair(0, fields.min_match as u32));
            let distances = simd.fields_at(bytes, distance_starts);
            let distances = distances.and(simd.splat32((1 << fields.distance_bits) - 1));

            let overlaps = lengths.shr32(16).signed_gt32(distances);
            let is_short = lengths.saturating_sub8(longest).or(overlaps).eq32(simd.splat32(0));
            lengths.store32(&mut batch.lengths.as_chunks_mut().0[group]);
            distances
                .or(simd.splat32(NOT_SHORT).and_not(is_short))
                .store32(&mut batch.distances.as_chunks_mut().0[group]);
        }
        8 * groups
    }
}
