//! Makes the index of a file while it is written.

use super::SeekIndex;
use super::walk::Walker;
use crate::error::Error;
use std::fmt;
use std::io::{self, Write};

/// Passes native frames on to a writer, and indexes them on the way.
///
/// The index is the one that [`SeekDecoder::open`](super::SeekDecoder::open) would find, without
/// reading the file back, so the writer may be a pipe or an upload. The frames may be joined, and of any
/// native codecs. Offsets count from the first byte that is written here.
///
/// It buffers nothing and decodes nothing. Once it has passed on bytes that are not native frames, every
/// later `write`, `flush` and `finish` fails with the cause.
///
/// ```
/// use huffziv::{Codec, IndexWriter, LzHuff, SeekDecoder};
/// use std::io::{self, Cursor, Write};
///
/// let mut encoder = LzHuff::default().encoder(IndexWriter::new(Vec::new()));
/// encoder.write_all(b"indexed on the way")?;
/// let (file, index) = encoder.finish()?.finish()?;
///
/// let reader = SeekDecoder::open_with_index(Cursor::new(file), index)?;
/// assert_eq!(io::read_to_string(reader)?, "indexed on the way");
/// # Ok::<(), io::Error>(())
/// ```
pub struct IndexWriter<W> {
    writer: W,
    walker: Result<Walker, Error>,
}

impl<W: Write> IndexWriter<W> {
    /// Starts an index of what is written to `writer` from now on.
    pub fn new(writer: W) -> Self {
        Self { writer, walker: Ok(Walker::new()) }
    }

    /// Flushes the writer, and returns it with the index. Finish the encoder first.
    ///
    /// # Errors
    ///
    /// Fails if the writer fails, or what was written is not one or more whole native frames.
    pub fn finish(mut self) -> io::Result<(W, SeekIndex)> {
        self.writer.flush()?;
        let walker = self.walker?;
        walker.check_finished()?;
        Ok((self.writer, SeekIndex::from_walk(walker)))
    }
}

impl<W> IndexWriter<W> {
    /// Gives up the index, and returns the inner writer without flushing it.
    pub fn into_inner(self) -> W {
        self.writer
    }

    /// The inner writer.
    pub fn get_ref(&self) -> &W {
        &self.writer
    }

    /// The inner writer. Bytes that are written to it directly make the index wrong.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.writer
    }
}

impl<W: Write> Write for IndexWriter<W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let walker = self.walker.as_mut().map_err(|error| error.clone())?;
        let len = self.writer.write(buf)?;
        // A failed write must have taken nothing, so a fault in these bytes fails the next call.
        if let Err(error) = walker.feed(&buf[..len]) {
            self.walker = Err(error);
        }
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.walker.as_ref().map_err(Error::clone)?;
        self.writer.flush()
    }
}

impl<W> fmt::Debug for IndexWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.walker.as_ref().map(Walker::offset);
        f.debug_struct("IndexWriter").field("offset", &offset).finish_non_exhaustive()
    }
}
