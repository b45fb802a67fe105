//! From a block to its payload.
//!
//! Most blocks are parsed and written as sequences. A block with records has each such span coded as
//! [planes](super::planar) first. It is then parsed too, but only for as long as that may still win,
//! and not at all if the same kind of data has just had a clear [`verdict`](super::verdict).

use super::codes::Codes;
use super::differences;
use super::fields::LiteralForm;
use super::levels::{Strategy, table_charge};
use super::planar::PlanarEncoder;
use super::section::{self, Kind, Section};
use super::sequences::Sequences;
use super::verdict::{Trial, Verdicts, Winner};
use super::writer::{SequenceWriter, StandingCodes};
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::huffman::block::WrittenCode;
use crate::level::Level;
use crate::matching::find::LongRange;
use crate::planes::{Fit, Fitter, Span, find_spans};
use crate::window::Settings;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Records are parsed in stages that double from this many bytes.
const FIRST_STAGE_LEN: usize = 8 << 10;
/// Records are left out of planes if they repeat those from at least this many bytes before. A plane
/// finds nearer repeats itself.
const FAR: usize = 16 << 10;
/// The stride of the search for such repeats, which finds any of 16 KiB.
const REPEAT_STRIDE: usize = 128;

/// The writing half of [`LzHuff`](crate::LzHuff).
pub struct LzHuffBlockEncoder {
    settings: Settings,
    codes: Option<Arc<Codes>>,
    standing: StandingCodes,
    strategy: Strategy,
    /// Those of the block, or of its open section.
    sequences: Sequences,
    /// Those of a stage, or of a plane.
    trial: Sequences,
    writer: SequenceWriter,
    spans: Vec<Span>,
    verdicts: Verdicts,
    repeats: LongRange,
    fitter: Fitter,
    planar: PlanarEncoder,
    /// Holds a section of planes while the section before it is written.
    held: Vec<u8>,
    tier: Tier,
}

impl LzHuffBlockEncoder {
    pub(super) fn new(settings: Settings, codes: Option<Arc<Codes>>, tier: Tier) -> Self {
        Self {
            strategy: Strategy::new(&settings, tier),
            writer: SequenceWriter::new(tier, table_charge(settings.level)),
            repeats: LongRange::new(settings.window, REPEAT_STRIDE),
            settings,
            codes,
            standing: StandingCodes::default(),
            sequences: Sequences::default(),
            trial: Sequences::default(),
            spans: Vec::new(),
            verdicts: Verdicts::NONE,
            fitter: Fitter::default(),
            planar: PlanarEncoder::new(tier),
            held: Vec::new(),
            tier,
        }
    }

    /// Lists the spans of `block` that hold records, but for those that are copies of earlier ones.
    fn find_spans(&mut self, block: RawBlock<'_>) {
        find_spans(block.bytes(), &|_| false, &mut self.spans, self.tier);
        if self.spans.is_empty() {
            return;
        }
        self.repeats.search(block.data, block.start);
        let far = || self.repeats.matches().iter().filter(|long| long.found.distance >= FAR);
        if far().next().is_some() {
            let is_copy = |offset: usize| {
                far().any(|long| (long.position..long.end()).contains(&(block.start + offset)))
            };
            find_spans(block.bytes(), &is_copy, &mut self.spans, self.tier);
        }
    }

    /// Parses `data[range]`, and adds it to the open section. Its sequences stay in `trial` too.
    fn extend_section(&mut self, data: &[u8], range: Range<usize>) {
        if !range.is_empty() {
            self.strategy.parse(&data[..range.end], range.start, &mut self.trial);
            self.sequences.append(&self.trial);
        }
    }

    /// Parses `data[range]` in stages, until it is known whether that beats `planes_len` bytes of planes.
    fn contest(&mut self, data: &[u8], range: Range<usize>, planes_len: usize) -> Winner {
        let mut trial = Trial::default();
        loop {
            let len = range.len().min(FIRST_STAGE_LEN.max(2 * trial.len));
            let stage = range.start + trial.len..range.start + len;
            self.extend_section(data, stage.clone());
            differences::apply_if_shorter(&mut self.trial, &data[..stage.end], stage.start);
            let bits = trial.bits + self.writer.estimate_bits(&self.trial);
            trial = Trial { len, literals: trial.literals + self.trial.literals().len(), bits };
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
        let form = self.tier.run_on(
            &mut self.sequences,
            &mut (),
            #[inline(always)]
            |sequences, ()| differences::apply_if_shorter(sequences, block.data, block.start),
        );
        let codes = (Codes::or_built_in(self.codes.as_ref()), &mut self.standing);
        Some((
            form,
            self.writer.write(&self.sequences, block.bytes().len(), codes, out, block.budget)?,
        ))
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

    /// Writes `span` as a section of planes, if it has a layout that promises a gain.
    fn write_planes(&mut self, block: RawBlock<'_>, span: &Span, out: &mut [u8]) -> Option<usize> {
        let (bytes, is_last) =
            (&block.bytes()[span.range.clone()], span.range.end == block.bytes().len());
        let out = out.get_mut(..section::MAX_HEADER_LEN + bytes.len() + PlanarEncoder::SLACK)?;
        self.verdicts.admits(bytes.len(), block.bytes().len()).then_some(())?;
        let Fit { layout, is_similar } =
            self.fitter.fit(block.bytes(), span, block.start as u64, self.tier)?;
        self.verdicts.clear_winner = self.verdicts.clear_winner.filter(|_| is_similar);
        (self.verdicts.clear_winner != Some(Winner::Sequences)).then_some(())?;
        let (scratch, body) = ((&mut self.writer, &mut self.trial), section::header_len(is_last));
        let packed_len = self.planar.encode((layout, bytes), scratch, &mut out[body..]);
        let section = Section { kind: Kind::Planes, is_last, raw_len: bytes.len(), packed_len };
        Some(section.write_header(out))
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
        self.sequences.start(block.bytes().len());
        for span in spans {
            let Some(planes_len) = self.write_planes(block, span, &mut out[len..]) else {
                continue;
            };
            let range = block.start + span.range.start..block.start + span.range.end;
            self.extend_section(data, parsed..range.start);
            let mark = self.sequences.mark();
            parsed = range.end;
            if self.verdicts.clear_winner.is_none()
                && self.contest(data, range.clone(), planes_len) == Winner::Sequences
            {
                continue;
            }
            self.verdicts.planes_won();
            let room = budget.checked_sub(len + planes_len)?;
            if start < range.start {
                self.sequences.truncate(mark);
                self.held.clear();
                self.held.extend_from_slice(&out[len..][..planes_len]);
                let before = RawBlock { data: &data[..range.start], start, budget: room };
                len += self.close_section(before, false, &mut out[len..])?;
                out[len..][..planes_len].copy_from_slice(&self.held);
            }
            (start, len) = (range.end, len + planes_len);
            self.sequences.start(data.len() - start);
        }
        if parsed == block.start {
            self.strategy.parse(data, block.start, &mut self.sequences);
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

    fn start_segment(&mut self) {
        self.strategy.reset();
        self.verdicts = Verdicts::NONE;
        self.repeats.reset();
        self.fitter.reset();
        self.planar.reset();
        self.standing.iter_mut().for_each(WrittenCode::restart);
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        (self.settings.level != Level::STORED).then_some(())?;
        self.find_spans(block);
        let spans = core::mem::take(&mut self.spans);
        let coded = self.encode_spans(block, &spans, out);
        self.spans = spans;
        if coded.is_none() {
            self.standing.iter_mut().for_each(WrittenCode::discard);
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
