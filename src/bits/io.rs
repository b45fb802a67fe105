//! Bit IO over `Read` and `Write`.

use super::order::BitOrder;
use super::reader::{BitReader, Source};
use super::sealed::Sealed;
use super::writer::{BitWriter, Sink};
use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

const BUFFER_LEN: usize = 8 << 10;

/// The buffered source of [`BitReader::from_reader`].
#[derive(Debug)]
pub struct IoSource<R> {
    reader: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

impl<R: Read> IoSource<R> {
    #[cold]
    fn fill(&mut self, wanted: usize) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while self.end < wanted {
            // The buffer grows with what arrives, not with what is wanted.
            if self.end == self.buffer.len() {
                self.buffer.resize(self.end + BUFFER_LEN, 0);
            }
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Ok(len) => self.end += len,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<R> Sealed for IoSource<R> {}

impl<R: Read> Source for IoSource<R> {
    type Error = io::Error;

    #[inline]
    fn window(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.end - self.start < wanted {
            self.fill(wanted)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    fn advance(&mut self, len: usize) {
        self.start += len;
    }
}

impl<O: BitOrder, R: Read> BitReader<O, IoSource<R>> {
    /// Reads from `reader` through a buffer. It waits only for the bits that are asked for.
    pub fn from_reader(reader: R) -> Self {
        Self::with_source(IoSource { reader, buffer: Vec::new(), start: 0, end: 0 })
    }

    /// Skips to a byte boundary. Returns the reader, and the bytes read ahead from it but not used.
    pub fn into_parts(mut self) -> (R, Vec<u8>) {
        self.align();
        let IoSource { reader, buffer, start, end } = self.source;
        (reader, buffer[start..end].to_vec())
    }
}

/// The buffered sink of [`BitWriter::from_writer`].
#[derive(Debug)]
pub struct IoSink<W> {
    writer: W,
    buffer: Vec<u8>,
}

impl<W: Write> IoSink<W> {
    /// Unlike `write_all`, this keeps what was not written, so that a failure can be retried.
    #[cold]
    fn drain(&mut self) -> io::Result<()> {
        while !self.buffer.is_empty() {
            match self.writer.write(&self.buffer) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(len) => drop(self.buffer.drain(..len)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<W> Sealed for IoSink<W> {}

impl<W: Write> Sink for IoSink<W> {
    type Error = io::Error;

    #[inline]
    fn prepare(&mut self, _written: u64, _len: usize) -> io::Result<()> {
        if self.buffer.len() >= BUFFER_LEN {
            self.drain()?;
        }
        Ok(())
    }

    #[inline]
    fn append(&mut self, _written: u64, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }
}

impl<O: BitOrder, W: Write> BitWriter<O, IoSink<W>> {
    /// Writes to `writer` through a buffer. End with [`finish`](Self::finish): dropping the bit
    /// writer drops what is buffered.
    pub fn from_writer(writer: W) -> Self {
        Self::with_sink(IoSink { writer, buffer: Vec::new() })
    }

    /// Writes out all whole bytes and flushes the inner writer. A partial byte stays.
    pub fn flush(&mut self) -> io::Result<()> {
        self.sink.drain()?;
        self.sink.writer.flush()
    }

    /// Pads the last byte with zeros, flushes, and returns the inner writer.
    pub fn finish(mut self) -> io::Result<W> {
        self.align();
        self.flush()?;
        Ok(self.sink.writer)
    }
}
