//! From a block to its payload.

use super::super::adapt::Parser;
use super::layout::{self, Fields, Layout};
use super::narrow::drop_far_matches;
use super::widths::{ESCAPE_CHARGE, choose_fields};
use crate::bits::{Lsb, Packer};
use crate::copy::CHUNK;
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::matching::parse::{Sequence, gather_literals};
use crate::window::Settings;
use alloc::vec::Vec;

/// From this many bytes of a segment on, an escape is charged in full. A wider field is a step in size
/// that only many blocks even out: charging at once makes short files up to 3% larger.
const FULL_CHARGE_LEN: usize = 512 << 10;

/// The writing half of [`Lz77`](crate::Lz77).
#[derive(Debug)]
pub struct Lz77BlockEncoder {
    settings: Settings,
    parser: Parser,
    /// How many bytes of the segment are coded, up to [`FULL_CHARGE_LEN`].
    coded_len: usize,
    sequences: Vec<Sequence>,
    overflow: Vec<u8>,
    tier: Tier,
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
            parser: Parser::new(&settings, usize::MAX, tier),
            coded_len: 0,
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

    fn slide_unit(&self) -> Option<(usize, usize)> {
        Some(self.settings.slide_unit())
    }

    fn slide(&mut self, shift: usize) {
        self.parser.slide(shift);
    }

    fn start_segment(&mut self) {
        self.coded_len = 0;
        self.parser.reset();
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        let raw_len = block.bytes().len();
        self.coded_len = FULL_CHARGE_LEN.min(self.coded_len + raw_len);
        let escape_charge = ESCAPE_CHARGE * self.coded_len / FULL_CHARGE_LEN;
        self.parser.parse(block.data, block.start, escape_charge, &mut self.sequences);
        if (2..=9).contains(&self.settings.level.get()) {
            drop_far_matches(&mut self.sequences);
        }
        let sequences = &self.sequences[..];
        let layout = self.tier.run(
            #[inline(always)]
            || Layout {
                fields: choose_fields(sequences, escape_charge),
                sequences: sequences.len(),
                literals: raw_len
                    - sequences.iter().map(|sequence| sequence.length).sum::<u32>() as usize,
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
                gather_literals(sequences, block.bytes(), &mut out[len..]);
                write_records(sequences, layout.fields, &mut out[records_start..], overflow);
            },
        );
        let len = overflow_start + overflow.len();
        out[..block.budget].get_mut(overflow_start..len)?.copy_from_slice(overflow);
        Some(Coded { layout: 0, len })
    }
}
