//! The saved form of an index. Its body has the length of the file, and then for each frame that has
//! data its header, the number of its segments, and those.

use super::walk::MAX_SEGMENTS;
use super::{SeekIndex, Segment};
use crate::bits::{Lsb, Words};
use crate::codec::Frames;
use crate::envelope::{BODY_OFFSET, Envelope};
use crate::error::{Corruption, Result};
use crate::format::{Format, INDEX_MAGIC};
use crate::frame::{Ahead, MAX_HEADER_LEN, Scanner, SegmentStart};
use std::vec::Vec;

const SEGMENT_LEN: usize = 24;
const ENVELOPE: Envelope = Envelope {
    magic: INDEX_MAGIC,
    format: Format::SeekIndex,
    max_len: 8 + MAX_SEGMENTS * (MAX_HEADER_LEN + 4 + SEGMENT_LEN),
    name: "saved seek index",
    inside: "inside a saved seek index",
    length_field: "the length of a saved seek index",
    remedy: "pass the saved index alone",
};

impl SeekIndex {
    /// Saves the index, in a form that every later release loads.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = self.packed_len.to_le_bytes().to_vec();
        for frame in self.frames() {
            body.extend(frame[0].start.header.seal().bytes());
            body.extend((frame.len() as u32).to_le_bytes());
            for Segment { start, packed_end, raw, digest } in frame {
                body.extend([start.offset, *packed_end].map(u64::to_le_bytes).as_flattened());
                body.extend(
                    [(raw.end - raw.start) as u32, *digest].map(u32::to_le_bytes).as_flattened(),
                );
            }
        }
        ENVELOPE.seal(&body)
    }

    /// Loads what [`to_bytes`](Self::to_bytes) saved.
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not exactly one whole, undamaged index.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let body = ENVELOPE.open(bytes)?;
        let mut rest = body;
        let cause = Corruption::Other("the index does not list segments that follow one another");
        Self::read(&mut rest)
            .ok_or_else(|| cause.at((BODY_OFFSET + body.len() - rest.len()) as u64))
    }

    fn read(rest: &mut &[u8]) -> Option<Self> {
        let mut index = Self { segments: Vec::new(), packed_len: take_number(rest, 8)? };
        while !rest.is_empty() {
            let Ok(Ahead::Part(part)) = Scanner::new(Frames::All).look(rest) else { return None };
            let (header, frame_start) = (part.frame?, index.raw_len());
            rest.split_off(..part.len)?;
            for _ in 0..take_number(rest, 4)? {
                let [offset, packed_end, raw_len, digest] =
                    [8, 8, 4, 4].map(|len| take_number(rest, len));
                let start = SegmentStart {
                    header,
                    position: index.raw_len() - frame_start,
                    offset: offset?,
                };
                let raw = index.raw_len()..index.raw_len() + raw_len?;
                let earliest = index.segments.last().map_or(0, |last| last.packed_end);
                let is_sound = (earliest..packed_end?).contains(&start.offset)
                    && packed_end? <= index.packed_len
                    && (1..=header.segment_len() as u64).contains(&raw_len?)
                    && index.segments.len() < MAX_SEGMENTS;
                index.segments.push(is_sound.then_some(Segment {
                    start,
                    packed_end: packed_end?,
                    raw,
                    digest: digest? as u32,
                })?);
            }
        }
        Some(index)
    }
}

/// Takes a little-endian number of `len` bytes.
fn take_number(rest: &mut &[u8], len: usize) -> Option<u64> {
    Some(Words::<Lsb>::new(rest.split_off(..len)?).at_byte(0))
}
