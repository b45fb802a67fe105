//! How a payload is laid out: whose code it uses, how many streams it has, and where they start.

use super::{MAX_STREAMS, Positions};
use crate::bits::{BitCursor, Msb, Packer};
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

    /// As many as a block of `len` bytes can afford.
    pub fn for_block(len: usize) -> Self {
        match len {
            ..1024 => Self::One,
            1024..49152 => Self::Eight,
            _ => Self::SixtyFour,
        }
    }

    pub fn count(self) -> usize {
        1 << (3 * self as usize)
    }

    /// The zeros after the last stream. They let vector code load 16 bytes anywhere in it.
    pub fn padding(self) -> usize {
        if self == Self::SixtyFour { 15 } else { 0 }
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

/// The sizes of all streams but the last are a base, a width, and so many bits each above the base.
const BASE_BITS: u32 = 16;
const WIDTH_BITS: u32 = 4;
pub(super) const MAX_SIZES_BYTES: usize = 3 + 2 * MAX_STREAMS;

/// Writes the sizes of the streams, in bytes, and pads the header to a whole byte.
pub(super) fn write_sizes(
    sizes: &[usize],
    packer: &mut Packer<Msb>,
    out: &mut [u8],
    len: &mut usize,
) {
    let told = &sizes[..sizes.len() - 1];
    if let (Some(&base), Some(&max)) = (told.iter().min(), told.iter().max()) {
        let width = (max - base).max(1).ilog2() + 1;
        packer.put(base as u64, BASE_BITS);
        packer.write(u64::from(width - 1), WIDTH_BITS, out, len);
        told.iter().for_each(|&size| packer.write((size - base) as u64, width, out, len));
    }
    packer.pad();
    packer.spill(out, len);
}

/// Where each stream starts in the payload, in bytes; one entry more gives where the last ends.
pub(super) struct Bounds([usize; MAX_STREAMS + 1]);

impl Bounds {
    /// Reads the sizes at `cursor`, which end the header of a payload of `len` bytes.
    pub fn read(
        cursor: &mut BitCursor<'_, Msb>,
        streams: Streams,
        len: usize,
    ) -> Result<Self, Fault> {
        let offset = cursor.position / 8;
        let count = streams.count();
        let mut starts = [0; MAX_STREAMS + 1];
        if count > 1 {
            let base = cursor.take(BASE_BITS) as usize;
            let width = cursor.take(WIDTH_BITS) as u32 + 1;
            for stream in 1..count {
                starts[stream] = starts[stream - 1] + base + cursor.take(width) as usize;
            }
        }
        let header_len = cursor.position.div_ceil(8);
        starts[..count].iter_mut().for_each(|start| *start += header_len);
        if starts[count - 1] + streams.padding() > len {
            return Err(
                Corruption::Other("the bit streams do not fit their block").in_payload(offset)
            );
        }
        starts[count] = len - streams.padding();
        Ok(Self(starts))
    }

    pub fn start_positions(&self) -> Positions {
        core::array::from_fn(|stream| self.0[stream] * 8)
    }

    /// Checks that decoding, which stopped at `positions`, used each stream up and no more.
    pub fn check_ends(&self, positions: &[usize]) -> Result<(), Fault> {
        for (&position, bounds) in positions.iter().zip(self.0.windows(2)) {
            Corruption::check_length(
                "a bit stream",
                bounds[1] - bounds[0],
                position.div_ceil(8) - bounds[0],
            )
            .map_err(|cause| cause.in_payload(bounds[0]))?;
        }
        Ok(())
    }
}
