//! The state machine that reads frames.

use super::bare;
use super::block::{BlockHeader, Kind, MAX_BLOCK_HEADER_LEN, MAX_BLOCK_LEN, Tag};
use super::coder::BlockDecoder;
use super::header::{self, Header};
use super::history::History;
use super::reader::BlockReader;
use crate::codec::{Buffers, Decompress, Frames, Input, Progress, Status, into_slice};
use crate::error::{Error, Result};
use crate::format::{Format, NATIVE_MAGIC};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Reads native frames whose blocks are coded for `D`.
pub struct FrameDecompressor<D> {
    blocks: BlockReader<D>,
    frames: Frames,
    stage: Stage,
    /// Where the header or block that is being read starts in the input.
    offset: u64,
    /// The part of a header or payload that has arrived, if it is split between calls.
    held: Vec<u8>,
    history: History,
    /// The verified bytes of the history that are not yet delivered.
    undelivered: Range<usize>,
}

#[derive(Clone, Debug)]
enum Stage {
    FrameHeader,
    BlockHeader,
    Payload(BlockHeader),
    Done,
    Failed(Error),
}

impl<D: BlockDecoder> FrameDecompressor<D> {
    pub(crate) fn new(coder: D, frames: Frames) -> Self {
        Self {
            blocks: BlockReader::new(coder),
            frames,
            stage: Stage::FrameHeader,
            offset: 0,
            held: Vec::new(),
            history: History::default(),
            undelivered: 0..0,
        }
    }

    /// Has a new decompressor read bare messages.
    pub(super) fn bare(mut self) -> Self {
        (self.blocks.is_bare, self.frames) = (true, Frames::All);
        self
    }

    /// `borrowed` is where the current segment's bytes start in the output.
    fn run(&mut self, io: &mut Buffers<'_>, borrowed: &mut usize, end: Input) -> Result<Status> {
        while io.deliver(self.history.bytes(), &mut self.undelivered) {
            let advanced = match self.stage {
                Stage::FrameHeader if self.blocks.is_bare => self.pass_bare_edge(io, end)?,
                Stage::FrameHeader => self.read_frame_header(io, end)?,
                Stage::BlockHeader => self.read_block_header(io, borrowed)?,
                Stage::Payload(block) => {
                    // With little room left, a caller that has some output is better served by a new
                    // call, in which the block may fit without a staging copy.
                    let wanted =
                        if D::KEEPS_HISTORY { block.raw_len.min(1) } else { block.raw_len };
                    if io.produced > 0 && io.room().len() < wanted {
                        break;
                    }
                    self.read_payload(block, io, *borrowed, end)?
                }
                Stage::Done => return Ok(Status::Done),
                Stage::Failed(ref error) => return Err(error.clone()),
            };
            if !advanced {
                return if end == Input::Last {
                    Err(self.truncation())
                } else {
                    Ok(Status::NeedsInput)
                };
            }
        }
        Ok(Status::NeedsOutput)
    }

    fn truncation(&self) -> Error {
        let (skipped, place) = match self.stage {
            Stage::Payload(block) => (block.tag.header_len(), "inside a block"),
            Stage::BlockHeader if self.held.is_empty() && self.blocks.is_bare => {
                (0, "before the end of the message")
            }
            Stage::BlockHeader if self.held.is_empty() => (0, "before the end of the frame"),
            Stage::BlockHeader => (0, "inside a block header"),
            _ if self.held.is_empty() => (0, "before the frame header"),
            _ => (0, "inside the frame header"),
        };
        Error::Truncated { offset: self.offset + (skipped + self.held.len()) as u64, place }
    }

    fn read_frame_header(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<bool> {
        let has_lead = io.gather(&mut self.held, header::LEAD_LEN);
        let follows_a_frame = self.offset > 0;
        if follows_a_frame && self.held.is_empty() && end == Input::Last {
            self.stage = Stage::Done;
            return Ok(true);
        }
        if self.held.iter().zip(NATIVE_MAGIC).any(|(&byte, magic)| byte != magic) {
            if follows_a_frame {
                let remedy = "`single_frame()` stops before it";
                return Err(Error::TrailingData { offset: self.offset, remedy });
            }
            if has_lead || end == Input::Last {
                return Err(Error::WrongFormat {
                    offset: 0,
                    expected: D::FORMAT,
                    found: Format::sniff(&self.held),
                });
            }
        }
        if !has_lead {
            return Ok(false);
        }
        let len = Header::len_from(&self.held, self.offset)?;
        if !io.gather(&mut self.held, len) {
            return Ok(false);
        }
        let header = match self.blocks.header {
            Some((header, sealed)) if sealed.bytes() == self.held => header,
            _ => Header::parse(&self.held, self.offset)?,
        };
        self.blocks.start_frame(&header, self.offset)?;
        self.offset += len as u64;
        self.enter(Stage::BlockHeader);
        Ok(true)
    }

    /// A bare message has nothing before its blocks, and nothing may follow them.
    fn pass_bare_edge(&mut self, io: &Buffers<'_>, end: Input) -> Result<bool> {
        if self.offset == 0 {
            self.blocks.start_bare()?;
            self.stage = Stage::BlockHeader;
        } else if !io.rest().is_empty() {
            return Err(self.excess(0));
        } else if end == Input::Last {
            self.stage = Stage::Done;
        }
        Ok(!matches!(self.stage, Stage::FrameHeader))
    }

    /// Decodes a bare message of one coded block, for which going through the stages would take as
    /// long as the work. Any other input, and any error, it leaves to them.
    #[inline]
    fn read_lone_block(&mut self, input: &[u8], output: &mut [u8]) -> Option<usize> {
        let block = bare::parse(input, D::LAYOUTS, 0, 0).ok()??;
        let (payload, output) =
            (&input[block.tag.header_len()..], output.get_mut(..block.raw_len)?);
        let is_lone = block.tag.last && matches!(block.tag.kind, Kind::Coded(_));
        (is_lone && (1..=block.raw_len).contains(&payload.len())).then_some(())?;
        self.reset();
        self.blocks.start_bare().ok()?;
        self.blocks.start_block(&block).ok()?;
        if self.blocks.coder.preset().is_empty() {
            self.blocks.decode(&block, payload, output, 0).ok()?;
        } else {
            self.history.restart(self.blocks.coder.preset(), self.blocks.segment_len).ok()?;
            let data = self.history.lengthen(block.raw_len).ok()?;
            self.blocks.decode(&block, payload, data, 0).ok()?;
            output.copy_from_slice(&data[data.len() - block.raw_len..]);
        }
        self.stage = Stage::Done;
        Some(block.raw_len)
    }

    /// For input beyond the end of a bare message, which is `len` bytes on at the latest.
    fn excess(&self, len: usize) -> Error {
        Error::TrailingData {
            offset: self.offset + len as u64,
            remedy: "pass the bare message alone",
        }
    }

    fn parse_block_header(&mut self, io: &mut Buffers<'_>) -> Result<Option<BlockHeader>> {
        if self.blocks.is_bare {
            let parse =
                |bytes: &[u8]| bare::parse(bytes, D::LAYOUTS, self.blocks.position, self.offset);
            if self.held.is_empty()
                && let Some(block) = parse(io.rest())?
            {
                io.consumed += block.tag.header_len();
                return Ok(Some(block));
            }
            while let [byte] = *io.take(1) {
                self.held.push(byte);
                if let Some(block) = parse(&self.held)? {
                    return Ok(Some(block));
                }
            }
            return Ok(None);
        }
        // Most headers lie whole in the input, with a word to spare, and need not be gathered.
        if self.held.is_empty()
            && let Some(bytes) = io.rest().first_chunk::<{ MAX_BLOCK_HEADER_LEN + 8 }>()
            && let Ok(tag) = Tag::parse(bytes[0], D::LAYOUTS, self.offset)
            && let Ok(block) = BlockHeader::parse(tag, bytes)
        {
            io.consumed += tag.header_len();
            return Ok(Some(block));
        }
        if !io.gather(&mut self.held, 1) {
            return Ok(None);
        }
        let tag = Tag::parse(self.held[0], D::LAYOUTS, self.offset)?;
        if !io.gather(&mut self.held, tag.header_len()) {
            return Ok(None);
        }
        BlockHeader::parse(tag, &self.held).map(Some).map_err(|cause| cause.at(self.offset))
    }

    fn read_block_header(&mut self, io: &mut Buffers<'_>, borrowed: &mut usize) -> Result<bool> {
        let Some(block) = self.parse_block_header(io)? else { return Ok(false) };
        self.blocks.start_block(&block).map_err(|cause| cause.at(self.offset))?;
        if block.tag.starts_segment || !D::KEEPS_HISTORY {
            let max_len = if D::KEEPS_HISTORY { self.blocks.segment_len } else { MAX_BLOCK_LEN };
            self.history.restart(self.blocks.coder.preset(), max_len)?;
            *borrowed = io.produced;
        }
        self.enter(Stage::Payload(block));
        Ok(true)
    }

    fn read_payload(
        &mut self,
        mut block: BlockHeader,
        io: &mut Buffers<'_>,
        borrowed: usize,
        end: Input,
    ) -> Result<bool> {
        if self.blocks.is_bare && block.tag.last && matches!(block.tag.kind, Kind::Coded(_)) {
            let len = self.held.len() + io.rest().len();
            if len > block.payload_len {
                return Err(self.excess(block.tag.header_len() + block.payload_len));
            }
            // While more may come, it waits for a byte that is not there.
            block.payload_len = if end == Input::Last { len.max(1) } else { len + 1 };
        }
        let block = &block;
        let payload = if self.held.is_empty() && io.rest().len() >= block.payload_len {
            io.take(block.payload_len)
        } else if io.gather(&mut self.held, block.payload_len) {
            &self.held
        } else {
            return Ok(false);
        };
        let (window, fits) = (self.blocks.coder.window(), io.room().len() >= block.raw_len);
        if fits && (self.history.is_empty() || io.produced - borrowed >= window) {
            self.history.clear();
            let data = &mut io.output[borrowed..io.produced + block.raw_len];
            self.blocks.decode(block, payload, data, self.offset)?;
            io.produced += block.raw_len;
        } else {
            self.history.take_over(&io.output[borrowed..io.produced], window)?;
            self.history.slide(window, block.raw_len);
            self.blocks.coder.expect_copy_to(&io.output[io.produced..]);
            let data = self.history.lengthen(block.raw_len)?;
            self.blocks.decode(block, payload, data, self.offset)?;
            self.undelivered = data.len() - block.raw_len..data.len();
        }
        self.offset += (block.tag.header_len() + block.payload_len) as u64;
        self.enter(match self.frames {
            _ if !block.tag.last => Stage::BlockHeader,
            Frames::All => Stage::FrameHeader,
            Frames::One => Stage::Done,
        });
        Ok(true)
    }

    fn enter(&mut self, stage: Stage) {
        self.held.clear();
        self.stage = stage;
    }
}

/// For reading a stream by its segments.
#[cfg(feature = "std")]
impl<D: BlockDecoder> FrameDecompressor<D> {
    #[cfg(feature = "parallel")]
    pub(crate) fn scanner(&self) -> super::Scanner {
        super::Scanner::new(self.frames)
    }

    /// Forgets the current stream, and reads the input from a segment on.
    pub(crate) fn resume_at(&mut self, start: super::SegmentStart) {
        self.reset();
        let started = self.blocks.start_frame(&start.header, start.offset);
        self.stage = started.map_or_else(Stage::Failed, |()| Stage::BlockHeader);
        (self.blocks.position, self.offset) = (start.position, start.offset);
    }
}

impl<D: BlockDecoder> Decompress for FrameDecompressor<D> {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let mut borrowed = 0;
        let outcome = self.run(&mut io, &mut borrowed, end).and_then(|status| {
            let in_frame = matches!(self.stage, Stage::BlockHeader | Stage::Payload(_));
            if D::KEEPS_HISTORY && in_frame {
                self.history
                    .take_over(&io.output[borrowed..io.produced], self.blocks.coder.window())?;
            }
            Ok(status)
        });
        if let Err(error) = &outcome {
            // What is held then follows the last whole frame, and `unused` gives it back.
            if !matches!(self.stage, Stage::FrameHeader | Stage::Failed(_)) {
                self.held.clear();
            }
            self.stage = Stage::Failed(error.clone());
        }
        io.report(outcome)
    }

    fn decompress_message(&mut self, input: &[u8], output: &mut [u8]) -> Result<usize> {
        if self.blocks.is_bare
            && let Some(len) = self.read_lone_block(input, output)
        {
            return Ok(len);
        }
        self.reset();
        into_slice(input, output, |input, output| self.decompress(input, output, Input::Last))
    }

    fn reset(&mut self) {
        self.enter(Stage::FrameHeader);
        self.offset = 0;
        self.history.clear();
        self.undelivered = 0..0;
    }

    fn unused(&self) -> &[u8] {
        match self.stage {
            Stage::FrameHeader | Stage::Failed(_) => &self.held,
            _ => &[],
        }
    }
}

impl<D> fmt::Debug for FrameDecompressor<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameDecompressor")
            .field("stage", &self.stage)
            .field("offset", &self.offset)
            .finish_non_exhaustive()
    }
}
