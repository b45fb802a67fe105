//! From a block to its payload.

use super::super::strategy::Strategy;
use super::layout::{self, Fields, Layout};
use super::widths::{Sequence, choose_fields, literal_count};
use crate::bits::{Lsb, Packer};
use crate::copy::{CHUNK, copy_literals};
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::window::Settings;
use alloc::vec::Vec;

/// The writing half of [`Lz77`](crate::Lz77).
#[derive(Debug)]
pub struct Lz77BlockEncoder {
    settings: Settings,
    strategy: Strategy,
    sequences: Vec<Sequence>,
    overflow: Vec<u8>,
    tier: Tier,
}

/// Copies the literals of `bytes` to `out`, which has room for a chunk after them.
#[inline(always)]
fn write_literals(sequences: &[Sequence], bytes: &[u8], out: &mut [u8]) {
    let (mut position, mut len) = (0, 0);
    for sequence in sequences {
        let count = sequence.literals as usize;
        copy_literals(&bytes[position..], &mut out[len..], count);
        (position, len) = (position + count + sequence.length as usize, len + count);
    }
    out[len..][..bytes.len() - position].copy_from_slice(&bytes[position..]);
}

/// Packs the records into `out`, which has room for a spill after them.
#[inline(always)]
fn write_records(sequences: &[Sequence], fields: Fields, out: &mut [u8], overflow: &mut Vec<u8>) {
    let (mut packer, mut len) = (Packer::<Lsb>::default(), 0);
    for sequence in sequences {
        let mut field = |value: usize, escape: usize| match value.checked_sub(escape) {
            Some(rest) => {
                write_overflow(rest, overflow);
                escape
            }
            None => value,
        };
        let literals = field(sequence.literals as usize, fields.literal_escape());
        let length = field(sequence.length as usize - fields.min_match, fields.length_escape());
        let record = fields.join(literals, length, sequence.distance as usize);
        packer.write(record, fields.record_bits(), out, &mut len);
    }
}

#[cold]
#[inline(never)]
fn write_overflow(number: usize, overflow: &mut Vec<u8>) {
    layout::write_number(number, |byte| overflow.push(byte));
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
    /// The header is written before the total is known.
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
        let last_literals = self.strategy.parse_block(block, &mut self.sequences);
        let (sequences, escape_charge) = (&self.sequences[..], self.strategy.escape_charge());
        let layout = self.tier.run(
            #[inline(always)]
            || Layout {
                fields: choose_fields(sequences, escape_charge),
                sequences: sequences.len(),
                literals: literal_count(sequences) + last_literals,
            },
        );
        let overflow = &mut self.overflow;
        overflow.clear();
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
        self.tier.run_on(
            &mut *out,
            overflow,
            #[inline(always)]
            move |out, overflow| {
                write_literals(sequences, block.bytes(), &mut out[len..]);
                write_records(sequences, layout.fields, &mut out[records_start..], overflow);
            },
        );
        let len = overflow_start + overflow.len();
        out[..block.budget].get_mut(overflow_start..len)?.copy_from_slice(overflow);
        Some(Coded { layout: 0, len })
    }
}
