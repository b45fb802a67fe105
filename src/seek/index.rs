//! The list of a file's segments.

use super::Segment;
use super::walk::Walker;
use std::vec::Vec;

/// Where the segments of a file of native frames are. It takes 24 bytes a segment when saved.
///
/// Keep it beside a large file, which then opens at once, or hand it to workers that each take a range.
/// [`IndexWriter`](super::IndexWriter) makes it while the file is written.
///
/// ```
/// use huffziv::{Codec, LzHuff, SeekDecoder, SeekIndex};
/// use std::io::Cursor;
///
/// let data = b"a long log ".repeat(20_000);
/// let file = LzHuff::default().with_segment_len(64 << 10)?.compress(&data)?;
/// let saved = SeekDecoder::open(Cursor::new(&file))?.index().to_bytes();
///
/// // A worker needs only the index and one range of the file.
/// let index = SeekIndex::from_bytes(&saved)?;
/// let segment = &index.segments()[1];
/// let packed = &file[segment.packed().start as usize..segment.packed().end as usize];
/// assert_eq!(segment.raw(), 65_536..131_072);
/// assert_eq!(segment.decompress(packed)?, data[65_536..131_072]);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeekIndex {
    pub(super) segments: Vec<Segment>,
    pub(super) packed_len: u64,
}

impl SeekIndex {
    /// The index of all that `walker` has seen, from the start of a file.
    pub(super) fn from_walk(walker: Walker) -> Self {
        Self { packed_len: walker.offset(), segments: walker.into_segments() }
    }

    /// The segments of each frame that has data.
    pub(super) fn frames(&self) -> impl Iterator<Item = &[Segment]> {
        self.segments.chunk_by(|_, next| next.start.position > 0)
    }

    /// Whether the segment with this `number` is the last of its frame.
    pub(super) fn ends_frame(&self, number: usize) -> bool {
        self.segments.get(number + 1).is_none_or(|next| next.start.position == 0)
    }

    /// The segments, in order. Their raw ranges cover the data with no gap.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The segment that has the byte at `position` of the data.
    pub fn segment_at(&self, position: u64) -> Option<&Segment> {
        self.segments.get(self.number_at(position))
    }

    /// The number of that segment, or the count of all if `position` is not before the end.
    pub(super) fn number_at(&self, position: u64) -> usize {
        self.segments.partition_point(|segment| segment.raw.end <= position)
    }

    /// The length of the data, as the block headers declare it.
    /// [`verify_frame_lengths`](super::SeekDecoder::verify_frame_lengths) proves it.
    pub fn raw_len(&self) -> u64 {
        self.segments.last().map_or(0, |segment| segment.raw.end)
    }

    /// The length of the file.
    pub fn packed_len(&self) -> u64 {
        self.packed_len
    }
}
