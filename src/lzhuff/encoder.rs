//! From a block to its payload.

use super::codes::Codes;
use super::fields::{Array, count_widths};
use super::levels::{Strategy, table_charge};
use super::sequences::{Fields, Sequences};
use crate::bits::BitOutput;
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::huffman::block::{ARRAY_SLACK, ArrayWriter, WrittenCode};
use crate::level::Level;
use crate::matching::settings::Settings;
use alloc::sync::Arc;
use core::fmt;

/// The writing half of [`LzHuff`](crate::LzHuff).
pub struct LzHuffBlockEncoder {
    settings: Settings,
    codes: Option<Arc<Codes>>,
    strategy: Strategy,
    sequences: Sequences,
    fields: Fields,
    writer: ArrayWriter,
    written: [WrittenCode; Array::COUNT],
    tier: Tier,
}

impl LzHuffBlockEncoder {
    pub(super) fn new(settings: Settings, codes: Option<Arc<Codes>>, tier: Tier) -> Self {
        Self {
            strategy: Strategy::new(&settings, tier),
            writer: ArrayWriter::new(tier, table_charge(settings.level)),
            settings,
            codes,
            sequences: Sequences::default(),
            fields: Fields::default(),
            written: Default::default(),
            tier,
        }
    }

    /// Returns the payload's length, if that is within the budget.
    fn write(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<usize> {
        let (bits, wide_bytes) = (self.fields.distance_bits(), &self.fields.wide_bytes);
        let budget = block.budget.checked_sub(bits.len() + wide_bytes.len())?;
        let mut out = BitOutput::new(out);
        let [literals_width, sequences_width] = count_widths(block.bytes().len());
        out.write(self.sequences.literals().len() as u64, literals_width);
        out.write(self.sequences.len() as u64, sequences_width);
        let arrays = [self.sequences.literals()].into_iter().chain(self.fields.arrays());
        for ((array, first), written) in
            arrays.zip(Codes::or_built_in(self.codes.as_ref())).zip(&mut self.written)
        {
            self.writer.write(array, (first, written), &mut out, budget)?;
        }
        (out.position() <= 8 * budget).then_some(())?;
        out.write_bytes(bits);
        out.write_bytes(wide_bytes);
        Some(out.len())
    }
}

impl BlockEncoder for LzHuffBlockEncoder {
    /// Its arrays are then long enough for vector code, and still fit the second-level cache.
    const BLOCK_LEN: usize = 256 << 10;
    const KEEPS_HISTORY: bool = true;
    const SLACK: usize = ARRAY_SLACK;

    fn header(&self) -> Header {
        self.settings.header(Format::LzHuff)
    }

    fn preset(&self) -> &[u8] {
        self.settings.preset_bytes()
    }

    fn start_segment(&mut self) {
        self.strategy.reset();
        self.written.iter_mut().for_each(WrittenCode::restart);
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        (self.settings.level != Level::STORED).then_some(())?;
        let form = self.strategy.parse(block, &mut self.sequences);
        self.tier.run_on(
            &mut self.fields,
            &mut self.sequences,
            #[inline(always)]
            |fields, sequences| fields.fill(sequences),
        );
        let Some(len) = self.write(block, out) else {
            self.written.iter_mut().for_each(WrittenCode::discard);
            return None;
        };
        out[len - self.fields.wide_bytes.len()..len].reverse();
        Some(Coded { layout: form as u8, len })
    }
}

impl fmt::Debug for LzHuffBlockEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LzHuffBlockEncoder")
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
