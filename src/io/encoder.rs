//! The `io::Write` adapter.

use super::queue::Queue;
use crate::codec::{Codec, Compress, Flush, Progress, Status};
use crate::error::Error;
use std::fmt;
use std::io::{self, ErrorKind, Write};

/// Compresses what is written to it, and passes the result to an inner writer.
///
/// It buffers on its own, so neither side needs a `BufWriter`. Call [`finish`](Self::finish) at the
/// end: dropping finishes the stream too, but cannot report a failure. So an early return by `?` leaves
/// a stream that is valid but short; [`abort`](Self::abort) leaves one that readers see is cut off.
///
/// If a call fails with `WouldBlock` or `Interrupted`, repeat it: nothing is lost or doubled.
///
/// ```
/// use huffziv::{Codec, Huffman};
/// use std::io::Write;
///
/// let mut encoder = Huffman::default().encoder(Vec::new());
/// write!(encoder, "{} bottles of beer", 99)?;
/// let packed: Vec<u8> = encoder.finish()?;
/// assert_eq!(Huffman::default().decompress(&packed)?, b"99 bottles of beer");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Encoder<C: Codec, W: Write> {
    machine: C::Compressor,
    /// `None` only once a method that consumes the encoder has taken it.
    writer: Option<W>,
    queue: Queue,
    stage: Stage,
    total_in: u64,
    total_out: u64,
    /// An async encoder's is `false`: ending a stream takes time, and IO that cannot be done there.
    pub(super) finishes_on_drop: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Open,
    /// The end was asked for, and may be partly written.
    Finishing,
    /// The whole stream is written and flushed.
    Finished,
}

const WRITER_PRESENT: &str = "the writer is taken only when the encoder is consumed";

impl<C: Codec + Default, W: Write> Encoder<C, W> {
    /// Wraps `writer`, with the codec's default settings. For others, use [`Codec::encoder`].
    pub fn new(writer: W) -> Self {
        C::default().encoder(writer)
    }
}

impl<C: Codec, W: Write> Encoder<C, W> {
    pub(crate) fn with_machine(machine: C::Compressor, writer: W) -> Self {
        Self {
            machine,
            writer: Some(writer),
            queue: Queue::default(),
            stage: Stage::Open,
            total_in: 0,
            total_out: 0,
            finishes_on_drop: true,
        }
    }

    /// Ends the stream, flushes the inner writer and returns it.
    ///
    /// # Errors
    ///
    /// If the inner writer fails. To be able to retry, use [`try_finish`](Self::try_finish).
    pub fn finish(mut self) -> io::Result<W> {
        let outcome = self.finish_uninterrupted();
        let writer = self.abort();
        outcome.map(|()| writer)
    }

    /// Ends the stream and flushes the inner writer. A repeat adds nothing; a later `write` fails.
    ///
    /// # Errors
    ///
    /// If the inner writer fails. The call can then be repeated.
    pub fn try_finish(&mut self) -> io::Result<()> {
        if self.stage != Stage::Finished {
            self.stage = Stage::Finishing;
            self.push_all(Flush::Finish)?;
            self.stage = Stage::Finished;
        }
        Ok(())
    }

    /// Returns the inner writer and leaves the stream unfinished. Buffered data is dropped.
    pub fn abort(mut self) -> W {
        self.writer.take().expect(WRITER_PRESENT)
    }

    /// Finishes the current stream, starts a new one on `writer`, and returns the old writer.
    ///
    /// # Errors
    ///
    /// If the old stream could not be finished. The new one is started all the same.
    pub fn reset(&mut self, writer: W) -> io::Result<W> {
        let outcome = self.finish_uninterrupted();
        let old = std::mem::replace(self.get_mut(), writer);
        self.machine.reset();
        self.queue.clear();
        self.stage = Stage::Open;
        self.total_in = 0;
        self.total_out = 0;
        outcome.map(|()| old)
    }

    /// The inner writer.
    pub fn get_ref(&self) -> &W {
        self.writer.as_ref().expect(WRITER_PRESENT)
    }

    /// The inner writer. Writing to it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut W {
        self.writer.as_mut().expect(WRITER_PRESENT)
    }

    /// How many raw bytes this stream has taken.
    pub fn total_in(&self) -> u64 {
        self.total_in
    }

    /// How many compressed bytes of this stream the inner writer has taken.
    pub fn total_out(&self) -> u64 {
        self.total_out
    }

    /// For callers that get no second try.
    fn finish_uninterrupted(&mut self) -> io::Result<()> {
        loop {
            match self.try_finish() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }

    /// Hands the queue to the inner writer.
    #[inline]
    fn drain(&mut self) -> io::Result<()> {
        while !self.queue.is_empty() {
            let writer = self.writer.as_mut().expect(WRITER_PRESENT);
            match writer.write(self.queue.waiting()) {
                Ok(0) => {
                    return Err(io::Error::new(
                        ErrorKind::WriteZero,
                        "the inner writer took no bytes",
                    ));
                }
                Ok(len) => {
                    self.queue.consume(len);
                    self.total_out += len as u64;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Does all IO before the machine runs, so that a failure has taken none of `input`.
    #[inline]
    fn step(&mut self, input: &[u8], flush: Flush) -> io::Result<Progress> {
        self.drain()?;
        let progress = self.machine.compress(input, self.queue.space(), flush)?;
        self.queue.filled(progress.produced);
        self.total_in += progress.consumed as u64;
        Ok(progress)
    }

    /// Runs a flush or finish to its end, through to the inner writer.
    fn push_all(&mut self, flush: Flush) -> io::Result<()> {
        loop {
            let progress = self.step(&[], flush)?;
            match progress.status {
                Status::Done => break,
                Status::NeedsInput if flush == Flush::Sync => break,
                _ if progress.produced == 0 => return Err(Error::Stalled.into()),
                _ => {}
            }
        }
        self.drain()?;
        self.get_mut().flush()
    }
}

impl<C: Codec, W: Write> Write for Encoder<C, W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        if self.stage != Stage::Open {
            return Err(Error::Finished.into());
        }
        if buf.is_empty() {
            return Ok(0);
        }
        loop {
            let progress = self.step(buf, Flush::None)?;
            if progress.consumed > 0 {
                return Ok(progress.consumed);
            }
            if progress.produced == 0 {
                return Err(Error::Stalled.into());
            }
        }
    }

    /// Writes out what is held back, as [`Flush::Sync`] says, and flushes the inner writer. A repeat
    /// adds no bytes.
    fn flush(&mut self) -> io::Result<()> {
        match self.stage {
            Stage::Open => self.push_all(Flush::Sync),
            Stage::Finishing => self.try_finish(),
            Stage::Finished => self.get_mut().flush(),
        }
    }
}

impl<C: Codec, W: Write> Drop for Encoder<C, W> {
    fn drop(&mut self) {
        // A stream that a panic cut short must not look whole.
        if self.finishes_on_drop && self.writer.is_some() && !std::thread::panicking() {
            let _ = self.finish_uninterrupted();
        }
    }
}

impl<C: Codec, W: Write> fmt::Debug for Encoder<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder")
            .field("stage", &self.stage)
            .field("total_in", &self.total_in)
            .field("total_out", &self.total_out)
            .finish_non_exhaustive()
    }
}
