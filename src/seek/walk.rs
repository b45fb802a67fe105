//! From block headers to segments, with no IO.

use super::Segment;
use crate::codec::Frames;
use crate::error::{Corruption, Error, Result};
use crate::format::NATIVE_MAGIC;
use crate::frame::{Ahead, MAX_HEADER_LEN, Part, Scanner, SegmentStart};
use std::vec::Vec;

/// That is 1 TiB of the shortest. It bounds an index, in memory and saved.
pub(super) const MAX_SEGMENTS: usize = 1 << 24;

/// Lists the segments of a file whose bytes it is given in order, in pieces of any length.
///
/// A block counts once all of it has gone by, so the list never includes one that is cut short.
#[derive(Debug)]
pub(super) struct Walker {
    /// The walk is at the start of the current frame header or block.
    scanner: Scanner,
    /// The offset of the next byte.
    offset: u64,
    /// The header of the current part, as far as it has arrived.
    header: [u8; MAX_HEADER_LEN],
    /// The current part, once its header is whole.
    part: Option<Part>,
    last_part_len: usize,
    is_in_segment: bool,
    /// Whether it takes the next byte to tell if the frame is still open.
    may_have_ended: bool,
    segments: Vec<Segment>,
    raw_end: u64,
}

impl Walker {
    /// Starts at the start of a file.
    pub fn new() -> Self {
        Self::with_scanner(Scanner::new(Frames::All), 0)
    }

    /// Starts at the first block of `segment`.
    pub fn at(segment: &Segment) -> Self {
        Self::with_scanner(Scanner::at(segment.start), segment.raw.start)
    }

    /// Starts behind `segment`, without knowing whether its last block ended the frame.
    pub fn after(segment: &Segment) -> Self {
        let position = segment.start.position + (segment.raw.end - segment.raw.start);
        let end = SegmentStart { position, offset: segment.packed_end, ..segment.start };
        Self {
            is_in_segment: true,
            may_have_ended: true,
            segments: std::vec![segment.clone()],
            ..Self::with_scanner(Scanner::at(end), segment.raw.end)
        }
    }

    fn with_scanner(scanner: Scanner, raw_end: u64) -> Self {
        Self {
            offset: scanner.offset,
            scanner,
            header: [0; MAX_HEADER_LEN],
            part: None,
            last_part_len: 0,
            is_in_segment: false,
            may_have_ended: false,
            segments: Vec::new(),
            raw_end,
        }
    }

    /// The offset of the byte that it takes next.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Where the data of the whole blocks so far ends.
    pub fn raw_end(&self) -> u64 {
        self.raw_end
    }

    /// Whether a block that came next would start at `start`, in the same frame and place.
    pub fn stands_at(&self, start: SegmentStart) -> bool {
        self.scanner == Scanner::at(start)
    }

    /// The length in the file of the last whole frame header or block.
    pub fn last_part_len(&self) -> usize {
        self.last_part_len
    }

    /// The segments so far that have data.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    pub fn into_segments(self) -> Vec<Segment> {
        self.segments
    }

    /// Takes the next bytes of the file.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<()> {
        let (start, end) = (self.offset, self.offset + bytes.len() as u64);
        while self.offset < end {
            if self.part.is_none() {
                self.gather_header(&bytes[(self.offset - start) as usize..])?;
            }
            self.skip_payload(end)?;
        }
        Ok(())
    }

    /// Moves to the end of the current payload, if it is in one, but not beyond the offset `end`.
    pub fn skip_payload(&mut self, end: u64) -> Result<()> {
        let Some(part) = self.part else { return Ok(()) };
        let part_end = self.scanner.offset + part.len as u64;
        self.offset = part_end.min(end);
        if self.offset == part_end {
            self.record(&part)?;
            self.scanner.pass(&part);
            (self.part, self.last_part_len) = (None, part.len);
        }
        Ok(())
    }

    /// Fails unless the bytes so far are one or more whole frames.
    pub fn check_finished(&self) -> Result<()> {
        let place = match (self.part, self.scanner.header) {
            (Some(_), _) => "inside a block",
            _ if self.offset > self.scanner.offset => "inside a header",
            (_, Some(_)) => "before the end of the frame",
            _ if self.offset == 0 => "before the frame header",
            _ => return Ok(()),
        };
        Err(Error::Truncated { offset: self.offset, place })
    }

    fn gather_header(&mut self, bytes: &[u8]) -> Result<()> {
        // As a tag, the magic's first byte would mean an empty coded block, which is never valid.
        if std::mem::take(&mut self.may_have_ended) && bytes[0] == NATIVE_MAGIC[0] {
            self.scanner.header = None;
        }
        let held = (self.offset - self.scanner.offset) as usize;
        let len = MAX_HEADER_LEN.min(held + bytes.len());
        self.header[held..len].copy_from_slice(&bytes[..len - held]);
        match self.scanner.look(&self.header[..len])? {
            Ahead::Part(part) => self.part = Some(part),
            Ahead::Needs(_) => self.offset = self.scanner.offset + len as u64,
        }
        Ok(())
    }

    fn record(&mut self, part: &Part) -> Result<()> {
        let (offset, header) = (self.scanner.offset, &self.header[..part.header_len]);
        self.is_in_segment =
            part.raw_len.is_some() && (self.is_in_segment || part.starts.is_some());
        let Some(raw_len) = part.raw_len else { return Ok(()) };
        if !self.is_in_segment {
            let cause = Corruption::Other("the first block of the frame does not start a segment");
            return Err(cause.at(offset));
        }
        // An end marker belongs to no segment, so it is never decoded and must be verified here.
        if raw_len == 0 {
            return self.scanner.check_end_marker(header);
        }
        if let Some(start) = part.starts {
            if self.segments.len() == MAX_SEGMENTS {
                let value = MAX_SEGMENTS as u64 + 1;
                return Err(Error::Unsupported { offset, feature: "number of segments", value });
            }
            let raw = self.raw_end..self.raw_end;
            self.segments.push(Segment { start, packed_end: offset, raw, digest: 0 });
        }
        self.raw_end += raw_len as u64;
        let segment = self.segments.last_mut().expect("only a frame's last block is empty");
        let mut digest = crc32fast::Hasher::new_with_initial(segment.digest);
        digest.update(header);
        (segment.raw.end, segment.packed_end, segment.digest) =
            (self.raw_end, offset + part.len as u64, digest.finalize());
        let (len, most) =
            ((self.raw_end - segment.raw.start) as usize, segment.start.header.segment_len());
        Corruption::check_range("the length of a segment", len, 0, most)
            .map_err(|cause| cause.at(offset))?;
        Ok(())
    }
}
