//! From sequences to their bytes in a payload.

use super::fields::{Array, count_widths};
use super::sequences::{Fields, Sequences};
use crate::bits::BitOutput;
use crate::cpu::Tier;
use crate::huffman::block::{ArrayWriter, Trained, WrittenCode};

/// The last code that each kind of array brought.
pub(super) type StandingCodes = [WrittenCode; Array::COUNT];

pub(super) struct SequenceWriter {
    pub arrays: ArrayWriter,
    fields: Fields,
    tier: Tier,
}

impl SequenceWriter {
    pub fn new(tier: Tier, table_charge: usize) -> Self {
        Self { arrays: ArrayWriter::new(tier, table_charge), fields: Fields::default(), tier }
    }

    /// About the bits that [`write`](Self::write) would take.
    pub fn estimate_bits(&mut self, sequences: &Sequences) -> f32 {
        self.tier.run_on(
            &mut self.fields,
            &mut (),
            #[inline(always)]
            |fields, ()| {
                fields.fill(sequences);
                fields.estimate_bits(sequences).0
            },
        )
    }

    /// Writes the `sequences` of `raw_len` bytes, and returns their length if it is within the `budget`.
    /// `first` are the codes that stand until an array brings its own.
    pub fn write(
        &mut self,
        sequences: &Sequences,
        raw_len: usize,
        (first, standing): (&[Trained], &mut StandingCodes),
        out: &mut [u8],
        budget: usize,
    ) -> Option<usize> {
        self.tier.run_on(
            &mut self.fields,
            &mut (),
            #[inline(always)]
            |fields, ()| fields.fill(sequences),
        );
        let (bits, wide_bytes) = (self.fields.distance_bits(), &self.fields.wide_bytes);
        let budget = budget.checked_sub(bits.len() + wide_bytes.len())?;
        let mut output = BitOutput::new(out);
        let [literals_width, sequences_width] = count_widths(raw_len);
        output.write(sequences.literals().len() as u64, literals_width);
        output.write(sequences.len() as u64, sequences_width);
        let arrays = [sequences.literals()].into_iter().chain(self.fields.arrays());
        for (array, codes) in arrays.zip(first.iter().zip(standing)) {
            self.arrays.write(array, codes, &mut output, budget)?;
        }
        (output.position() <= 8 * budget).then_some(())?;
        output.write_bytes(bits);
        output.write_bytes(wide_bytes);
        let len = output.len();
        out[len - wide_bytes.len()..len].reverse();
        Some(len)
    }
}
