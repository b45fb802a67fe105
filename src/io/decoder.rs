//! The `io::Read` adapter.

use super::queue::Queue;
use crate::codec::{Codec, Decompress, Input, Status};
use crate::deflate::{Gzip, GzipHeader};
use crate::error::Error;
use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read};
use std::vec::Vec;

/// Reads of at least this size are decoded straight into the caller's buffer.
const DIRECT_READ_LEN: usize = 4 << 10;

/// Reads compressed bytes from an inner reader, and delivers them decompressed.
///
/// It buffers on its own, so neither side needs a `BufReader`. Good data comes first and then any
/// error. An error in the data repeats on later calls. One of the inner reader, such as `WouldBlock`,
/// is passed on once and the call can be repeated: nothing is lost or doubled.
///
/// ```
/// use huffziv::{Codec, Huffman};
/// use std::io::BufRead;
///
/// let packed = Huffman::default().compress(b"one\ntwo\n")?;
/// let decoder = Huffman::default().decoder(&packed[..]).with_limit(1 << 20);
/// let lines: Vec<String> = decoder.lines().collect::<Result<_, _>>()?;
/// assert_eq!(lines, ["one", "two"]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Decoder<C: Codec, R> {
    source: Source<C::Decompressor, R>,
    /// Decoded bytes, for small reads and for `BufRead`.
    decoded: Queue,
    limit: u64,
    /// The machine has produced a byte past the limit, which was dropped.
    over_limit: bool,
    total_out: u64,
}

/// A state machine and the reader that feeds it.
struct Source<M, R> {
    machine: M,
    reader: R,
    queue: Queue,
    end: Input,
    status: Status,
    consumed: u64,
    /// The reader's error, while the machine delivers what it had read ahead.
    failure: Option<io::Error>,
}

impl<M: Decompress, R: Read> Source<M, R> {
    /// Decodes at least one byte into `output`, or none at the end of the stream.
    fn decode(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while self.status != Status::Done {
            let produced = self.step(output)?;
            if produced > 0 {
                return Ok(produced);
            }
        }
        Ok(0)
    }

    /// The reader is asked last, as it may block until the caller has acted on the output.
    fn must_read(&self) -> bool {
        self.status == Status::NeedsInput && self.queue.is_empty() && self.end == Input::Partial
    }

    /// Reads more input. After a failure the machine is first called with none.
    fn read_more(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        match self.reader.read(self.queue.space()) {
            Ok(0) => self.end = Input::Last,
            Ok(len) => self.queue.filled(len),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) => self.failure = Some(error),
        }
        Ok(())
    }

    /// Calls the machine once, and returns how many bytes it produced.
    fn step(&mut self, output: &mut [u8]) -> io::Result<usize> {
        if self.must_read() {
            self.read_more()?;
        }
        // Should the machine fail, the next call asks it again, and not the reader.
        self.status = Status::NeedsOutput;
        let progress = self.machine.decompress(self.queue.waiting(), output, self.end)?;
        self.queue.consume(progress.consumed);
        self.consumed += progress.consumed as u64;
        self.status = progress.status;
        if progress.consumed + progress.produced == 0
            && self.status != Status::Done
            && !self.must_read()
        {
            return Err(Error::Stalled.into());
        }
        Ok(progress.produced)
    }
}

impl<C: Codec + Default, R: Read> Decoder<C, R> {
    /// Wraps `reader`, with the codec's default settings. For others, use [`Codec::decoder`].
    pub fn new(reader: R) -> Self {
        C::default().decoder(reader)
    }
}

impl<C: Codec, R> Decoder<C, R> {
    pub(crate) fn with_machine(machine: C::Decompressor, reader: R) -> Self {
        let source = Source {
            machine,
            reader,
            queue: Queue::default(),
            end: Input::Partial,
            status: Status::NeedsOutput,
            consumed: 0,
            failure: None,
        };
        Self { source, decoded: Queue::default(), limit: u64::MAX, over_limit: false, total_out: 0 }
    }

    /// Delivers at most `limit` bytes in all, and fails with [`Error::Limit`] if there are more.
    #[must_use]
    pub fn with_limit(mut self, limit: u64) -> Self {
        self.limit = limit;
        self
    }

    /// Returns the inner reader, and the bytes that were read from it but not used.
    ///
    /// Once the stream has ended, these are the first of the bytes that follow it.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        let unused = [self.source.machine.unused(), self.source.queue.waiting()].concat();
        (self.source.reader, unused)
    }

    /// Starts a new stream on `reader`, with the same limit, and returns the old reader.
    ///
    /// Bytes read ahead from the old reader are dropped; [`into_parts`](Self::into_parts) keeps them.
    pub fn reset(&mut self, reader: R) -> R {
        self.source.machine.reset();
        self.source.queue.clear();
        self.source.end = Input::Partial;
        self.source.status = Status::NeedsOutput;
        self.source.consumed = 0;
        self.source.failure = None;
        self.decoded.clear();
        self.over_limit = false;
        self.total_out = 0;
        std::mem::replace(&mut self.source.reader, reader)
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.source.reader
    }

    /// The inner reader. Reading from it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source.reader
    }

    /// How many compressed bytes have been used. At the end, this is the stream's length.
    pub fn total_in(&self) -> u64 {
        self.source.consumed.saturating_sub(self.source.machine.unused().len() as u64)
    }

    /// How many decompressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.total_out
    }

    /// `len`, or less if the limit is nearer.
    #[inline]
    fn within_limit(&self, len: usize) -> usize {
        self.limit.saturating_sub(self.total_out).min(len as u64) as usize
    }
}

impl<C: Codec, R: Read> Decoder<C, R> {
    /// Checks that the stream ends here and is whole, trailer included.
    ///
    /// Reading up to end-of-file does the same. This is for callers that know the length of the data
    /// and stop there, as `read_exact` does.
    ///
    /// # Errors
    ///
    /// As `read`, and [`Error::UnreadData`] if there is more data. That data can still be read.
    pub fn verify_end(&mut self) -> io::Result<()> {
        if self.fill_buf()?.is_empty() {
            return Ok(());
        }
        Err(Error::UnreadData { delivered: self.total_out }.into())
    }

    fn refill(&mut self) -> io::Result<()> {
        let allowed = self.within_limit(usize::MAX);
        if allowed == 0 || self.over_limit {
            self.over_limit = self.over_limit || self.source.decode(&mut [0])? > 0;
            return Ok(());
        }
        let space = self.decoded.space();
        let room = space.len().min(allowed);
        let len = self.source.decode(&mut space[..room])?;
        self.decoded.filled(len);
        Ok(())
    }
}

impl<R: Read> Decoder<Gzip, R> {
    /// The header of the first member. It is read now, if it has not been yet.
    ///
    /// # Errors
    ///
    /// As `read`, if there is no whole and sound header.
    pub fn header(&mut self) -> io::Result<&GzipHeader> {
        while self.source.machine.gzip_header().is_none() {
            self.source.step(&mut [])?;
        }
        self.source.machine.gzip_header().ok_or_else(|| Error::Stalled.into())
    }
}

impl<C: Codec, R: Read> Read for Decoder<C, R> {
    #[inline]
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if buf.is_empty() {
            return Ok(0);
        }
        let room = self.within_limit(buf.len());
        if room >= DIRECT_READ_LEN && self.decoded.is_empty() && !self.over_limit {
            let len = self.source.decode(&mut buf[..room])?;
            self.total_out += len as u64;
            return Ok(len);
        }
        let len = self.fill_buf()?.read(buf)?;
        self.consume(len);
        Ok(len)
    }
}

impl<C: Codec, R: Read> BufRead for Decoder<C, R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.decoded.is_empty() {
            self.refill()?;
        }
        let waiting = self.decoded.waiting();
        let len = self.within_limit(waiting.len());
        if self.over_limit || (len == 0 && !waiting.is_empty()) {
            return Err(Error::Limit { limit: self.limit }.into());
        }
        Ok(&waiting[..len])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        let len = amount.min(self.decoded.waiting().len());
        self.decoded.consume(len);
        self.total_out += len as u64;
    }
}

impl<C: Codec, R> fmt::Debug for Decoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("total_in", &self.total_in())
            .field("total_out", &self.total_out)
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }
}
