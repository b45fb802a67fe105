//! The `io::Read` adapter that decompresses.

use super::BufDecoder;
use super::queue::Queue;
use crate::codec::Codec;
use std::fmt;
use std::io::{self, BufRead, Read};
use std::vec::Vec;

/// Reads compressed bytes from an inner reader, and delivers them decompressed.
///
/// It buffers on its own, so neither side needs a `BufReader`. It delivers the data before any
/// damage, and then the error, which repeats on later calls. An error of the inner reader, such as
/// `WouldBlock`, is passed on once and the call can be repeated: nothing is lost or doubled.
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
pub struct Decoder<C: Codec, R>(BufDecoder<C, Buffered<R>>);

/// Unlike a `BufReader`'s, its buffer starts small and grows with the stream.
struct Buffered<R> {
    reader: R,
    queue: Queue,
}

impl<R: Read> Read for Buffered<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buf).inspect(|&len| self.consume(len))
    }
}

impl<R: Read> BufRead for Buffered<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.queue.is_empty() {
            let len = self.reader.read(self.queue.space())?;
            self.queue.filled(len);
        }
        Ok(self.queue.waiting())
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.queue.consume(amount);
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
        Self(BufDecoder::with_machine(machine, Buffered { reader, queue: Queue::default() }))
    }

    /// Delivers at most `limit` bytes in all, and fails with [`Error::Limit`](crate::Error::Limit)
    /// if there are more.
    #[must_use]
    pub fn with_limit(self, limit: u64) -> Self {
        Self(self.0.with_limit(limit))
    }

    /// Returns the inner reader, and the bytes that were read from it but not used.
    ///
    /// Once the stream has ended, these are the first of the bytes that follow it, and the reader no
    /// longer has them. To leave them in the reader, use [`Codec::buf_decoder`].
    pub fn into_parts(self) -> (R, Vec<u8>) {
        let (Buffered { reader, queue }, overrun) = self.0.into_parts();
        (reader, [&overrun, queue.waiting()].concat())
    }

    /// Starts a new stream on `reader`, with the same limit, and returns the old reader.
    ///
    /// Bytes read ahead from the old reader are dropped; [`into_parts`](Self::into_parts) keeps them.
    pub fn reset(&mut self, reader: R) -> R {
        self.0.restart();
        self.0.get_mut().queue.clear();
        std::mem::replace(self.get_mut(), reader)
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.0.get_ref().reader
    }

    /// The inner reader. Reading from it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.0.get_mut().reader
    }

    /// How many compressed bytes have been used. At the end, this is the stream's length.
    pub fn total_in(&self) -> u64 {
        self.0.total_in()
    }

    /// How many decompressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.0.total_out()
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
    /// Fails like `read`, and with [`Error::UnreadData`](crate::Error::UnreadData) if there is more
    /// data. That data can still be read.
    pub fn verify_end(&mut self) -> io::Result<()> {
        self.0.verify_end()
    }
}

impl<C: Codec, R: Read> Decoder<C, R> {
    /// Reads, without decoding any data, until `find` gets an answer from the decompressor.
    pub(crate) fn read_until<T>(
        &mut self,
        find: fn(&C::Decompressor) -> Option<&T>,
    ) -> io::Result<&T> {
        self.0.read_until(find)
    }
}

impl<C: Codec, R: Read> Read for Decoder<C, R> {
    #[inline]
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.0.read(buf)
    }
}

impl<C: Codec, R: Read> BufRead for Decoder<C, R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}

impl<C: Codec, R> fmt::Debug for Decoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.flow.describe("Decoder", f)
    }
}
