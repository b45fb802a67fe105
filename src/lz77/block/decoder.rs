//! From a payload to its block.

use super::batch::{BATCH_LEN, Batch, NOT_SHORT, short_limits, split_lengths};
use super::layout::{Fields, Layout, read_number};
use super::short::{Cursor, copy_sequences};
use crate::bits::{Lsb, Words};
use crate::copy::{Match, copy_literals, copy_match};
use crate::cpu::{Preload, Tier, prefetch_far};
use crate::error::{Corruption, Result};
use crate::format::Format;
use crate::frame::{BlockDecoder, Fault, Header};
use crate::window::Preset;
use crate::window::Reach;
use alloc::sync::Arc;

/// Fewer sequences do not repay setting up a batch.
const MIN_BATCHED: usize = 48;

/// The reading half of [`Lz77`](crate::Lz77).
#[derive(Debug)]
pub struct Lz77BlockDecoder {
    reach: Reach,
    /// Where the next block will be copied to.
    destination: Option<Preload>,
    tier: Tier,
}

impl Lz77BlockDecoder {
    pub(crate) fn new(preset: Option<Arc<Preset>>, tier: Tier) -> Self {
        Self { reach: Reach::new(preset), destination: None, tier }
    }
}

impl BlockDecoder for Lz77BlockDecoder {
    const FORMAT: Format = Format::Lz77;
    const KEEPS_HISTORY: bool = true;
    const LAYOUTS: u8 = 1;

    #[inline]
    fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        self.reach.start_frame(header, offset)
    }

    #[inline]
    fn bare_settings(&self) -> ([u8; 2], Option<u32>) {
        self.reach.bare_settings()
    }

    #[inline]
    fn preset(&self) -> &[u8] {
        self.reach.preset_bytes()
    }

    #[inline]
    fn window(&self) -> usize {
        self.reach.window()
    }

    fn expect_copy_to(&mut self, destination: &[u8]) {
        self.destination = Some(Preload::of(destination));
    }

    fn decode(
        &mut self,
        _layout: u8,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
    ) -> Result<(), Fault> {
        let (layout, header_len) = Layout::read(payload, self.reach.window_log)?;
        let literals_end = header_len + layout.literals;
        let overflow_start = literals_end + layout.records_len();
        let destination = self.destination.take().map(|place| place.shifted(start.wrapping_neg()));
        let mut block = Block {
            output: destination.unwrap_or(Preload::of(data)),
            payload,
            fields: layout.fields,
            window: self.window(),
            literals_end,
            overflow: overflow_start,
            record: literals_end,
        };
        let at = Cursor { index: 0, literal: header_len, position: start };
        let at = if layout.sequences < MIN_BATCHED {
            self.tier.run_on(
                &mut block,
                data,
                #[inline(always)]
                move |block, data| block.expand_singly(layout.sequences, at, data),
            )
        } else {
            block.expand_in_batches(layout.sequences, at, data, self.tier)
        }?;
        let last_literals = payload
            .get(at.literal..literals_end)
            .ok_or(LITERALS_RUN_OUT.in_payload(literals_end))?;
        Corruption::check_length(
            "the overflow stream",
            payload.len() - overflow_start,
            block.overflow - overflow_start,
        )
        .map_err(|cause| cause.in_payload(block.overflow))?;
        Corruption::check_length(
            "a block",
            data.len() - start,
            at.position + last_literals.len() - start,
        )
        .map_err(|cause| cause.in_payload(0))?;
        data[at.position..].copy_from_slice(last_literals);
        Ok(())
    }
}

/// A payload that is being decoded. Its places are in bytes from its start.
struct Block<'a> {
    /// By position in the data, the output that is not in the cache yet: the copy's, if there will
    /// be one.
    output: Preload,
    payload: &'a [u8],
    fields: Fields,
    window: usize,
    literals_end: usize,
    /// The first record of the current batch.
    record: usize,
    /// The next number of the overflow stream.
    overflow: usize,
}

impl Block<'_> {
    /// The plain version, which has nothing to set up.
    #[inline(always)]
    fn expand_singly(
        &mut self,
        sequences: usize,
        mut at: Cursor,
        data: &mut [u8],
    ) -> Result<Cursor, Fault> {
        let (words, first_bit) = (Words::<Lsb>::new(self.payload), 8 * self.record);
        while at.index < sequences {
            let record = words.at(first_bit + at.index * self.fields.record_bits() as usize);
            let (literals, length, distance) = self.fields.split(record);
            at = self.expand_one(
                literals,
                Match { distance, length: length + self.fields.min_match },
                at,
                data,
            )?;
        }
        Ok(at)
    }

    #[inline(never)]
    fn expand_in_batches(
        &mut self,
        sequences: usize,
        mut at: Cursor,
        data: &mut [u8],
        tier: Tier,
    ) -> Result<Cursor, Fault> {
        let (payload, fields) = (self.payload, self.fields);
        let bytes_per_sequence = payload.len().div_ceil(sequences);
        let mut batch = Batch::EMPTY;
        for first in (0..sequences).step_by(BATCH_LEN) {
            let count = BATCH_LEN.min(sequences - first);
            self.record = self.literals_end + first / 8 * fields.record_bits() as usize;
            // What lies after the payload is most often the next one.
            let share = payload.len() + first * bytes_per_sequence;
            for_each_line((count * bytes_per_sequence).min(4 << 10), |ahead| {
                prefetch_far(payload, share + ahead)
            });
            // The next batch's output, a line at a time. Asking in the copy loop, for each sequence, is
            // no quicker on a wide core and slower on a narrow one.
            let span = (data.len() - at.position) * count / (sequences - first);
            let output = self.output.shifted(at.position + span);
            for_each_line(span.min(8 << 10), |ahead| output.fetch_far(ahead));
            batch.unpack(fields, &payload[self.record..], count, tier);
            let batch = &batch;
            at = tier.run_on(
                self,
                data,
                #[inline(always)]
                move |block, data| match short_limits(block.fields) {
                    (..=17, ..=33) => block.expand::<16, 32>(batch, count, at, data),
                    (_, ..=33) => block.expand::<32, 32>(batch, count, at, data),
                    _ => block.expand::<32, 64>(batch, count, at, data),
                },
            )?;
        }
        Ok(at)
    }

    /// Writes the `count` sequences of a batch.
    #[inline(always)]
    fn expand<const LITERAL_CHUNK: usize, const MATCH_CHUNK: usize>(
        &mut self,
        batch: &Batch,
        count: usize,
        mut at: Cursor,
        data: &mut [u8],
    ) -> Result<Cursor, Fault> {
        at.index = 0;
        loop {
            let payload = (self.payload, &mut self.overflow);
            at =
                copy_sequences::<LITERAL_CHUNK, MATCH_CHUNK>(batch, self.fields, at, payload, data);
            if at.index >= count {
                return Ok(at);
            }
            let [literals, length] = split_lengths(batch.lengths[at.index % BATCH_LEN]);
            let distance = (batch.distances[at.index % BATCH_LEN] & !NOT_SHORT) as usize;
            at = self.expand_one(literals, Match { distance, length }, at, data)?;
        }
    }

    /// Writes any one sequence, whose fields may be escapes.
    #[inline(always)]
    fn expand_one(
        &mut self,
        mut literals: usize,
        found: Match,
        at: Cursor,
        data: &mut [u8],
    ) -> Result<Cursor, Fault> {
        let (index, Match { distance, mut length }) = (at.index, found);
        if literals == self.fields.literal_escape() {
            literals += read_number(self.payload, &mut self.overflow)?;
        }
        if length == self.fields.min_match + self.fields.length_escape() {
            length += read_number(self.payload, &mut self.overflow)?;
        }
        let start = at.position + literals;

        let fault = |cause: Corruption| {
            cause.in_payload(self.record + index * self.fields.record_bits() as usize / 8)
        };
        if at.literal + literals > self.literals_end {
            return Err(fault(LITERALS_RUN_OUT));
        }
        Corruption::check_range(
            "the length of a sequence",
            literals + length,
            0,
            data.len() - at.position,
        )
        .map_err(fault)?;
        // No more than the window counts, as a reader may have kept no more.
        Corruption::check_distance(distance, start.min(self.window)).map_err(fault)?;
        copy_literals(&self.payload[at.literal..], &mut data[at.position..], literals);
        copy_match(data, start, Match { distance, length });
        Ok(Cursor { index: index + 1, literal: at.literal + literals, position: start + length })
    }
}

/// Visits the offsets of the cache lines in at least `len` bytes, four a turn to save loop overhead.
#[inline(always)]
fn for_each_line(len: usize, visit: impl Fn(usize)) {
    for turn in 0..len.div_ceil(256) {
        (0..4).for_each(|line| visit(256 * turn + 64 * line));
    }
}

const LITERALS_RUN_OUT: Corruption =
    Corruption::Other("the sequences use more literals than their block has");
