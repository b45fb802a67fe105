//! Compares a file with an index that was made earlier.
//!
//! An index vouches for the block headers of each segment. Between two frames' segments lies a *gap*,
//! with an end marker, any empty frames and a frame header, which only the file can vouch for.

use super::fetch::{ReadAhead, is_about_the_bytes, walk_to};
use super::walk::Walker;
use super::{SeekIndex, Segment};
use crate::error::Error;
use std::io::{self, Read, Seek, SeekFrom};

impl SeekIndex {
    /// Compares the length of the file, its first and last segment, and the gaps at its two ends.
    /// Each of those four takes at most two reads. The rest is compared when it is read.
    pub(super) fn check_ends(&self, reader: &mut (impl Read + Seek)) -> io::Result<()> {
        let len = reader.seek(SeekFrom::End(0))?;
        if len != self.packed_len {
            return Err(Error::WrongIndex { offset: len.min(self.packed_len) }.into());
        }
        let mut walker = Walker::new();
        if let [first, rest @ ..] = &self.segments[..] {
            walker = first.check(reader)?;
            if let Some(last) = rest.last() {
                walker = last.check(reader)?;
            }
            check_gap_to(first, Walker::new(), reader)?;
        }
        walk_gap(len, &mut walker, reader)?;
        Ok(walker.check_finished()?)
    }

    /// Checks the gap between the segment with this `number` and the one before, if there is one.
    pub(super) fn check_gap_before(
        &self,
        number: usize,
        reader: &mut (impl Read + Seek),
    ) -> io::Result<()> {
        match &self.segments[..=number] {
            [.., before, next] => check_gap_to(next, Walker::after(before), reader),
            _ => Ok(()),
        }
    }
}

fn check_gap_to(
    next: &Segment,
    mut walker: Walker,
    reader: &mut (impl Read + Seek),
) -> io::Result<()> {
    let offset = walker.offset();
    walk_gap(next.start.offset, &mut walker, reader)?;
    if !walker.stands_at(next.start) {
        return Err(Error::WrongIndex { offset }.into());
    }
    Ok(())
}

/// Walks to the offset `end`, and fails if there is damage or any data on the way.
fn walk_gap(end: u64, walker: &mut Walker, reader: &mut (impl Read + Seek)) -> io::Result<()> {
    let (offset, raw_end) = (walker.offset(), walker.raw_end());
    match walk_to(end, walker, reader, ReadAhead::Rest) {
        Ok(()) if walker.raw_end() == raw_end => Ok(()),
        Err(error) if !is_about_the_bytes(&error) => Err(error),
        Err(error) if matches!(Error::from_io(&error), Some(Error::Checksum { .. })) => Err(error),
        _ => Err(Error::WrongIndex { offset }.into()),
    }
}
