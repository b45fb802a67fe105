//! How a payload is laid out: whose code it uses, how many streams it has, and where they start.

use super::{MAX_STREAMS, Positions};
use crate::bits::{BitCursor, BitOutput, Msb};
use crate::error::Corruption;
use crate::frame::Fault;

/// How many streams a block is dealt to. Each costs about a byte and a half.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Streams {
    One,
    Eight,
    SixtyFour,
}

impl Streams {
    pub const ALL: [Self; 3] = [Self::One, Self::Eight, Self::SixtyFour];
    /// Vector code loads 16 bytes anywhere in 64 streams, so it needs this many after the last.
    pub const OVERREAD: usize = 15;

    /// As many as a block of `len` bytes can afford.
    pub fn for_block(len: usize) -> Self {
        match len {
            ..1024 => Self::One,
            1024..12288 => Self::Eight,
            _ => Self::SixtyFour,
        }
    }

    pub fn count(self) -> usize {
        1 << (3 * self as usize)
    }
}

/// Where the last stream ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// With the payload, but for any padding.
    OfPayload,
    /// Where its size says, which is told as the others are.
    Told,
}

impl End {
    /// The zeros after the last stream.
    pub fn padding(self, streams: Streams) -> usize {
        if (self, streams) == (Self::OfPayload, Streams::SixtyFour) { Streams::OVERREAD } else { 0 }
    }

    /// Of so many streams, how many have their size told.
    fn told(self, count: usize) -> usize {
        count - usize::from(self == Self::OfPayload)
    }
}

/// Whose code a payload uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Book {
    /// One whose lengths start the payload.
    Own,
    /// The one that the frame header names.
    Trained,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    pub book: Book,
    pub streams: Streams,
}

impl Layout {
    pub const COUNT: u8 = 6;

    pub fn id(self) -> u8 {
        self.book as u8 * 3 + self.streams as u8
    }

    pub fn from_id(id: u8) -> Self {
        Self {
            book: if id < 3 { Book::Own } else { Book::Trained },
            streams: Streams::ALL[usize::from(id % 3)],
        }
    }
}

/// The sizes are a base, a width, and so many bits each above the base.
const BASE_BITS: u32 = 16;
const WIDTH_BITS: u32 = 4;
pub(super) const MAX_SIZES_BYTES: usize = 3 + 2 * MAX_STREAMS;

/// Writes the sizes of the streams, in bytes, and pads to a whole byte.
pub(super) fn write_sizes(sizes: &[usize], end: End, out: &mut BitOutput<'_>) {
    let told = &sizes[..end.told(sizes.len())];
    if let (Some(&base), Some(&max)) = (told.iter().min(), told.iter().max()) {
        let width = (max - base).max(1).ilog2() + 1;
        out.write((base as u64) << WIDTH_BITS | u64::from(width - 1), BASE_BITS + WIDTH_BITS);
        told.iter().for_each(|&size| out.write((size - base) as u64, width));
    }
    out.align();
}

/// Where the streams lie in the payload.
pub(super) struct Bounds {
    pub streams: Streams,
    /// In bytes. One entry more gives where the last ends.
    starts: [u32; MAX_STREAMS + 1],
}

impl Bounds {
    /// Reads the sizes at `cursor`, in a payload of `len` bytes. The streams follow them.
    pub fn read(
        cursor: &mut BitCursor<'_, Msb>,
        streams: Streams,
        end: End,
        len: usize,
    ) -> Result<Self, Fault> {
        let offset = cursor.position / 8;
        let told = end.told(streams.count());
        let mut starts = [0; MAX_STREAMS + 1];
        if told > 0 {
            let base = cursor.take(BASE_BITS) as u32;
            let width = cursor.take(WIDTH_BITS) as u32 + 1;
            for stream in 0..told {
                starts[stream + 1] = starts[stream] + base + cursor.take(width) as u32;
            }
        }
        let header_len = cursor.position.div_ceil(8) as u32;
        starts[..=told].iter_mut().for_each(|start| *start += header_len);
        if starts[told] as usize + end.padding(streams) > len {
            return Err(
                Corruption::Other("the bit streams do not fit their block").in_payload(offset)
            );
        }
        if end == End::OfPayload {
            starts[told + 1] = (len - end.padding(streams)) as u32;
        }
        Ok(Self { streams, starts })
    }

    pub fn start_positions(&self) -> Positions {
        core::array::from_fn(|stream| self.starts[stream] as usize * 8)
    }

    /// The byte after the last stream.
    pub fn end(&self) -> usize {
        self.starts[self.streams.count()] as usize
    }

    /// Checks that decoding, which stopped at `positions`, used each stream up and no more.
    pub fn check_ends(&self, positions: &[usize]) -> Result<(), Fault> {
        for (&position, bounds) in positions.iter().zip(self.starts.windows(2)) {
            let (start, end) = (bounds[0] as usize, bounds[1] as usize);
            Corruption::check_length("a bit stream", end - start, position.div_ceil(8) - start)
                .map_err(|cause| cause.in_payload(start))?;
        }
        Ok(())
    }
}
