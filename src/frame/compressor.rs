//! The state machine that writes a frame.

use super::bare;
use super::block::{BlockHeader, Framing, Kind, Tag};
use super::coder::{BlockEncoder, RawBlock, is_run};
use super::header::Sealed;
use super::history::History;
use super::segment_len::SegmentLen;
use crate::codec::{Buffers, Cancellation, Compress, Flush, Pending, Progress, Status};
use crate::error::{Error, Result};
use core::fmt;

/// Flushed blocks up to this long may be coded at a loss: see [`BlockEncoder::LEARNS_BY_CODING`].
const MAX_LEARNING_LEN: usize = 4 << 10;

/// Writes a native frame whose blocks are coded by `E`.
pub struct FrameCompressor<E> {
    blocks: BlockWriter<E>,
    history: History,
    /// How many bytes at the end of the history are not yet coded.
    staged: usize,
    pending: Pending,
    stage: Stage,
    cancellation: Cancellation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Stage {
    Header,
    Blocks,
    Ended,
    /// Memory ran out, and history was lost with it.
    Failed(Error),
}

/// Why a block ends where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cut {
    Full,
    Flushed,
    Last,
}

/// Turns raw blocks into the bytes of the frame.
struct BlockWriter<E> {
    coder: E,
    /// `None` for a bare message.
    header: Option<Sealed>,
    segment_len: usize,
    /// How many raw bytes have been coded.
    position: u64,
}

impl<E: BlockEncoder> BlockWriter<E> {
    /// How many raw bytes of the current segment have been coded.
    fn segment_fill(&self) -> usize {
        self.position as usize & (self.segment_len - 1)
    }

    /// The length at which the next block is full.
    fn full_len(&self) -> usize {
        // A bare message is best kept in one block.
        let block_len = if self.header.is_some() { self.coder.block_len() } else { E::BLOCK_LEN };
        block_len.min(self.segment_len - self.segment_fill())
    }

    /// Emits the last `len` bytes of `data` as a block.
    fn emit(
        &mut self,
        data: &[u8],
        len: usize,
        cut: Cut,
        pending: &mut Pending,
        io: &mut Buffers<'_>,
    ) {
        let learning = E::LEARNS_BY_CODING
            && self.header.is_some()
            && cut == Cut::Flushed
            && len <= MAX_LEARNING_LEN;
        // A coded block has a second length field, and must still beat a stored one.
        let length_field =
            if self.header.is_none() && cut == Cut::Last { 0 } else { Tag::width_for(len) };
        let budget = if learning { 4 * len + 8 } else { len.saturating_sub(length_field + 1) };
        let block = RawBlock { data, start: data.len() - len, budget };
        let tag = Tag {
            kind: Kind::Coded(0),
            width: Tag::width_for(len.max(budget)),
            starts_segment: self.segment_fill() == 0,
            last: cut == Cut::Last,
            framing: if self.header.is_some() {
                Framing::Native
            } else {
                Framing::Bare { lead_len: bare::lead_len(len) }
            },
        };
        let bound = tag.header_len() + len.max(budget + E::SLACK);
        pending.emit(io, bound, |out| self.write(tag, block, out));
        self.position += len as u64;
    }

    fn write(&mut self, mut tag: Tag, block: RawBlock<'_>, out: &mut [u8]) -> usize {
        let raw = block.bytes();
        if tag.starts_segment {
            self.coder.start_segment();
        }
        let is_run = raw.len() > 1 && is_run(raw);
        let worth_coding = !is_run && block.budget > 0;
        let coded =
            worth_coding.then(|| self.coder.encode(block, &mut out[tag.header_len()..])).flatten();
        let payload_len = if let Some(coded) = coded {
            debug_assert!(coded.len <= block.budget);
            tag.kind = Kind::Coded(coded.layout);
            coded.len
        } else {
            let payload;
            (tag.kind, payload) = if is_run { (Kind::Run, &raw[..1]) } else { (Kind::Stored, raw) };
            out[tag.header_len()..][..payload.len()].copy_from_slice(payload);
            payload.len()
        };
        let block = BlockHeader { tag, raw_len: raw.len(), payload_len, crc: 0 };
        match &self.header {
            Some(header) => {
                BlockHeader { crc: tag.crc(header.crc, self.position, raw), ..block }.write(out)
            }
            None => bare::write(&block, out),
        }
        tag.header_len() + payload_len
    }
}

impl<E: BlockEncoder> FrameCompressor<E> {
    pub(crate) fn new(coder: E, segment_len: SegmentLen) -> Self {
        let header = segment_len.apply(coder.header());
        let blocks = BlockWriter {
            coder,
            header: Some(header.seal()),
            segment_len: header.segment_len(),
            position: 0,
        };
        Self {
            blocks,
            history: History::default(),
            staged: 0,
            pending: Pending::default(),
            stage: Stage::Header,
            cancellation: Cancellation::default(),
        }
    }

    /// Has a new compressor write bare messages.
    pub(super) fn bare(mut self) -> Self {
        (self.blocks.header, self.blocks.segment_len) = (None, 1 << bare::SEGMENT_LOG);
        self
    }

    /// `borrowed` is where the history starts in the input, for as long as none is held.
    fn run(&mut self, io: &mut Buffers<'_>, borrowed: &mut usize, flush: Flush) -> Result<Status> {
        while self.pending.drain(io) {
            match &self.stage {
                Stage::Blocks => self.cancellation.check()?,
                Stage::Header => {
                    if let Some(header) =
                        self.blocks.header.as_ref().filter(|_| self.blocks.position == 0)
                    {
                        self.pending.emit_bytes(io, header.bytes());
                    }
                    self.stage = Stage::Blocks;
                    self.restart_history()?;
                    continue;
                }
                Stage::Ended if io.rest().is_empty() => return Ok(Status::Done),
                Stage::Ended => return Err(Error::Finished),
                Stage::Failed(error) => return Err(error.clone()),
            }
            let missing = self.blocks.full_len() - self.staged;
            let offered = &io.rest()[..missing.min(io.rest().len())];
            let len =
                self.blocks.coder.admit(offered, self.blocks.position + self.staged as u64)?;
            let cut = match flush {
                _ if len == missing => Some(Cut::Full),
                _ if len < offered.len() => None,
                Flush::Sync if self.staged + len > 0 => Some(Cut::Flushed),
                Flush::Finish => Some(Cut::Last),
                Flush::Sync | Flush::None => None,
            };
            if !self.history.is_empty() {
                self.history.extend(&offered[..len])?;
            }
            io.consumed += len;
            self.staged += len;
            match cut {
                Some(cut) => self.emit_block(io, borrowed, cut)?,
                None if io.rest().is_empty() => return Ok(Status::NeedsInput),
                None => {}
            }
        }
        Ok(Status::NeedsOutput)
    }

    fn emit_block(&mut self, io: &mut Buffers<'_>, borrowed: &mut usize, cut: Cut) -> Result<()> {
        let data = if self.history.is_empty() {
            &io.input[*borrowed..io.consumed]
        } else {
            self.history.bytes()
        };
        self.blocks.emit(data, self.staged, cut, &mut self.pending, io);
        let len = data.len();
        self.staged = 0;
        if cut == Cut::Last {
            self.stage = Stage::Ended;
        } else if !E::KEEPS_HISTORY || self.blocks.segment_fill() == 0 {
            *borrowed = io.consumed;
            self.restart_history()?;
        } else if let Some((window, unit)) = self.blocks.coder.slide_unit()
            && let shift @ 1.. = len.saturating_sub(window) / unit * unit
        {
            self.blocks.coder.slide(shift);
            match self.history.is_empty() {
                true => *borrowed += shift,
                false => self.history.keep_last(len - shift),
            }
        }
        Ok(())
    }

    fn restart_history(&mut self) -> Result<()> {
        let max_len = if E::KEEPS_HISTORY { self.blocks.segment_len } else { E::BLOCK_LEN };
        let slid_len = self
            .blocks
            .coder
            .slide_unit()
            .map(|(window, unit)| window + unit + self.blocks.full_len());
        let max_len = slid_len.map_or(max_len, |len| len.min(max_len));
        let outcome = self.history.restart(self.blocks.coder.preset(), max_len);
        self.fail_on(outcome)
    }

    fn fail_on(&mut self, outcome: Result<()>) -> Result<()> {
        outcome.inspect_err(|error| self.stage = Stage::Failed(error.clone()))
    }
}

/// For writing one frame with several compressors.
#[cfg(feature = "parallel")]
impl<E: BlockEncoder> FrameCompressor<E> {
    pub(crate) fn segment_len(&self) -> usize {
        self.blocks.segment_len
    }

    /// As [`BlockEncoder::admit`].
    pub(crate) fn admit(&self, input: &[u8], position: u64) -> Result<usize> {
        self.blocks.coder.admit(input, position)
    }

    /// Has a new compressor write the frame from the segment at `position` on.
    pub(crate) fn starting_at(mut self, position: u64, cancellation: Cancellation) -> Self {
        (self.blocks.position, self.cancellation) = (position, cancellation);
        self
    }
}

impl<E: BlockEncoder> Compress for FrameCompressor<E> {
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let mut borrowed = 0;
        let mut outcome = self.run(&mut io, &mut borrowed, flush);
        if self.stage == Stage::Blocks && self.history.is_empty() {
            let kept = self.history.extend(&input[borrowed..io.consumed]);
            outcome = self.fail_on(kept).and(outcome);
        }
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.blocks.position = 0;
        self.history.clear();
        self.staged = 0;
        self.pending.clear();
        self.stage = Stage::Header;
    }
}

impl<E> fmt::Debug for FrameCompressor<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameCompressor").field("stage", &self.stage).finish_non_exhaustive()
    }
}
