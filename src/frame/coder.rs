//! The traits that an algorithm implements to be used in the native frame.

use super::header::Header;
use crate::error::{Corruption, Error, Result};
use crate::format::Format;

/// A block to encode, after its history.
#[derive(Clone, Copy, Debug)]
pub struct RawBlock<'a> {
    /// The preset, the segment so far, and the block, less what has slid out.
    /// Only the block, if no history is kept.
    pub data: &'a [u8],
    /// Where in `data` the block starts.
    pub start: usize,
    /// The longest payload that the frame accepts in place of storing the block.
    pub budget: usize,
}

impl<'a> RawBlock<'a> {
    pub(crate) fn bytes(&self) -> &'a [u8] {
        &self.data[self.start..]
    }
}

/// A payload that a [`BlockEncoder`] wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coded {
    /// Which of the algorithm's payload layouts it has, from 0.
    pub layout: u8,
    /// Its length in bytes, within the budget.
    pub len: usize,
}

/// The writing half of an algorithm. Blocks that are one repeated byte never reach it.
pub trait BlockEncoder {
    /// The length of a full block: a power of two.
    const BLOCK_LEN: usize;
    /// Whether blocks refer to earlier ones of their segment.
    const KEEPS_HISTORY: bool;
    /// Whether only coded blocks add to its dictionary. Short flushed blocks are then coded even at
    /// a loss, as they would otherwise be stored for ever.
    const LEARNS_BY_CODING: bool = false;
    /// How many bytes past the budget it may use as scratch space.
    const SLACK: usize;

    /// The header of its frames.
    fn header(&self) -> Header;

    /// The bytes that each segment's history starts with.
    fn preset(&self) -> &[u8] {
        &[]
    }

    /// The length of a full block in a frame, if its settings make that less than `BLOCK_LEN`.
    fn block_len(&self) -> usize {
        Self::BLOCK_LEN
    }

    /// How much history it needs, if not the whole segment, and the multiples in which older bytes may
    /// go. Those are at least as long as the preset.
    fn slide_unit(&self) -> Option<(usize, usize)> {
        None
    }

    /// The history has lost its first `shift` bytes. That happens at the same places however the data
    /// arrives.
    fn slide(&mut self, _shift: usize) {}

    /// How many leading bytes of `input` it can code, or an error if not even the first.
    /// `offset` is their position in the raw data.
    fn admit(&self, input: &[u8], _offset: u64) -> Result<usize> {
        Ok(input.len())
    }

    /// Forgets all earlier blocks.
    fn start_segment(&mut self) {}

    /// Writes the payload to `out`, which has room for the budget and the slack. `None` has the
    /// block stored.
    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded>;
}

/// Why a payload was not decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The payload is damaged, at this offset from its start.
    Damage(Corruption, usize),
    /// The payload is not to blame: memory ran out.
    Other(Error),
}

impl Fault {
    /// The same fault, for a part that starts at `offset` in the payload.
    pub(crate) fn after(self, offset: usize) -> Self {
        match self {
            Self::Damage(cause, within) => Self::Damage(cause, offset + within),
            other => other,
        }
    }
}

impl Corruption {
    pub(crate) fn in_payload(self, offset: usize) -> Fault {
        Fault::Damage(self, offset)
    }
}

/// The reading half of an algorithm. Stored blocks and runs never reach it.
pub trait BlockDecoder {
    /// The frames that it reads.
    const FORMAT: Format;
    /// Whether blocks refer to earlier ones of their segment.
    const KEEPS_HISTORY: bool;
    /// How many payload layouts it knows.
    const LAYOUTS: u8;

    /// Takes the settings of a frame that starts at `offset`, or refuses them.
    fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()>;

    /// The settings and the fingerprint under which it reads a bare message, whatever wrote that.
    fn bare_settings(&self) -> ([u8; 2], Option<u32>) {
        ([0; 2], None)
    }

    /// The bytes that each segment's history starts with in the current frame. From frame to frame
    /// they may differ only in how far back they reach.
    fn preset(&self) -> &[u8] {
        &[]
    }

    /// How much history it needs in the current frame. Older bytes may be dropped between blocks, so
    /// a decoder that keeps positions in the history needs all of it.
    fn window(&self) -> usize {
        usize::MAX
    }

    /// Forgets all earlier blocks.
    fn start_segment(&mut self) {}

    /// A hint that the next block, once verified, will be copied to `destination`.
    fn expect_copy_to(&mut self, _destination: &[u8]) {}

    /// Fills all of `data[start..]` from `payload`. `data[..start]` is the history.
    fn decode(
        &mut self,
        layout: u8,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
    ) -> Result<(), Fault>;
}

/// Whether `bytes`, of which there is at least one, are all the same.
#[inline]
pub(crate) fn is_run(bytes: &[u8]) -> bool {
    bytes[0] == bytes[bytes.len() - 1] && bytes[1..] == bytes[..bytes.len() - 1]
}
