//! One segment: where it is, and decoding it.

use super::fetch::{ReadAhead, is_about_the_bytes, walk_to};
use super::walk::Walker;
use crate::any::{AnyCodec, Resumable};
use crate::codec::{Input, grow_zeroed};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::frame::SegmentStart;
use std::boxed::Box;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::vec::Vec;

/// A segment of any default length is decoded in one call.
const FIRST_ROOM: usize = 4 << 20;

/// A part of a file that decodes independently, as a [`SeekIndex`](super::SeekIndex) lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub(super) start: SegmentStart,
    pub(super) packed_end: u64,
    pub(super) raw: Range<u64>,
    /// A CRC-32 of its block headers, which hold those of its data.
    pub(super) digest: u32,
}

impl Segment {
    /// Where its data is in that of the whole file. It is never empty.
    pub fn raw(&self) -> Range<u64> {
        self.raw.clone()
    }

    /// Where its blocks are in the file.
    pub fn packed(&self) -> Range<u64> {
        self.start.offset..self.packed_end
    }

    /// Decompresses the segment from the bytes at [`packed`](Self::packed) alone. A worker needs no
    /// more of the file.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not those of this segment, are damaged, or need a dictionary: for
    /// that, use [`decompress_with`](Self::decompress_with).
    pub fn decompress(&self, packed: &[u8]) -> Result<Vec<u8>> {
        Unpacker::default().into_data(self, packed)
    }

    /// As [`decompress`](Self::decompress), for a file with a dictionary or a codebook.
    ///
    /// As with [`SeekDecoder::with_codec`](super::SeekDecoder::with_codec), `codec` serves the frames of
    /// its algorithm and the others get the default settings, so one call suits every segment of a file.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not those of this segment, are damaged, or need a dictionary that
    /// `codec` does not have.
    pub fn decompress_with(&self, codec: impl Into<AnyCodec>, packed: &[u8]) -> Result<Vec<u8>> {
        Unpacker::with_codec(codec.into()).into_data(self, packed)
    }

    /// Checks its block headers against those in the file, and returns the walker at its end.
    pub(super) fn check(&self, reader: &mut (impl Read + Seek)) -> io::Result<Walker> {
        let mut walker = Walker::at(self);
        match walk_to(self.packed_end, &mut walker, reader, ReadAhead::Rest) {
            Ok(()) if walker.segments() == [self.clone()] => Ok(walker),
            Err(error) if !is_about_the_bytes(&error) => Err(error),
            _ => Err(Error::WrongIndex { offset: self.start.offset }.into()),
        }
    }

    /// Whether `packed` has its length and its block headers.
    fn matches(&self, packed: &[u8]) -> bool {
        let mut walker = Walker::at(self);
        packed.len() as u64 == self.packed_end - self.start.offset
            && walker.feed(packed).is_ok()
            && walker.segments() == [self.clone()]
    }
}

/// Decodes segments, and keeps its machine and its buffer from one to the next.
#[derive(Default)]
pub(super) struct Unpacker {
    /// For the frames of its algorithm. The others get the default settings.
    codec: Option<AnyCodec>,
    machine: Option<(Format, Box<dyn Resumable>)>,
    /// Keeps its greatest length.
    buffer: Vec<u8>,
    /// How much of it is verified data of the last segment.
    len: usize,
}

impl Unpacker {
    pub fn with_codec(codec: AnyCodec) -> Self {
        Self { codec: Some(codec), ..Self::default() }
    }

    /// The data of the last segment, up to any damage.
    pub fn data(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Decodes one segment with a new unpacker, whose buffer then has no other bytes.
    fn into_data(mut self, segment: &Segment, packed: &[u8]) -> Result<Vec<u8>> {
        self.unpack(segment, packed).map(|()| self.buffer)
    }

    pub fn unpack(&mut self, segment: &Segment, mut packed: &[u8]) -> Result<()> {
        self.len = 0;
        if !segment.matches(packed) {
            return Err(Error::WrongIndex { offset: segment.start.offset });
        }
        let (header, raw_len) =
            (segment.start.header, (segment.raw.end - segment.raw.start) as usize);
        let machine = match &mut self.machine {
            Some((format, machine)) if *format == header.format => machine,
            other => {
                let usual = AnyCodec::detect(header.seal().bytes())?;
                let codec = self.codec.as_ref().filter(|codec| codec.name() == usual.name());
                let machine =
                    codec.unwrap_or(&usual).resumable().expect("the codec is a native one");
                &mut other.insert((header.format, machine)).1
            }
        };
        machine.resume_at(segment.start);
        // The machine is not asked for more than the data, and so never says that the frame is cut
        // short.
        while self.len < raw_len {
            // The length is only a claim so far, so the buffer keeps in step with what is verified.
            let end = raw_len.min(FIRST_ROOM.max(2 * self.len));
            grow_zeroed(&mut self.buffer, end, raw_len)?;
            let progress =
                machine.decompress(packed, &mut self.buffer[self.len..end], Input::Last)?;
            if progress.consumed + progress.produced == 0 {
                return Err(Error::Stalled);
            }
            (packed, self.len) = (&packed[progress.consumed..], self.len + progress.produced);
        }
        Ok(())
    }
}
