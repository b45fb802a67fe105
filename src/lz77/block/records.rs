//! Unpacks records into a batch.

use super::batch::{BATCH_LEN, Batch, NOT_SHORT, short_limits};
use super::layout::Fields;
use super::vector::Records;
use crate::bits::{Lsb, Words};
use crate::cpu::Tier;

impl Batch {
    /// Unpacks the `count` records at the start of `records`, which may go on with other bytes.
    #[inline(always)]
    pub fn unpack(&mut self, fields: Fields, records: &[u8], count: usize, tier: Tier) {
        let done = tier.run_kernel(Records { fields, count }, self, &mut { records });
        let (literal_limit, length_limit) = short_limits(fields);
        for index in done..count.min(BATCH_LEN) {
            let (literals, length, distance) =
                fields.split(Words::<Lsb>::new(records).at(index * fields.record_bits() as usize));
            let (literals, length, distance) =
                (literals as u32, (length + fields.min_match) as u32, distance as u32);
            let is_short =
                (literals < literal_limit) & (length < length_limit) & (length <= distance);
            self.lengths[index] = literals | length << 16;
            self.distances[index] = if is_short { distance } else { distance | NOT_SHORT };
        }
        self.distances[count] = NOT_SHORT;
    }
}
