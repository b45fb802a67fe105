//! Finds the segments of a stream by walking its headers alone.
//!
//! It checks only what it needs to find its way. Whoever decodes the same bytes finds any damage.

use super::block::{BlockHeader, Tag};
use super::header::{Header, LEAD_LEN};
use crate::codec::Frames;
use crate::format::NATIVE_MAGIC;

/// Where a segment starts, with all that a decoder needs to start there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SegmentStart {
    pub(super) header: Header,
    /// In the raw data of its frame.
    pub(super) position: u64,
    /// In the input.
    pub(super) offset: u64,
}

/// What the bytes that a [`Scanner`] is shown start with.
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
    /// The stream has ended, or this is no valid header.
    Nothing,
}

#[derive(Debug)]
pub(crate) struct Scanner {
    frames: Frames,
    /// That of the frame that is being walked.
    header: Option<Header>,
    position: u64,
    offset: u64,
}

impl Scanner {
    pub fn new(frames: Frames) -> Self {
        Self { frames, header: None, position: 0, offset: 0 }
    }

    /// Looks at the `bytes` after the last thing found, which are as many as it last needed.
    pub fn scan(&mut self, bytes: &[u8]) -> Found {
        let found = match self.header {
            Some(header) => self.scan_block(header, bytes),
            None if self.offset > 0 && self.frames == Frames::One => None,
            None => self.scan_header(bytes),
        };
        if matches!(found, Some(Found::FrameHeader | Found::Block { .. })) {
            self.offset += bytes.len() as u64;
        }
        found.unwrap_or(Found::Nothing)
    }

    fn scan_header(&mut self, bytes: &[u8]) -> Option<Found> {
        if bytes.iter().zip(NATIVE_MAGIC).any(|(&byte, magic)| byte != magic) {
            return None;
        }
        if bytes.len() < LEAD_LEN {
            return Some(Found::Needs(bytes.len() + 1));
        }
        let len = Header::len_from(bytes, self.offset).ok()?;
        if bytes.len() < len {
            return Some(Found::Needs(len));
        }
        (self.header, self.position) = (Some(Header::parse(bytes, self.offset).ok()?), 0);
        Some(Found::FrameHeader)
    }

    fn scan_block(&mut self, header: Header, bytes: &[u8]) -> Option<Found> {
        let Some(&first) = bytes.first() else { return Some(Found::Needs(1)) };
        let tag = Tag::parse(first, u8::MAX, self.offset).ok()?;
        if bytes.len() < tag.header_len() {
            return Some(Found::Needs(tag.header_len()));
        }
        let BlockHeader { raw_len, payload_len, .. } = BlockHeader::parse(tag, bytes).ok()?;
        if bytes.len() < tag.header_len() + payload_len {
            return Some(Found::Needs(tag.header_len() + payload_len));
        }
        let starts = tag.starts_segment.then_some(SegmentStart {
            header,
            position: self.position,
            offset: self.offset,
        });
        self.position += raw_len as u64;
        self.header = self.header.filter(|_| !tag.last);
        Some(Found::Block { raw_len, starts })
    }
}
