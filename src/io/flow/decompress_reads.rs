//! Packed bytes come from a buffered reader, and raw ones are read out.

use super::super::queue::Queue;
use crate::codec::{Decompress, Input, Status};
use crate::error::Error;
use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read};

/// Reads of at least this size are decoded straight into the caller's buffer.
const DIRECT_READ_LEN: usize = 4 << 10;

pub(in super::super) struct DecompressReads<M> {
    machine: M,
    feed: Feed,
    /// Decoded bytes, for small reads and for `BufRead`.
    decoded: Queue,
    pub limit: u64,
    /// The machine has produced a byte past the limit, which was dropped.
    over_limit: bool,
    pub total_out: u64,
}

/// The decompressor's position in the reader's bytes.
struct Feed {
    /// The decompressor has seen this many bytes at the front of the reader's buffer, which may lie past
    /// the end of the stream. They are consumed once they prove not to, or more are needed.
    peeked: usize,
    /// The buffer has bytes after those, so that looking at it does not block.
    has_more: bool,
    end: Input,
    status: Status,
    consumed: u64,
    /// The reader's error, while the machine delivers what it had read ahead.
    failure: Option<io::Error>,
}

impl Feed {
    const START: Self = Self {
        peeked: 0,
        has_more: false,
        end: Input::Partial,
        status: Status::NeedsOutput,
        consumed: 0,
        failure: None,
    };

    /// Decodes at least one byte into `output`, or none at the end of the stream.
    fn decode(
        &mut self,
        machine: &mut impl Decompress,
        reader: &mut impl BufRead,
        output: &mut [u8],
    ) -> io::Result<usize> {
        // A `WouldBlock` from an earlier call is stale. The reader may have become ready since, and a
        // caller that has already seen that event would wait for another in vain.
        self.failure.take_if(|error| error.kind() == ErrorKind::WouldBlock);
        while self.status != Status::Done {
            let produced = self.step(machine, reader, output)?;
            if produced > 0 {
                return Ok(produced);
            }
        }
        Ok(0)
    }

    /// The reader is asked last, as it may block until the caller has acted on the output.
    fn must_read(&self) -> bool {
        self.status == Status::NeedsInput && !self.has_more && self.end == Input::Partial
    }

    /// The bytes that the machine has not had. After a failure it is first called with none.
    fn input<'a>(&mut self, reader: &'a mut impl BufRead) -> io::Result<&'a [u8]> {
        if self.has_more {
            return Ok(reader.fill_buf()?.get(self.peeked..).unwrap_or_default());
        }
        if !self.must_read() {
            return Ok(&[]);
        }
        self.failure.take().map_or(Ok(()), Err)?;
        reader.consume(std::mem::take(&mut self.peeked));
        match reader.fill_buf() {
            Ok([]) => self.end = Input::Last,
            Ok(bytes) => return Ok(bytes),
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) => self.failure = Some(error),
        }
        Ok(&[])
    }

    /// Calls the machine once, and returns how many bytes it produced.
    fn step(
        &mut self,
        machine: &mut impl Decompress,
        reader: &mut impl BufRead,
        output: &mut [u8],
    ) -> io::Result<usize> {
        let input = self.input(reader)?;
        // Should the machine fail, the next call asks it again, and not the reader.
        (self.status, self.has_more) = (Status::NeedsOutput, !input.is_empty());
        let progress = machine.decompress(input, output, self.end)?;
        (self.status, self.has_more) = (progress.status, progress.consumed < input.len());
        self.consumed += progress.consumed as u64;
        let taken = self.peeked + progress.consumed.min(input.len());
        self.peeked = machine.unused().len().min(taken);
        reader.consume(taken - self.peeked);
        if progress.consumed + progress.produced == 0
            && self.status != Status::Done
            && !self.must_read()
        {
            return Err(Error::Stalled.into());
        }
        Ok(progress.produced)
    }
}

impl<M: Decompress> DecompressReads<M> {
    pub fn new(machine: M) -> Self {
        Self {
            machine,
            feed: Feed::START,
            decoded: Queue::default(),
            limit: u64::MAX,
            over_limit: false,
            total_out: 0,
        }
    }

    pub fn reset(&mut self) {
        self.machine.reset();
        self.decoded.clear();
        (self.feed, self.over_limit, self.total_out) = (Feed::START, false, 0);
    }

    pub fn total_in(&self) -> u64 {
        self.feed.consumed.saturating_sub(self.machine.unused().len() as u64)
    }

    /// The bytes that were consumed from the reader, but lie after the end of the stream.
    pub fn overrun(&self) -> &[u8] {
        let unused = self.machine.unused();
        &unused[..unused.len().saturating_sub(self.feed.peeked)]
    }

    /// `len`, or less if the limit is nearer.
    #[inline]
    fn within_limit(&self, len: usize) -> usize {
        self.limit.saturating_sub(self.total_out).min(len as u64) as usize
    }

    #[inline]
    pub fn read(&mut self, reader: &mut impl BufRead, output: &mut [u8]) -> io::Result<usize> {
        if output.is_empty() {
            return Ok(0);
        }
        let room = self.within_limit(output.len());
        if room >= DIRECT_READ_LEN && self.decoded.is_empty() && !self.over_limit {
            let len = self.feed.decode(&mut self.machine, reader, &mut output[..room])?;
            self.total_out += len as u64;
            return Ok(len);
        }
        let len = self.fill(reader)?.read(output)?;
        self.consume(len);
        Ok(len)
    }

    #[cfg(feature = "tokio")]
    pub fn is_drained(&self) -> bool {
        self.decoded.is_empty()
    }

    /// At least one decoded byte, or none at the end of the stream.
    #[inline]
    pub fn fill(&mut self, reader: &mut impl BufRead) -> io::Result<&[u8]> {
        if self.decoded.is_empty() {
            self.refill(reader)?;
        }
        let waiting = self.decoded.waiting();
        let len = self.within_limit(waiting.len());
        if self.over_limit || (len == 0 && !waiting.is_empty()) {
            return Err(Error::Limit { limit: self.limit }.into());
        }
        Ok(&waiting[..len])
    }

    fn refill(&mut self, reader: &mut impl BufRead) -> io::Result<()> {
        let allowed = self.within_limit(usize::MAX);
        if allowed == 0 || self.over_limit {
            self.over_limit =
                self.over_limit || self.feed.decode(&mut self.machine, reader, &mut [0])? > 0;
            return Ok(());
        }
        let space = self.decoded.space();
        let room = space.len().min(allowed);
        let len = self.feed.decode(&mut self.machine, reader, &mut space[..room])?;
        self.decoded.filled(len);
        Ok(())
    }

    #[inline]
    pub fn consume(&mut self, len: usize) {
        self.total_out += self.decoded.consume(len) as u64;
    }

    pub fn verify_end(&mut self, reader: &mut impl BufRead) -> io::Result<()> {
        if self.fill(reader)?.is_empty() {
            return Ok(());
        }
        Err(Error::UnreadData { delivered: self.total_out }.into())
    }

    pub fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("total_in", &self.total_in())
            .field("total_out", &self.total_out)
            .field("limit", &self.limit)
            .finish_non_exhaustive()
    }

    pub fn read_until<T>(
        &mut self,
        reader: &mut impl BufRead,
        find: fn(&M) -> Option<&T>,
    ) -> io::Result<&T> {
        while find(&self.machine).is_none() {
            self.feed.step(&mut self.machine, reader, &mut [])?;
        }
        find(&self.machine).ok_or_else(|| Error::Stalled.into())
    }
}
