//! Finds the segments of a stream by walking its headers alone.
//!
//! It checks only what it needs to find its way. Whoever decodes the same bytes finds any damage.
//! Only an end marker can be verified without decoding.

use super::block::{BlockHeader, Tag};
use super::header::{self, Header, LEAD_LEN};
use crate::codec::Frames;
use crate::error::{Error, Result};
use crate::format::{Format, NATIVE_MAGIC};

/// No header of a frame or of a block is longer.
pub(crate) const MAX_HEADER_LEN: usize = header::MAX_LEN;

/// Where a segment starts, with all that a decoder needs to start there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SegmentStart {
    pub header: Header,
    /// In the raw data of its frame.
    pub position: u64,
    /// In the input.
    pub offset: u64,
}

/// A frame header or a block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub header_len: usize,
    /// With the payload.
    pub len: usize,
    /// `None` for a frame header.
    pub raw_len: Option<usize>,
    pub starts: Option<SegmentStart>,
    /// The header of the frame that goes on after it.
    pub frame: Option<Header>,
}

/// What some bytes start with.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Ahead {
    /// It takes this many bytes to say.
    #[cfg_attr(not(feature = "parallel"), expect(dead_code, reason = "a file has no more to give"))]
    Needs(usize),
    Part(Part),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Scanner {
    frames: Frames,
    /// That of the frame that is being walked.
    pub header: Option<Header>,
    position: u64,
    pub offset: u64,
    /// That of the first frame that was scanned.
    format: Option<Format>,
}

impl Scanner {
    pub fn new(frames: Frames) -> Self {
        Self { frames, header: None, position: 0, offset: 0, format: None }
    }

    pub fn at(SegmentStart { header, position, offset }: SegmentStart) -> Self {
        Self { frames: Frames::All, header: Some(header), position, offset, format: None }
    }

    /// Looks at the `bytes` after the last part that was passed.
    pub fn look(&self, bytes: &[u8]) -> Result<Ahead> {
        self.header
            .map_or_else(|| self.look_at_header(bytes), |header| self.look_at_block(header, bytes))
    }

    pub fn pass(&mut self, part: &Part) {
        self.position = part.raw_len.map_or(0, |len| self.position + len as u64);
        (self.header, self.offset) = (part.frame, self.offset + part.len as u64);
    }

    /// Verifies the `bytes` of the end marker that comes next. Its CRC covers no data, but does cover
    /// the length of the frame, and so shows whether blocks before it were lost.
    pub fn check_end_marker(&self, bytes: &[u8]) -> Result<()> {
        let (header, offset) = (self.header.expect("a block is inside a frame"), self.offset);
        let tag = Tag::parse(bytes[0], u8::MAX, offset)?;
        let marker = BlockHeader::parse(tag, bytes).map_err(|cause| cause.at(offset))?;
        marker.verify(header.seal().crc, self.position, &[], offset)
    }

    fn look_at_header(&self, bytes: &[u8]) -> Result<Ahead> {
        let is_foreign = bytes.iter().zip(NATIVE_MAGIC).any(|(&byte, magic)| byte != magic);
        if self.offset > 0 && (is_foreign || self.frames == Frames::One) {
            return Err(Error::TrailingData {
                offset: self.offset,
                remedy: "pass the frames alone",
            });
        }
        if is_foreign {
            return Err(Error::WrongFormat {
                offset: 0,
                expected: Format::Native,
                found: Format::sniff(bytes),
            });
        }
        if bytes.len() < LEAD_LEN {
            return Ok(Ahead::Needs(bytes.len() + 1));
        }
        let len = Header::len_from(bytes, self.offset)?;
        let Some(bytes) = bytes.get(..len) else { return Ok(Ahead::Needs(len)) };
        let frame = Some(Header::parse(bytes, self.offset)?);
        Ok(Ahead::Part(Part { header_len: len, len, raw_len: None, starts: None, frame }))
    }

    fn look_at_block(&self, header: Header, bytes: &[u8]) -> Result<Ahead> {
        let Some(&first) = bytes.first() else { return Ok(Ahead::Needs(1)) };
        let tag = Tag::parse(first, u8::MAX, self.offset)?;
        if bytes.len() < tag.header_len() {
            return Ok(Ahead::Needs(tag.header_len()));
        }
        let block = BlockHeader::parse(tag, bytes).map_err(|cause| cause.at(self.offset))?;
        let start = SegmentStart { header, position: self.position, offset: self.offset };
        Ok(Ahead::Part(Part {
            header_len: tag.header_len(),
            len: tag.header_len() + block.payload_len,
            raw_len: Some(block.raw_len),
            starts: tag.starts_segment.then_some(start),
            frame: Some(header).filter(|_| !tag.last),
        }))
    }
}

/// What the bytes that [`Scanner::scan`] is shown start with.
#[cfg(feature = "parallel")]
#[derive(Debug)]
pub(crate) enum Found {
    /// It takes this many bytes to say more.
    Needs(usize),
    FrameHeader,
    /// All of them are one block.
    Block {
        raw_len: usize,
        starts: Option<SegmentStart>,
    },
    /// The stream has ended, or this is no valid header of it.
    Nothing,
}

#[cfg(feature = "parallel")]
impl Scanner {
    /// Passes the next part if `bytes`, which are as many as it last needed, are all of it.
    ///
    /// It stops at a frame of another algorithm than the first, so that no input beyond that header
    /// is taken.
    pub fn scan(&mut self, bytes: &[u8]) -> Found {
        match self.look(bytes) {
            Ok(Ahead::Part(Part { frame: Some(header), .. }))
                if *self.format.get_or_insert(header.format) != header.format =>
            {
                Found::Nothing
            }
            Ok(Ahead::Part(part)) if bytes.len() >= part.len => {
                self.pass(&part);
                part.raw_len.map_or(Found::FrameHeader, |raw_len| Found::Block {
                    raw_len,
                    starts: part.starts,
                })
            }
            Ok(Ahead::Part(Part { len, .. }) | Ahead::Needs(len)) => Found::Needs(len),
            Err(_) => Found::Nothing,
        }
    }
}
