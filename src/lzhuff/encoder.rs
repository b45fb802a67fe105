//! Encodes an `LzHuff` block.
//!
//! The encoder parses most blocks into sequences and writes those. If a *span* of the block holds
//! fixed-size records, the encoder first codes that span as [byte planes](super::planar). It then parses
//! the span too, and stops as soon as sequences cannot win. It skips this trial if similar data has just
//! had a clear winner: see [`verdict`](super::verdict).

use super::adapt::Parser;
use super::codes::Codes;
use super::fields::LiteralForm;
use super::levels::params;
use super::planar::PlanarEncoder;
use super::section::{self, Kind, Section};
use super::sequences::{Parse, Sequences};
use super::verdict::{Trial, Verdicts, Winner};
use super::writer::{CurrentCodes, SequenceWriter};
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::huffman::block::WrittenCode;
use crate::level::Level;
use crate::matching::find::{LongMatch, LongRange};
use crate::planes::{Fit, Fitter, Span, find_spans, rough_cost};
use crate::window::Settings;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Records are parsed in stages that double from this many bytes.
const FIRST_STAGE_LEN: usize = 8 << 10;
/// Records are left out of planes if they repeat those from at least this many bytes before. A plane
/// finds nearer repeats itself.
const FAR: usize = 1 << 10;
/// A shorter repeat, in bytes, does not repay cutting an array in two, unless it is a quarter of its block.
const MIN_COPY_LEN: usize = 16 << 10;
/// The stride of the search for such repeats, which finds any of 16 KiB.
const REPEAT_STRIDE: usize = 128;

/// A writer's buffers take up to eight blocks, so a narrow window gets blocks down to 16 KiB. A dictionary
/// is for messages, each of which is best kept in one block.
pub(super) fn block_len(settings: &Settings) -> usize {
    let longest = LzHuffBlockEncoder::BLOCK_LEN;
    if settings.preset.is_some() { longest } else { (settings.window / 4).clamp(16 << 10, longest) }
}

/// The writing half of [`LzHuff`](crate::LzHuff).
pub struct LzHuffBlockEncoder {
    settings: Settings,
    codes: Option<Arc<Codes>>,
    current: CurrentCodes,
    parser: Parser,
    /// Those of the block, or of its open section.
    sequences: Sequences,
    /// Where the last of those ends.
    anchor: usize,
    writer: SequenceWriter,
    spans: Vec<Span>,
    verdicts: Verdicts,
    repeats: LongRange,
    fitter: Fitter,
    /// How many bytes of the segment have slid out of the history.
    dropped: u64,
    planar: PlanarEncoder,
    /// Holds a section of planes while the section before it is written.
    held: Vec<u8>,
    tier: Tier,
}

impl LzHuffBlockEncoder {
    pub(super) fn new(settings: Settings, codes: Option<Arc<Codes>>, tier: Tier) -> Self {
        Self {
            parser: Parser::new(&settings, codes.as_ref(), tier),
            writer: SequenceWriter::new(tier, params(settings.level).strategy),
            repeats: LongRange::new(settings.window, REPEAT_STRIDE),
            settings,
            codes,
            current: CurrentCodes::default(),
            sequences: Sequences::default(),
            anchor: 0,
            spans: Vec::new(),
            verdicts: Verdicts::NONE,
            fitter: Fitter::default(),
            dropped: 0,
            planar: PlanarEncoder::new(tier),
            held: Vec::new(),
            tier,
        }
    }

    /// Lists the spans of `block` that hold records, but for those that are copies of earlier ones.
    fn find_spans(&mut self, block: RawBlock<'_>) {
        let bytes = block.bytes();
        self.spans.clear();
        let positions = self.dropped + block.start as u64..self.dropped + block.data.len() as u64;
        if !self.verdicts.probes(positions)
            || !find_spans(bytes, 0..bytes.len(), &mut self.spans, self.tier)
        {
            return;
        }
        self.repeats.search_any_length(block.data, block.start);
        let is_copy = |long: &&LongMatch| {
            long.found.distance >= FAR && long.found.length >= MIN_COPY_LEN.min(bytes.len() / 4)
        };
        let mut from = 0;
        for copy in self.repeats.matches().iter().filter(is_copy) {
            if from == 0 {
                self.spans.clear();
            }
            find_spans(bytes, from..copy.position - block.start, &mut self.spans, self.tier);
            from = copy.end() - block.start;
        }
        if from > 0 {
            find_spans(bytes, from..bytes.len(), &mut self.spans, self.tier);
        }
    }

    fn open_section(&mut self, start: usize) {
        self.sequences.0.clear();
        self.anchor = start;
    }

    /// Parses `data[range]`, and adds it to the open section.
    fn extend_section(&mut self, data: &[u8], range: Range<usize>) {
        let before = self.sequences.0.len();
        if !range.is_empty() {
            self.parser.parse(&data[..range.end], range.start, true, &mut self.sequences);
        }
        self.join(before, range.start);
    }

    /// Gives the literals before `start` to the sequences from `index` on, which were parsed from there.
    fn join(&mut self, index: usize, start: usize) {
        let added = &mut self.sequences.0[index..];
        if let Some(first) = added.first_mut() {
            first.literals += (start - self.anchor) as u32;
            self.anchor += added.iter().map(|sequence| sequence.len()).sum::<usize>();
        }
    }

    /// Parses the next stage of the `trial` of `data[range]`, and adds it to the open section.
    fn extend_trial(&mut self, data: &[u8], range: &Range<usize>, trial: Trial) -> Trial {
        let len = range.len().min(FIRST_STAGE_LEN.max(2 * trial.len));
        let (data, start) = (&data[..range.start + len], range.start + trial.len);
        let before = self.sequences.0.len();
        self.parser.parse(data, start, true, &mut self.sequences);
        let parse = Parse { data, start, sequences: &self.sequences.0[before..] };
        let bits = trial.bits + self.writer.estimate_bits(parse, self.writer.choose_form(parse));
        let literals = trial.literals + parse.literal_count();
        self.join(before, start);
        Trial { len, literals, bits }
    }

    /// Goes on with the `trial` of `data[range]`, until it is known whether that beats `planes_len` bytes
    /// of planes.
    fn contest(
        &mut self,
        data: &[u8],
        range: &Range<usize>,
        mut trial: Trial,
        planes_len: usize,
    ) -> Winner {
        loop {
            if trial.len < range.len() {
                trial = self.extend_trial(data, range, trial);
            }
            if let Some(winner) = self.verdicts.judge(trial, range.len(), planes_len) {
                return winner;
            }
        }
    }

    /// Writes the open section, which is `block`, with no header.
    fn write_sequences(
        &mut self,
        block: RawBlock<'_>,
        out: &mut [u8],
    ) -> Option<(LiteralForm, usize)> {
        let parse = Parse { data: block.data, start: block.start, sequences: &self.sequences.0 };
        let form = self.writer.choose_form(parse);
        let codes = (Codes::or_built_in(self.codes.as_ref()), &mut self.current);
        Some((form, self.writer.write((parse, form), codes, out, block.budget)?))
    }

    /// As `write_sequences`, with a header.
    fn close_section(
        &mut self,
        part: RawBlock<'_>,
        is_last: bool,
        out: &mut [u8],
    ) -> Option<usize> {
        let (header_len, raw_len) = (section::header_len(is_last), part.bytes().len());
        let budget = part.budget.checked_sub(header_len)?;
        let (form, packed_len) =
            self.write_sequences(RawBlock { budget, ..part }, &mut out[header_len..])?;
        Some(
            Section { kind: Kind::Sequences(form), is_last, raw_len, packed_len }.write_header(out),
        )
    }

    /// Writes `span` as a section of planes, if it has a layout that promises a gain. Returns its length,
    /// and whether it has won with no trial.
    fn write_planes(
        &mut self,
        block: RawBlock<'_>,
        span: &Span,
        out: &mut [u8],
    ) -> Option<(usize, bool)> {
        let (bytes, is_last) =
            (&block.bytes()[span.range.clone()], span.range.end == block.bytes().len());
        let out = out.get_mut(..section::MAX_HEADER_LEN + bytes.len() + PlanarEncoder::SLACK)?;
        self.verdicts.admits(bytes.len(), block.bytes().len()).then_some(())?;
        let Fit { layout, is_similar } =
            self.fitter.fit(block.bytes(), span, self.dropped + block.start as u64, self.tier)?;
        let winner = self.verdicts.foregone(layout.record_len(), is_similar);
        (winner != Some(Winner::Sequences)).then_some(())?;
        let body = section::header_len(is_last);
        let packed_len = self.planar.encode(layout, bytes, &mut self.writer, &mut out[body..]);
        let section = Section { kind: Kind::Planes, is_last, raw_len: bytes.len(), packed_len };
        Some((section.write_header(out), winner.is_some()))
    }

    fn encode_spans(
        &mut self,
        block: RawBlock<'_>,
        spans: &[Span],
        out: &mut [u8],
    ) -> Option<Coded> {
        let (data, budget) = (block.data, block.budget);
        // Where the open section starts, how far it is parsed, and the length of the sections before it.
        let (mut start, mut parsed, mut len) = (block.start, block.start, 0);
        let is_short = block.bytes().len() <= FIRST_STAGE_LEN;
        self.open_section(start);
        for span in spans {
            let range = block.start + span.range.start..block.start + span.range.end;
            let mut trial = Trial::default();
            // Such a span is parsed whole in any case. Doing that first may spare the far slower search for
            // a layout.
            if is_short && range.len() == block.bytes().len() && self.verdicts.has_none() {
                (trial, parsed) = (self.extend_trial(data, &range, trial), range.end);
                if trial.rules_out(rough_cost(block.bytes(), span, self.tier)) {
                    continue;
                }
            }
            let Some((planes_len, has_won)) = self.write_planes(block, span, &mut out[len..])
            else {
                continue;
            };
            self.extend_section(data, parsed..range.start);
            let mark = self.sequences.0.len();
            parsed = range.end;
            if !has_won && self.contest(data, &range, trial, planes_len) == Winner::Sequences {
                continue;
            }
            self.verdicts.planes_won();
            let room = budget.checked_sub(len + planes_len)?;
            if start < range.start {
                self.sequences.0.truncate(mark);
                self.held.clear();
                self.held.extend_from_slice(&out[len..][..planes_len]);
                let before = RawBlock { data: &data[..range.start], start, budget: room };
                len += self.close_section(before, false, &mut out[len..])?;
                out[len..][..planes_len].copy_from_slice(&self.held);
            }
            (start, len) = (range.end, len + planes_len);
            self.open_section(start);
        }
        if parsed == block.start {
            self.parser.parse(data, block.start, !spans.is_empty(), &mut self.sequences);
        } else {
            self.extend_section(data, parsed..data.len());
        }
        if start == block.start {
            let (form, len) = self.write_sequences(block, out)?;
            return Some(Coded { layout: form as u8, len });
        }
        if start < data.len() {
            len += self.close_section(
                RawBlock { data, start, budget: budget - len },
                true,
                &mut out[len..],
            )?;
        }
        Some(Coded { layout: section::LAYOUT, len })
    }
}

impl BlockEncoder for LzHuffBlockEncoder {
    /// Its arrays are then long enough for vector code, and still fit the second-level cache.
    const BLOCK_LEN: usize = 256 << 10;
    const KEEPS_HISTORY: bool = true;
    const SLACK: usize = 2 * section::MAX_HEADER_LEN + PlanarEncoder::SLACK;

    fn header(&self) -> Header {
        self.settings.header(Format::LzHuff)
    }

    fn preset(&self) -> &[u8] {
        self.settings.preset_bytes()
    }

    fn block_len(&self) -> usize {
        block_len(&self.settings)
    }

    fn slide_unit(&self) -> Option<(usize, usize)> {
        Some(self.settings.slide_unit())
    }

    fn slide(&mut self, shift: usize) {
        self.parser.slide(shift);
        self.repeats.slide(shift);
        self.dropped += shift as u64;
    }

    fn start_segment(&mut self) {
        self.parser.reset();
        self.verdicts = Verdicts::NONE;
        self.repeats.reset();
        self.fitter.reset();
        self.dropped = 0;
        self.planar.reset();
        self.current.iter_mut().for_each(WrittenCode::restart);
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        (self.settings.level != Level::STORED).then_some(())?;
        self.find_spans(block);
        let spans = core::mem::take(&mut self.spans);
        let coded = self.encode_spans(block, &spans, out);
        self.spans = spans;
        if coded.is_none() {
            self.current.iter_mut().for_each(WrittenCode::discard);
        }
        coded
    }
}

impl fmt::Debug for LzHuffBlockEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LzHuffBlockEncoder")
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}
