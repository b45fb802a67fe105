//! From a block to its payload.

use super::super::levels::Strategy;
use super::layout::{self, Fields, Layout, MAX_FIELD_BITS, MIN_MATCH};
use super::{Dictionary, Settings};
use crate::bits::{Lsb, Packer};
use crate::copy::{CHUNK, Match, copy_literals};
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::level::Level;
use crate::matching::parse::Sink;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

/// What an escape is reckoned to cost, in bits: its byte, and more for slowing the decoder. The top
/// levels find more long matches, so they charge more to decode as fast as the others.
fn escape_cost(level: Level) -> usize {
    if level.get() < 8 { 32 } else { 72 }
}

/// Long segments cost less to start afresh; short ones take less memory, and share out more evenly
/// among threads. So they have eight windows, but from 2 to 4 MiB, and at least four windows.
fn segment_log(window_log: u8) -> u8 {
    (window_log + 3).clamp(21, 22).max(window_log + 2)
}

/// The writing half of [`Lz77`](crate::Lz77).
#[derive(Debug)]
pub struct Lz77BlockEncoder {
    settings: Settings,
    dictionary: Option<Arc<Dictionary>>,
    strategy: Strategy,
    sequences: Vec<Sequence>,
    overflow: Vec<u8>,
    tier: Tier,
}

#[derive(Clone, Copy, Debug, Default)]
struct Sequence {
    literals: u32,
    length: u32,
    distance: u32,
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
        self.sequences.push(Sequence {
            literals: count as u32,
            length: found.length as u32,
            distance: found.distance as u32,
        });
    }
}

/// The cheapest fields for `sequences`.
#[inline(always)]
fn choose_fields(sequences: &[Sequence], escape_cost: usize) -> Fields {
    let min_match =
        sequences.iter().map(|sequence| sequence.length).fold(MIN_MATCH as u32 + 7, u32::min);
    let distances = sequences.iter().fold(1, |bits, sequence| bits | sequence.distance);
    // A few hundred sequences tell the widths as well as all of them.
    let step = sequences.len() / 512 + 1;
    let (mut literal_widths, mut length_widths) = ([0; 33], [0; 33]);
    for sequence in sequences.iter().step_by(step) {
        literal_widths[(sequence.literals + 1).ilog2() as usize + 1] += 1;
        length_widths[(sequence.length - min_match + 1).ilog2() as usize + 1] += 1;
    }
    let cheapest = |needing: [usize; 33]| {
        let cost = |bits: &u32| {
            *bits as usize * sequences.len().div_ceil(step)
                + escape_cost * needing[*bits as usize + 1..].iter().sum::<usize>()
        };
        (1..=MAX_FIELD_BITS).min_by_key(cost).unwrap_or(1)
    };
    Fields {
        literal_bits: cheapest(literal_widths),
        length_bits: cheapest(length_widths),
        distance_bits: distances.ilog2() + 1,
        min_match: min_match as usize,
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
    pub(crate) fn new(settings: Settings, dictionary: Option<Arc<Dictionary>>, tier: Tier) -> Self {
        Self {
            settings,
            dictionary,
            strategy: settings.strategy(),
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
        let window_log = self.settings.window.ilog2() as u8;
        Header {
            format: Format::Lz77,
            segment_log: segment_log(window_log),
            settings: [window_log, 0],
            fingerprint: self.dictionary.as_ref().map(|dictionary| dictionary.fingerprint),
        }
    }

    fn preset(&self) -> &[u8] {
        self.dictionary.as_ref().map_or(&[], |dictionary| dictionary.within(self.settings.window))
    }

    fn start_segment(&mut self) {
        match &self.dictionary {
            Some(dictionary) => self.strategy.clone_from(&dictionary.primed),
            None => self.strategy.reset(),
        }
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
            &block.data[self.strategy.parse(block.data, block.start, &mut collector, self.tier)];
        let collected = collector.literal_count;
        let (sequences, overflow) = (&self.sequences[..], &mut self.overflow);

        let fields = self.tier.run(
            #[inline(always)]
            || choose_fields(sequences, escape_cost(self.settings.level)),
        );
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
