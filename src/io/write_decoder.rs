//! The `io::Write` adapter that decompresses.

use super::encoder::WRITER_PRESENT;
use super::flow::{DecompressWrites, uninterrupted};
use crate::codec::Codec;
use std::fmt;
use std::io::{self, Write};

/// Decompresses what is written to it, and passes the result to an inner writer.
///
/// Call [`finish`](Self::finish) at the end: only that call detects a truncated stream. Dropping
/// hands over the data too, but reports nothing. It passes on the data before any damage first, so
/// an error may show a call later than the bytes that cause it.
///
/// A `write` takes no bytes past the end of the stream, and the next fails with
/// [`Error::TrailingData`](crate::Error::TrailingData), unless the codec is a lenient `Gzip`. If a call
/// fails with `WouldBlock` or `Interrupted`, repeat it: nothing is lost or doubled.
///
/// ```
/// use huffziv::{Codec, Gzip};
/// use std::io::Write;
///
/// let packed = Gzip::default().compress(b"as it arrives")?;
/// let mut decoder = Gzip::default().write_decoder(Vec::new()).with_limit(1 << 20);
/// for piece in packed.chunks(5) {
///     decoder.write_all(piece)?;
/// }
/// assert_eq!(decoder.finish()?, b"as it arrives");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct WriteDecoder<C: Codec, W: Write> {
    flow: DecompressWrites<C::Decompressor>,
    /// `None` only once a method that consumes the decoder has taken it.
    writer: Option<W>,
}

impl<C: Codec + Default, W: Write> WriteDecoder<C, W> {
    /// Wraps `writer`, with the codec's default settings. For others, use [`Codec::write_decoder`].
    pub fn new(writer: W) -> Self {
        C::default().write_decoder(writer)
    }
}

impl<C: Codec, W: Write> WriteDecoder<C, W> {
    pub(crate) fn with_machine(machine: C::Decompressor, writer: W) -> Self {
        Self { flow: DecompressWrites::new(machine), writer: Some(writer) }
    }

    /// Delivers at most `limit` bytes in all, and fails with [`Error::Limit`](crate::Error::Limit) if
    /// there are more.
    #[must_use]
    pub fn with_limit(mut self, limit: u64) -> Self {
        self.flow.limit = limit;
        self
    }

    /// Delivers the rest of the data, flushes the inner writer and returns it.
    ///
    /// # Errors
    ///
    /// Fails if the stream is truncated or damaged, or the inner writer fails. To keep the writer
    /// then, use [`try_finish`](Self::try_finish).
    pub fn finish(mut self) -> io::Result<W> {
        let outcome = uninterrupted(|| self.try_finish());
        let writer = self.abort();
        outcome.map(|()| writer)
    }

    /// Delivers the rest of the data and flushes the inner writer. A later `write` fails.
    ///
    /// # Errors
    ///
    /// Fails like [`finish`](Self::finish). After an error of the writer, the call can be repeated.
    pub fn try_finish(&mut self) -> io::Result<()> {
        self.flow.finish(self.writer.as_mut().expect(WRITER_PRESENT))
    }

    /// Returns the inner writer. Data that it has not had is dropped.
    pub fn abort(mut self) -> W {
        self.writer.take().expect(WRITER_PRESENT)
    }

    /// Finishes the current stream, starts a new one on `writer` with the same limit, and returns the
    /// old writer.
    ///
    /// # Errors
    ///
    /// Fails like [`finish`](Self::finish). The new stream is started all the same.
    pub fn reset(&mut self, writer: W) -> io::Result<W> {
        let outcome = uninterrupted(|| self.try_finish());
        self.flow.reset();
        let old = std::mem::replace(self.get_mut(), writer);
        outcome.map(|()| old)
    }

    /// The inner writer. After a `flush`, it has all that can be decoded so far.
    pub fn get_ref(&self) -> &W {
        self.writer.as_ref().expect(WRITER_PRESENT)
    }

    /// The inner writer.
    pub fn get_mut(&mut self) -> &mut W {
        self.writer.as_mut().expect(WRITER_PRESENT)
    }

    /// How many compressed bytes have been used. At the end, this is the stream's length.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in()
    }

    /// How many decompressed bytes the inner writer has taken.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }
}

impl<C: Codec, W: Write> WriteDecoder<C, W> {
    pub(crate) fn machine(&self) -> &C::Decompressor {
        &self.flow.machine
    }
}

impl<C: Codec, W: Write> Write for WriteDecoder<C, W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        self.flow.write(self.writer.as_mut().expect(WRITER_PRESENT), buf)
    }

    /// Hands over all that can be decoded so far, and flushes the inner writer.
    fn flush(&mut self) -> io::Result<()> {
        self.flow.flush(self.writer.as_mut().expect(WRITER_PRESENT))
    }
}

impl<C: Codec, W: Write> Drop for WriteDecoder<C, W> {
    fn drop(&mut self) {
        if self.writer.is_some() && !std::thread::panicking() {
            let _ = uninterrupted(|| self.try_finish());
        }
    }
}

impl<C: Codec, W: Write> fmt::Debug for WriteDecoder<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("WriteDecoder", f)
    }
}
