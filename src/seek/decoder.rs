//! The `Read + Seek` adapter.

use super::SeekIndex;
use super::fetch::{ReadAhead, read_at, walk_to};
use super::segment::Unpacker;
use super::walk::Walker;
use crate::any::AnyCodec;
use crate::error::Error;
use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::vec::Vec;

/// Reads a file of native frames at any position. The frames may be joined, and of any native codecs.
///
/// A seek costs nothing. The next read decodes the one segment that has its position, and keeps
/// that: it holds a segment both compressed and decompressed. For quicker seeks, write with
/// `with_segment_len`. An untrusted file may have segments of 256 MiB; the [`index`](Self::index)
/// shows that before any is decoded.
///
/// Every byte is verified before it is delivered, and so is its place in its frame. Damage fails
/// the reads from there to the end of its segment, and no others. But in joined frames, a frame's
/// place is the sum of the lengths that earlier ones declare: see
/// [`verify_frame_lengths`](Self::verify_frame_lengths).
///
/// Damage never looks like the end of the data. After a seek to the end or beyond, a read verifies
/// the length of every frame before it reports end-of-file. After a seek back from the end, it
/// verifies those from there on. Either decodes a frame's last segment at most once.
///
/// ```
/// use huffziv::{Codec, LzHuff, SeekDecoder};
/// use std::io::{Cursor, Read, Seek, SeekFrom};
///
/// let data: Vec<u8> = (0..100_000u32).flat_map(u32::to_le_bytes).collect();
/// let file = LzHuff::default().with_segment_len(64 << 10)?.compress(&data)?;
///
/// let mut decoder = SeekDecoder::open(Cursor::new(file))?; // or a `File`
/// let mut number = [0; 4];
/// decoder.seek(SeekFrom::Start(4 * 77_777))?;
/// decoder.read_exact(&mut number)?;
/// assert_eq!(u32::from_le_bytes(number), 77_777);
/// # Ok::<(), std::io::Error>(())
/// ```
#[doc(alias = "seekable")]
pub struct SeekDecoder<R> {
    reader: R,
    index: SeekIndex,
    /// Whether opening walked the whole file, and so verified all that lies between the segments.
    is_walked: bool,
    is_finished: bool,
    /// For each segment, whether all of it has been decoded without error.
    is_verified: Vec<bool>,
    position: u64,
    arrival: Arrival,
    /// Keeps its greatest length.
    packed: Vec<u8>,
    unpacker: Unpacker,
    /// The raw range of the segment that the unpacker has, and why it has only a part.
    held: Range<u64>,
    failure: Option<Error>,
}

/// How the decoder came to its position, which decides the lengths that the next read relies on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arrival {
    Reading,
    SeekFromStart,
    SeekFromEnd,
}

impl<R: Read + Seek> SeekDecoder<R> {
    /// Finds the segments of all of `reader`, whatever its position. It decodes nothing: it seeks from
    /// header to header over long blocks, and reads short ones through a buffer.
    ///
    /// # Errors
    ///
    /// Fails if `reader` fails, or does not hold whole native frames and nothing else, or a frame's
    /// end marker shows that blocks were lost or a length is damaged.
    pub fn open(mut reader: R) -> io::Result<Self> {
        let walker = Self::walk(&mut reader)?;
        walker.check_finished()?;
        Ok(Self::from_walk(reader, walker))
    }

    /// As [`open`](Self::open), for a file that is cut short or still being written, even an empty one.
    ///
    /// It serves the blocks that are whole at this moment, which is all data up to the writer's last
    /// flush, and then reports end-of-file. [`is_finished`](Self::is_finished) says whether that is
    /// the real end. To see what was written since, open the file again.
    ///
    /// ```
    /// use huffziv::{Codec, LzHuff, SeekDecoder};
    /// use std::io::{self, Cursor, Write};
    ///
    /// let mut log = LzHuff::default().encoder(Vec::new());
    /// log.write_all(b"started")?;
    /// log.flush()?;
    ///
    /// let reader = SeekDecoder::open_unfinished(Cursor::new(log.get_ref()))?;
    /// assert!(!reader.is_finished());
    /// assert_eq!(io::read_to_string(reader)?, "started");
    /// # Ok::<(), io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails like `open`, except that truncation is no error. A damaged header that makes a block
    /// reach beyond the end of the file looks the same as truncation, and counts as such.
    pub fn open_unfinished(mut reader: R) -> io::Result<Self> {
        Self::walk(&mut reader).map(|walker| Self::from_walk(reader, walker))
    }

    /// Opens `reader` with the index that it had before. That takes at most 8 reads, however long
    /// the file is and however often it was flushed, if `reader` fills the buffers that it is given.
    ///
    /// # Errors
    ///
    /// Fails if `reader` fails, and with [`Error::WrongIndex`] if its length, or its first or last
    /// segment, is not that of the index. A mismatch in another segment fails the read that reaches
    /// it. The same goes for damage in the frame headers and end markers. The index of an
    /// unfinished file gives [`Error::Truncated`], so that the file does not pass for whole.
    pub fn open_with_index(mut reader: R, index: SeekIndex) -> io::Result<Self> {
        index.check_ends(&mut reader).map(|()| Self::new(reader, index))
    }

    /// Verifies the length of every frame, by decoding its last segment.
    ///
    /// A damaged length in one of several joined frames would otherwise show only when that frame
    /// is read, and shift the positions of the later ones. An index that is saved after this needs
    /// no repeat.
    ///
    /// # Errors
    ///
    /// Fails like `read`.
    pub fn verify_frame_lengths(&mut self) -> io::Result<()> {
        self.verify_lengths_from(0)
    }

    /// Verifies the frame that has `position`, and all later ones. A repeat goes on where it failed.
    fn verify_lengths_from(&mut self, position: u64) -> io::Result<()> {
        for number in self.index.number_at(position)..self.index.segments.len() {
            if self.is_verified[number] {
                continue;
            }
            if self.index.ends_frame(number) {
                self.load(number)?;
                self.failure.clone().map_or(Ok(()), Err)?;
            } else {
                self.check_gap_before(number)?;
            }
        }
        Ok(())
    }

    /// The index has only declared lengths. Reading verifies those that it passes, but a seek does not.
    fn verify_position(&mut self) -> io::Result<()> {
        match self.arrival {
            Arrival::Reading => {}
            _ if self.position >= self.index.raw_len() => self.verify_lengths_from(0)?,
            Arrival::SeekFromEnd => self.verify_lengths_from(self.position)?,
            Arrival::SeekFromStart => {}
        }
        self.arrival = Arrival::Reading;
        Ok(())
    }

    fn walk(reader: &mut R) -> io::Result<Walker> {
        let mut walker = Walker::new();
        walk_to(reader.seek(SeekFrom::End(0))?, &mut walker, reader, ReadAhead::Adaptive)?;
        Ok(walker)
    }

    fn check_gap_before(&mut self, number: usize) -> io::Result<()> {
        if self.is_walked { Ok(()) } else { self.index.check_gap_before(number, &mut self.reader) }
    }

    fn load(&mut self, number: usize) -> io::Result<()> {
        self.check_gap_before(number)?;
        let segment = &self.index.segments[number];
        let Range { start, end } = segment.packed();
        let len = usize::try_from(end - start).unwrap_or(usize::MAX);
        let packed = read_at(&mut self.reader, start, len, &mut self.packed)?;
        self.failure = self.unpacker.unpack(segment, packed).err();
        (self.held, self.is_verified[number]) = (segment.raw(), self.failure.is_none());
        Ok(())
    }
}

impl<R> SeekDecoder<R> {
    fn from_walk(reader: R, walker: Walker) -> Self {
        let is_finished = walker.check_finished().is_ok();
        Self { is_walked: true, is_finished, ..Self::new(reader, SeekIndex::from_walk(walker)) }
    }

    fn new(reader: R, index: SeekIndex) -> Self {
        Self {
            reader,
            is_verified: std::vec![false; index.segments.len()],
            index,
            is_walked: false,
            is_finished: true,
            position: 0,
            arrival: Arrival::Reading,
            packed: Vec::new(),
            unpacker: Unpacker::default(),
            held: 0..0,
            failure: None,
        }
    }

    /// The verified data that is held for the position.
    fn buffered(&self) -> &[u8] {
        if !self.held.contains(&self.position) {
            return &[];
        }
        self.unpacker.data().get((self.position - self.held.start) as usize..).unwrap_or_default()
    }

    /// Reads the frames of this codec's algorithm with it. Only a dictionary or a codebook calls
    /// for that.
    #[must_use]
    pub fn with_codec(self, codec: impl Into<AnyCodec>) -> Self {
        Self { unpacker: Unpacker::with_codec(codec.into()), held: 0..0, ..self }
    }

    /// Whether the file ended with the end of a frame when it was opened. Only after
    /// [`open_unfinished`](Self::open_unfinished) can this be false.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// The file's segments, and the length of its data.
    pub fn index(&self) -> &SeekIndex {
        &self.index
    }

    /// Returns the inner reader, whose position is unspecified.
    pub fn into_inner(self) -> R {
        self.reader
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The inner reader. It may be moved freely.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }
}

impl<R: Read + Seek> BufRead for SeekDecoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.verify_position()?;
        if !self.held.contains(&self.position) {
            if self.position >= self.index.raw_len() {
                return Ok(&[]);
            }
            self.load(self.index.number_at(self.position))?;
        }
        match (self.buffered(), &self.failure) {
            ([], Some(error)) => Err(error.clone().into()),
            (rest, _) => Ok(rest),
        }
    }

    fn consume(&mut self, amount: usize) {
        self.position += amount.min(self.buffered().len()) as u64;
    }
}

impl<R: Read + Seek> Read for SeekDecoder<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if buf.is_empty() {
            return Ok(0);
        }
        self.fill_buf()?.read(buf).inspect(|&len| self.consume(len))
    }
}

/// As with a file, a position past the end is allowed, and reads nothing.
///
/// A seek does no IO, so `SeekFrom::End` counts from the length that the headers declare. If that is
/// damaged, the next read fails.
impl<R> Seek for SeekDecoder<R> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.index.raw_len().checked_add_signed(step),
        };
        let outside = || {
            io::Error::new(
                ErrorKind::InvalidInput,
                "the position is before the start, or above 2⁶⁴",
            )
        };
        let position = position.ok_or_else(outside)?;
        self.arrival = match target {
            SeekFrom::End(_) => Arrival::SeekFromEnd,
            SeekFrom::Current(_) if self.arrival == Arrival::SeekFromEnd => self.arrival,
            _ if position == self.position && self.arrival == Arrival::Reading => self.arrival,
            _ => Arrival::SeekFromStart,
        };
        self.position = position;
        Ok(position)
    }
}

impl<R> fmt::Debug for SeekDecoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SeekDecoder")
            .field("position", &self.position)
            .field("raw_len", &self.index.raw_len())
            .finish_non_exhaustive()
    }
}
