//! The `io::Write` adapter that compresses.

use super::flow::{AfterFlush, CompressWrites, uninterrupted};
use crate::codec::Codec;
use std::fmt;
use std::io::{self, Write};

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
    flow: CompressWrites<C::Compressor>,
    /// `None` only once a method that consumes the encoder has taken it.
    writer: Option<W>,
}

pub(super) const WRITER_PRESENT: &str = "the writer is taken only when its adapter is consumed";

impl<C: Codec + Default, W: Write> Encoder<C, W> {
    /// Wraps `writer`, with the codec's default settings. For others, use [`Codec::encoder`].
    pub fn new(writer: W) -> Self {
        C::default().encoder(writer)
    }
}

impl<C: Codec, W: Write> Encoder<C, W> {
    pub(crate) fn with_machine(machine: C::Compressor, writer: W) -> Self {
        Self { flow: CompressWrites::new(machine), writer: Some(writer) }
    }

    /// Ends the stream, flushes the inner writer and returns it.
    ///
    /// # Errors
    ///
    /// Fails if the inner writer fails. To be able to retry, use [`try_finish`](Self::try_finish).
    pub fn finish(mut self) -> io::Result<W> {
        let outcome = uninterrupted(|| self.try_finish());
        let writer = self.abort();
        outcome.map(|()| writer)
    }

    /// Ends the stream and flushes the inner writer. A repeat adds nothing; a later `write` fails.
    ///
    /// # Errors
    ///
    /// Fails if the inner writer fails. The call can then be repeated.
    pub fn try_finish(&mut self) -> io::Result<()> {
        self.flow.finish(self.writer.as_mut().expect(WRITER_PRESENT))
    }

    /// Returns the inner writer and leaves the stream unfinished. Buffered data is dropped.
    pub fn abort(mut self) -> W {
        self.writer.take().expect(WRITER_PRESENT)
    }

    /// Finishes the current stream, starts a new one on `writer`, and returns the old writer.
    ///
    /// # Errors
    ///
    /// Fails if the old stream could not be finished. The new one is started all the same.
    pub fn reset(&mut self, writer: W) -> io::Result<W> {
        let outcome = uninterrupted(|| self.try_finish());
        self.flow.reset();
        let old = std::mem::replace(self.get_mut(), writer);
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
        self.flow.total_in
    }

    /// How many compressed bytes of this stream the inner writer has taken.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }
}

impl<C: Codec, W: Write> Encoder<C, W> {
    /// Flushes, and then calls `then` on the compressor, which holds nothing back at that point.
    pub(crate) fn flush_then(&mut self, then: AfterFlush<C::Compressor>) -> io::Result<()> {
        self.flow.flush_then(self.writer.as_mut().expect(WRITER_PRESENT), then)
    }
}

impl<C: Codec, W: Write> Write for Encoder<C, W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        self.flow.write(self.writer.as_mut().expect(WRITER_PRESENT), buf)
    }

    /// Writes out what is held back, as [`Flush::Sync`](crate::Flush::Sync) says, and flushes the inner
    /// writer. A repeat adds no bytes.
    fn flush(&mut self) -> io::Result<()> {
        self.flow.flush(self.writer.as_mut().expect(WRITER_PRESENT))
    }
}

impl<C: Codec, W: Write> Drop for Encoder<C, W> {
    fn drop(&mut self) {
        // A stream that a panic cut short must not look whole.
        if self.writer.is_some() && !std::thread::panicking() {
            let _ = uninterrupted(|| self.try_finish());
        }
    }
}

impl<C: Codec, W: Write> fmt::Debug for Encoder<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("Encoder", f)
    }
}
