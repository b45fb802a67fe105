//! Writes a block's sequences to the payload.

use super::arrays::Arrays;
use super::differences::choose_form;
use super::fields::{Array, LiteralForm, count_widths};
use super::sequences::Parse;
use crate::bits::BitOutput;
use crate::cpu::Tier;
use crate::huffman::block::{ArrayWriter, Trained, WrittenCode};
use crate::matching::Strategy;

/// The current code of each kind of array, once a piece of that kind has brought one.
pub(super) type CurrentCodes = [WrittenCode; Array::COUNT];

pub(super) struct SequenceWriter {
    pub arrays: ArrayWriter,
    fields: Arrays,
    tier: Tier,
}

impl SequenceWriter {
    pub fn new(tier: Tier, strategy: Strategy) -> Self {
        // The bits that a code of its own must save an array. For a message, making and expanding one
        // takes much of the time, which the greedy levels care more about.
        let table_charge = if strategy == Strategy::Greedy { 256 } else { 48 };
        Self { arrays: ArrayWriter::new(tier, table_charge), fields: Arrays::default(), tier }
    }

    /// The form in which the literals of `parse` are likely to be shorter.
    pub fn choose_form(&self, parse: Parse<'_>) -> LiteralForm {
        self.tier.run(
            #[inline(always)]
            || choose_form(parse),
        )
    }

    /// About the bits that [`write`](Self::write) would take.
    pub fn estimate_bits(&mut self, parse: Parse<'_>, form: LiteralForm) -> f32 {
        self.fields.fill(parse, form, self.tier);
        self.tier.run(
            #[inline(always)]
            || self.fields.estimate_bits().0,
        )
    }

    /// Writes `parse`, and returns its length if that is within the `budget`. `first` are the codes that
    /// apply until an array carries its own.
    pub fn write(
        &mut self,
        (parse, form): (Parse<'_>, LiteralForm),
        (first, current): (&[Trained], &mut CurrentCodes),
        out: &mut [u8],
        budget: usize,
    ) -> Option<usize> {
        self.fields.fill(parse, form, self.tier);
        let (bits, wide_bytes) = (self.fields.distance_bits(), &self.fields.wide_bytes);
        let budget = budget.checked_sub(bits.len() + wide_bytes.len())?;
        let mut output = BitOutput::new(out);
        let ([literals_width, sequences_width], arrays) =
            (count_widths(parse.raw_len()), self.fields.arrays());
        output.write(arrays[Array::Literals as usize].len() as u64, literals_width);
        output.write(parse.sequences.len() as u64, sequences_width);
        for (array, codes) in arrays.into_iter().zip(first.iter().zip(current)) {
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
