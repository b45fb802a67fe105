//! The `io::Read` adapter that compresses.

use super::flow::CompressReads;
use crate::codec::Codec;
use std::fmt;
use std::io::{self, BufRead, Read};

/// Reads raw bytes from an inner reader, and delivers them compressed, as an HTTP client wants a body.
///
/// The stream ends when the inner reader does. An error of that reader is passed on, and the call can be
/// repeated: nothing is lost or doubled, and what was delivered before it does not look whole. It
/// buffers on its own, so neither side needs a `BufReader`.
///
/// ```
/// use huffziv::{Codec, Gzip};
/// use std::io::Read;
///
/// let mut body = Vec::new();
/// Gzip::default().read_encoder(&b"an upload"[..]).read_to_end(&mut body)?;
/// assert_eq!(body, Gzip::default().compress(b"an upload")?);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct ReadEncoder<C: Codec, R> {
    flow: CompressReads<C::Compressor>,
    reader: R,
}

impl<C: Codec + Default, R: Read> ReadEncoder<C, R> {
    /// Wraps `reader`, with the codec's default settings. For others, use [`Codec::read_encoder`].
    pub fn new(reader: R) -> Self {
        C::default().read_encoder(reader)
    }
}

impl<C: Codec, R> ReadEncoder<C, R> {
    pub(crate) fn with_machine(machine: C::Compressor, reader: R) -> Self {
        Self { flow: CompressReads::new(machine), reader }
    }

    /// Delivers all that it holds, as after a `flush`, before it passes on a `WouldBlock` of the inner
    /// reader. That suits a stream of events. The bytes then depend on where the pauses fall.
    #[must_use]
    pub fn flush_when_idle(mut self) -> Self {
        self.flow.flushes_when_idle = true;
        self
    }

    /// Returns the inner reader. Before the end of the stream, what was read from it and not delivered
    /// is dropped.
    pub fn into_inner(self) -> R {
        self.reader
    }

    /// Starts a new stream on `reader`, and returns the old reader as
    /// [`into_inner`](Self::into_inner) does.
    pub fn reset(&mut self, reader: R) -> R {
        self.flow.reset();
        std::mem::replace(&mut self.reader, reader)
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The inner reader. What is read from it is missing from the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// How many raw bytes this stream has taken.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in
    }

    /// How many compressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }
}

impl<C: Codec, R: Read> Read for ReadEncoder<C, R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if buf.is_empty() {
            return Ok(0);
        }
        self.fill_buf()?.read(buf).inspect(|&len| self.consume(len))
    }
}

impl<C: Codec, R: Read> BufRead for ReadEncoder<C, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.flow.fill(&mut self.reader)
    }

    fn consume(&mut self, amount: usize) {
        self.flow.consume(amount);
    }
}

impl<C: Codec, R> fmt::Debug for ReadEncoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("ReadEncoder", f)
    }
}
