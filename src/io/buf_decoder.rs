//! The adapter that decompresses from an `io::BufRead`.

use super::flow::DecompressReads;
use crate::codec::Codec;
use std::fmt;
use std::io::{self, BufRead, Read};
use std::vec::Vec;

/// A [`Decoder`](crate::Decoder) that decodes from the buffer of its reader, and consumes exactly the
/// stream. What follows stays in the reader, as a zip archive or a git pack needs.
///
/// The reader is past the trailer once a read has returned 0, or [`verify_end`](Self::verify_end)
/// has succeeded. Gzip members and native frames that follow one another are one stream, and other
/// bytes after them are an error: to stop after the first, use `single_member` or `single_frame`.
///
/// ```
/// use huffziv::{Codec, Zlib};
/// use std::io::read_to_string;
///
/// let codec = Zlib::default();
/// let pack = [codec.compress(b"one")?, codec.compress(b"two")?, b"rest".to_vec()].concat();
/// let mut reader = &pack[..]; // or a `BufReader`
/// assert_eq!(read_to_string(codec.buf_decoder(&mut reader))?, "one");
/// assert_eq!(read_to_string(codec.buf_decoder(&mut reader))?, "two");
/// assert_eq!(reader, b"rest");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct BufDecoder<C: Codec, R> {
    pub(super) flow: DecompressReads<C::Decompressor>,
    reader: R,
}

impl<C: Codec + Default, R: BufRead> BufDecoder<C, R> {
    /// Wraps `reader`, with the codec's default settings. For others, use [`Codec::buf_decoder`].
    pub fn new(reader: R) -> Self {
        C::default().buf_decoder(reader)
    }
}

impl<C: Codec, R> BufDecoder<C, R> {
    pub(crate) fn with_machine(machine: C::Decompressor, reader: R) -> Self {
        Self { flow: DecompressReads::new(machine), reader }
    }

    /// As [`Decoder::with_limit`](crate::Decoder::with_limit).
    #[must_use]
    pub fn with_limit(mut self, limit: u64) -> Self {
        self.flow.limit = limit;
        self
    }

    /// Returns the inner reader.
    pub fn into_inner(self) -> R {
        self.reader
    }

    /// Returns the inner reader, and any bytes after the stream that were consumed from it.
    ///
    /// There are none unless the codec looks for a further member or frame, and had to consume zeros, or
    /// what starts like one, to see past the end of the reader's buffer.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        (self.reader, self.flow.overrun().to_vec())
    }

    /// Starts a new stream on `reader`, with the same limit, and returns the old reader.
    pub fn reset(&mut self, reader: R) -> R {
        self.restart();
        std::mem::replace(&mut self.reader, reader)
    }

    /// Starts a new stream at the reader's position, with the same limit and the same allocations.
    pub fn restart(&mut self) {
        self.flow.reset();
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    /// The inner reader. Reading from it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// How many compressed bytes have been used. At the end, this is the stream's length.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in()
    }

    /// How many decompressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }
}

impl<C: Codec, R: BufRead> BufDecoder<C, R> {
    /// As [`Decoder::verify_end`](crate::Decoder::verify_end).
    ///
    /// # Errors
    ///
    /// Fails if the stream does not end here, or is not whole.
    pub fn verify_end(&mut self) -> io::Result<()> {
        self.flow.verify_end(&mut self.reader)
    }
}

impl<C: Codec, R: BufRead> BufDecoder<C, R> {
    /// Reads, without decoding any data, until `find` gets an answer from the decompressor.
    pub(crate) fn read_until<T>(
        &mut self,
        find: fn(&C::Decompressor) -> Option<&T>,
    ) -> io::Result<&T> {
        self.flow.read_until(&mut self.reader, find)
    }
}

impl<C: Codec, R: BufRead> Read for BufDecoder<C, R> {
    #[inline]
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.flow.read(&mut self.reader, buf)
    }
}

impl<C: Codec, R: BufRead> BufRead for BufDecoder<C, R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.flow.fill(&mut self.reader)
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.flow.consume(amount);
    }
}

impl<C: Codec, R> fmt::Debug for BufDecoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("BufDecoder", f)
    }
}
