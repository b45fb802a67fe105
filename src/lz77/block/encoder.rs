//! From a block to its payload.

use super::super::hashing::Yield;
use super::super::levels::Strategy;
use super::layout::{self, Fields, Layout};
use super::widths::{Sequence, choose_fields};
use crate::bits::{Lsb, Packer};
use crate::copy::{CHUNK, Match, copy_literals};
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::matching::parse::Sink;
use crate::matching::settings::Settings;
use alloc::vec::Vec;
use core::ops::Range;

/// The writing half of [`Lz77`](crate::Lz77).
#[derive(Debug)]
pub struct Lz77BlockEncoder {
    settings: Settings,
    strategy: Strategy,
    sequences: Vec<Sequence>,
    overflow: Vec<u8>,
    tier: Tier,
}

/// Takes the parse of one block.
struct Collector<'a> {
    literals: &'a mut [u8],
    literal_count: usize,
    sequences: &'a mut Vec<Sequence>,
}

impl Sink for Collector<'_> {
    #[inline(always)]
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        let count = literals.end - literals.start;
        copy_literals(&data[literals.start..], &mut self.literals[self.literal_count..], count);
        self.literal_count += count;
        self.sequences.sequence(data, literals, found);
    }
}

/// Packs the records into `out`, which has room for a spill after them.
#[inline(always)]
fn write_records(sequences: &[Sequence], fields: Fields, out: &mut [u8], overflow: &mut Vec<u8>) {
    let mut packer = Packer::<Lsb>::default();
    let mut len = 0;
    let mut field = |value: usize, escape: usize| {
        if value >= escape {
            layout::write_number(value - escape, |byte| overflow.push(byte));
        }
        value.min(escape)
    };
    for sequence in sequences {
        let literals = field(sequence.literals as usize, fields.literal_escape());
        let length = field(sequence.length as usize - fields.min_match, fields.length_escape());
        packer.write(
            fields.join(literals, length, sequence.distance as usize),
            fields.record_bits(),
            out,
            &mut len,
        );
    }
}

impl Lz77BlockEncoder {
    pub(crate) fn new(settings: Settings, tier: Tier) -> Self {
        Self {
            strategy: Strategy::new(&settings, usize::MAX, tier),
            settings,
            sequences: Vec::new(),
            overflow: Vec::new(),
            tier,
        }
    }
}

impl BlockEncoder for Lz77BlockEncoder {
    /// Long enough to repay its set-up; short enough for its field widths to follow the data.
    const BLOCK_LEN: usize = 64 << 10;
    const KEEPS_HISTORY: bool = true;
    /// The literals are collected in place, and may be the whole block.
    const SLACK: usize = layout::MAX_HEADER_LEN + 2 * CHUNK;

    fn header(&self) -> Header {
        self.settings.header(Format::Lz77)
    }

    fn preset(&self) -> &[u8] {
        self.settings.preset_bytes()
    }

    fn start_segment(&mut self) {
        self.strategy.reset();
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        self.sequences.clear();
        self.overflow.clear();
        let mut collector = Collector {
            literals: &mut out[layout::MAX_HEADER_LEN..],
            literal_count: 0,
            sequences: &mut self.sequences,
        };
        let last_literals =
            &block.data[self.strategy.parse(block.data, block.start, &mut collector)];
        let collected = collector.literal_count;
        let (sequences, overflow) = (&self.sequences[..], &mut self.overflow);

        self.strategy.last_match = sequences
            .last()
            .map(|last| Match { distance: last.distance as usize, length: last.length as usize });
        let hash_len = self.strategy.hashing.len;
        let (fields, shortest) = self.tier.run(
            #[inline(always)]
            || {
                (
                    choose_fields(sequences),
                    (8 * sequences
                        .iter()
                        .step_by(8)
                        .filter(|sequence| sequence.length <= hash_len)
                        .count())
                    .min(sequences.len()),
                )
            },
        );
        self.strategy.hashing.adapt(Yield {
            literals: collected + last_literals.len(),
            sequences: sequences.len(),
            shortest,
        });
        let layout = Layout {
            fields,
            sequences: sequences.len(),
            literals: collected + last_literals.len(),
        };
        let mut len = 0;
        layout.write(|byte| {
            out[len] = byte;
            len += 1;
        });
        let records_start = len + layout.literals;
        let overflow_start = records_start + layout.records_len();
        if overflow_start > block.budget {
            return None;
        }
        out.copy_within(layout::MAX_HEADER_LEN..layout::MAX_HEADER_LEN + collected, len);
        out[len + collected..records_start].copy_from_slice(last_literals);
        self.tier.run_on(
            &mut out[records_start..],
            overflow,
            #[inline(always)]
            move |out, overflow| write_records(sequences, fields, out, overflow),
        );
        let len = overflow_start + overflow.len();
        out[..block.budget].get_mut(overflow_start..len)?.copy_from_slice(overflow);
        Some(Coded { layout: 0, len })
    }
}
