//! Reads the headers of a file for a walk, in few calls, since each may be a network request.

use super::walk::Walker;
use crate::codec::grow_zeroed;
use crate::error::Error;
use std::io::{self, Read, Seek, SeekFrom};
use std::vec::Vec;

/// This holds an end marker and the headers after it, and is next to nothing beside a full block.
const MIN_READ_LEN: usize = 128;
/// Reading through a block of up to this many bytes takes about as long as a seek over it.
const SHORT_BLOCK_LEN: usize = 8 << 10;
/// Reads grow by this factor, so that a few short blocks among long ones cost little.
const GROWTH: usize = 8;
/// A log of short blocks takes four reads a MiB. More would save few, and leave the CPU's cache.
const MAX_ADAPTIVE_LEN: usize = 256 << 10;
/// This is the length of the longest segment. It bounds the buffer whatever an index claims.
const MAX_READ_LEN: usize = 256 << 20;

/// How much each read after the first, short one asks for.
#[derive(Clone, Copy, Debug)]
pub(super) enum ReadAhead {
    /// More and more while the blocks are short, and the headers alone while they are long.
    Adaptive,
    /// All that remains, so that the number of reads does not depend on that of the blocks.
    Rest,
}

impl ReadAhead {
    fn next_len(self, read_len: usize, block_len: usize) -> usize {
        match self {
            Self::Adaptive if block_len > SHORT_BLOCK_LEN => MIN_READ_LEN,
            Self::Adaptive => MAX_ADAPTIVE_LEN.min(read_len * GROWTH),
            Self::Rest => MAX_READ_LEN,
        }
    }
}

/// Takes `walker` from its position to the offset `end` of `reader`.
pub(super) fn walk_to(
    end: u64,
    walker: &mut Walker,
    reader: &mut (impl Read + Seek),
    read_ahead: ReadAhead,
) -> io::Result<()> {
    let (mut buffer, mut read_len) = (Vec::new(), MIN_READ_LEN);
    while walker.offset() < end {
        let len = (end - walker.offset()).min(read_len as u64) as usize;
        walker.feed(read_at(reader, walker.offset(), len, &mut buffer)?)?;
        walker.skip_payload(end)?;
        read_len = read_ahead.next_len(read_len, walker.last_part_len());
    }
    Ok(())
}

/// Whether a walk failed because of what the file holds, and not for lack of memory or in the reader.
pub(super) fn is_about_the_bytes(error: &io::Error) -> bool {
    Error::from_io(error).and_then(Error::offset).is_some()
}

/// Reads `len` bytes at `offset` into `buffer`, which keeps its greatest length.
pub(super) fn read_at<'a>(
    reader: &mut (impl Read + Seek),
    offset: u64,
    len: usize,
    buffer: &'a mut Vec<u8>,
) -> io::Result<&'a [u8]> {
    grow_zeroed(buffer, len, len)?;
    reader.seek(SeekFrom::Start(offset))?;
    reader.read_exact(&mut buffer[..len])?;
    Ok(&buffer[..len])
}
