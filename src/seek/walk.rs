//! From block headers to segments.

use super::Segment;
use crate::error::{Corruption, Error};
use crate::frame::{Ahead, MAX_HEADER_LEN, Scanner};
use std::io::{self, BufReader, Read, Seek};
use std::vec::Vec;

/// Enough to spare a read for each of many tiny blocks, and next to nothing beside a full one.
const BUFFER_LEN: usize = 128;
/// That is 1 TiB of the shortest. It bounds an index, in memory and saved.
pub(super) const MAX_SEGMENTS: usize = 1 << 24;

/// The segments that have data, from where `reader` and `scanner` stand up to the offset `end`. Their
/// data starts at `raw_end`.
pub(super) fn walk(
    reader: impl Read + Seek,
    scanner: &mut Scanner,
    end: u64,
    mut raw_end: u64,
) -> io::Result<Vec<Segment>> {
    let (mut reader, mut segments) =
        (BufReader::with_capacity(BUFFER_LEN, reader), Vec::<Segment>::new());
    let mut is_in_segment = false;
    while scanner.offset < end {
        let (offset, bytes) = (scanner.offset, &mut [0; MAX_HEADER_LEN]);
        let bytes = &mut bytes[..(end - offset).min(MAX_HEADER_LEN as u64) as usize];
        reader.read_exact(bytes)?;
        let part = match scanner.look(bytes)? {
            Ahead::Part(part) if part.len as u64 <= end - offset => part,
            Ahead::Part(_) => {
                return Err(Error::Truncated { offset: end, place: "inside a block" }.into());
            }
            Ahead::Needs(_) => {
                return Err(Error::Truncated { offset: end, place: "inside a header" }.into());
            }
        };
        reader.seek_relative(part.len as i64 - bytes.len() as i64)?;
        scanner.pass(&part);
        is_in_segment = part.raw_len.is_some() && (is_in_segment || part.starts.is_some());
        let Some(raw_len) = part.raw_len else { continue };
        if !is_in_segment {
            let cause = Corruption::Other("the first block of the frame does not start a segment");
            return Err(cause.at(offset).into());
        }
        // An end marker has no data, and belongs to no segment.
        if raw_len == 0 {
            continue;
        }
        if let Some(start) = part.starts {
            if segments.len() == MAX_SEGMENTS {
                let value = MAX_SEGMENTS as u64 + 1;
                return Err(
                    Error::Unsupported { offset, feature: "number of segments", value }.into()
                );
            }
            segments.push(Segment { start, packed_end: offset, raw: raw_end..raw_end, digest: 0 });
        }
        raw_end += raw_len as u64;
        let segment = segments.last_mut().expect("only a frame's last block is empty");
        let mut digest = crc32fast::Hasher::new_with_initial(segment.digest);
        digest.update(&bytes[..part.header_len]);
        (segment.raw.end, segment.packed_end, segment.digest) =
            (raw_end, scanner.offset, digest.finalize());
        let (len, most) =
            ((raw_end - segment.raw.start) as usize, segment.start.header.segment_len());
        Corruption::check_range("the length of a segment", len, 0, most)
            .map_err(|cause| cause.at(offset))?;
    }
    Ok(segments)
}
