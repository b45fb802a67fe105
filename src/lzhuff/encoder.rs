//! From a block to its payload.

use super::by_records::{ByRecords, is_long};
use super::codes::Codes;
use super::differences;
use super::fields::{Array, LiteralForm, count_widths};
use super::levels::{Strategy, search_pause, table_charge};
use super::sequences::{Fields, Sequences};
use crate::bits::BitOutput;
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::huffman::block::{ARRAY_SLACK, ArrayWriter, WrittenCode};
use crate::level::Level;
use crate::matching::settings::Settings;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

/// The writing half of [`LzHuff`](crate::LzHuff).
pub struct LzHuffBlockEncoder {
    settings: Settings,
    codes: Option<Arc<Codes>>,
    strategy: Strategy,
    pause: SearchPause,
    sequences: Sequences,
    fields: Fields,
    rival: Rival,
    writer: ArrayWriter,
    written: [WrittenCode; Array::COUNT],
    tier: Tier,
}

/// Room for a second payload and its codes, to compare with the first.
#[derive(Default)]
struct Rival {
    payload: Vec<u8>,
    written: [WrittenCode; Array::COUNT],
}

/// After a searched parse has lost to the one by records, some blocks are not searched.
#[derive(Clone, Copy, Default)]
struct SearchPause {
    blocks: u32,
    /// The length of the payload that lost.
    len: usize,
}

impl SearchPause {
    /// Whether it takes in one more block, which has these records.
    fn goes_on(&mut self, by_records: ByRecords) -> bool {
        let goes_on = self.blocks > 0 && by_records.estimate < self.len;
        self.blocks = self.blocks.saturating_sub(1);
        goes_on
    }
}

impl LzHuffBlockEncoder {
    pub(super) fn new(settings: Settings, codes: Option<Arc<Codes>>, tier: Tier) -> Self {
        Self {
            strategy: Strategy::new(&settings, tier),
            writer: ArrayWriter::new(tier, table_charge(settings.level)),
            pause: SearchPause::default(),
            settings,
            codes,
            sequences: Sequences::default(),
            fields: Fields::default(),
            rival: Rival::default(),
            written: Default::default(),
            tier,
        }
    }

    fn weigh(&mut self, block: RawBlock<'_>) -> Option<ByRecords> {
        self.tier.run_on(
            &mut self.sequences,
            &mut self.fields,
            #[inline(always)]
            |sequences, fields| ByRecords::weigh(block, sequences, fields),
        )
    }

    fn code_by_records(
        &mut self,
        by_records: ByRecords,
        block: RawBlock<'_>,
        out: &mut [u8],
    ) -> Option<Coded> {
        let form = self.tier.run_on(
            &mut self.sequences,
            &mut (),
            #[inline(always)]
            |sequences, ()| {
                by_records.parse(block, sequences);
                differences::apply_if_shorter(sequences, block)
            },
        );
        self.code(form, block, out)
    }

    /// Writes the payload for the sequences, if it is within the budget.
    fn code(&mut self, form: LiteralForm, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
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
        self.pause = SearchPause::default();
        self.written.iter_mut().for_each(WrittenCode::restart);
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        (self.settings.level != Level::STORED).then_some(())?;
        let mut by_records = if is_long(block) { self.weigh(block) } else { None };
        if let Some(by_records) = by_records
            && self.pause.goes_on(by_records)
        {
            return self.code_by_records(by_records, block, out);
        }
        self.pause = SearchPause::default();
        let form = self.strategy.parse(block, &mut self.sequences);
        let searched = self.code(form, block, out);
        let len = searched.map_or(block.budget, |coded| coded.len);
        if !is_long(block) && 2 * len > block.bytes().len() {
            by_records = self.weigh(block);
        }
        let Some(by_records) = by_records.filter(|by_records| by_records.may_beat(len)) else {
            return searched;
        };

        let mut rival = core::mem::take(&mut self.rival);
        rival.payload.resize(rival.payload.len().max(len + ARRAY_SLACK), 0);
        rival
            .written
            .iter_mut()
            .zip(&self.written)
            .for_each(|(own, other)| own.stand_in_for(other));
        core::mem::swap(&mut self.written, &mut rival.written);
        let coded =
            self.code_by_records(by_records, RawBlock { budget: len, ..block }, &mut rival.payload);
        self.rival = rival;
        let Some(coded) = coded else {
            core::mem::swap(&mut self.written, &mut self.rival.written);
            return searched;
        };
        out[..coded.len].copy_from_slice(&self.rival.payload[..coded.len]);
        self.pause = SearchPause { blocks: search_pause(self.settings.level), len };
        Some(coded)
    }
}

impl fmt::Debug for LzHuffBlockEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LzHuffBlockEncoder")
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
