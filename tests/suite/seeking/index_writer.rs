//! Indexing a file while it is written.

use super::{error_of, flushed, index_of, log_lines};
use crate::support::data::mixed;
use crate::support::io::{Flaky, Probe, Trickle, retry};
use huffziv::{Codec, Error, Format, Gzip, Huffman, IndexWriter, Lz77, LzHuff, Lzw};
use std::io::{ErrorKind, Write};

/// Frames of several codecs: flushed, empty, of several segments, and with a dictionary.
fn frames() -> Vec<u8> {
    let short_segments = Huffman::default().with_segment_len(64 << 10).unwrap();
    [
        flushed(&LzHuff::default(), &log_lines(50)),
        Lzw::default().compress(b"").unwrap(),
        short_segments.compress(&mixed(150_000, 1)).unwrap(),
        Lz77::default().with_dictionary(b"a preset").compress(b"with a preset").unwrap(),
    ]
    .concat()
}

#[test]
fn the_index_is_that_of_the_file_however_writes_are_split() {
    let file = frames();
    for step in [1, 2, 7, 15, 16, 4_096, usize::MAX] {
        let mut writer = IndexWriter::new(Trickle::new(Vec::new(), step));
        writer.write_all(&file).unwrap();
        let (written, index) = writer.finish().unwrap();
        assert!(written.inner == file);
        assert_eq!(index, index_of(&file));
    }
}

#[test]
fn a_failed_write_is_not_indexed() {
    let (file, mut len) = (frames(), 0);
    let mut flaky = Flaky::new(Vec::new(), 2);
    let mut writer = IndexWriter::new(NoFlush(&mut flaky));
    while len < file.len() {
        len += retry(|| writer.write(&file[len..]));
    }
    assert_eq!(writer.finish().unwrap().1, index_of(&file));
    assert!(flaky.inner == file);
}

/// Keeps a flaky writer from failing the one flush that cannot be repeated.
struct NoFlush<W>(W);

impl<W: Write> Write for NoFlush<W> {
    fn write(&mut self, buf: &[u8]) -> std::io::Result<usize> {
        self.0.write(buf)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

#[test]
#[cfg(feature = "parallel")]
fn it_indexes_what_threads_write() {
    let codec = Lz77::default().with_segment_len(64 << 10).unwrap();
    let threaded = huffziv::Parallel::new(codec).with_threads(2).unwrap();
    let mut encoder = threaded.encoder(IndexWriter::new(Vec::new()));
    encoder.write_all(&mixed(300_000, 3)).unwrap();
    let (file, index) = encoder.finish().unwrap().finish().unwrap();
    assert_eq!((index.segments().len(), &index), (5, &index_of(&file)));
}

#[test]
fn finishing_flushes_and_the_writers_errors_are_passed_on() {
    let (probe, file) = (Probe::default(), Huffman::default().compress(b"data").unwrap());
    let mut writer = IndexWriter::new(probe.clone());
    probe.0.borrow_mut().broken = true;
    assert_eq!(writer.write(&file).unwrap_err().kind(), ErrorKind::StorageFull);
    probe.0.borrow_mut().broken = false;
    writer.write_all(&file).unwrap();
    assert_eq!(writer.finish().unwrap().1, index_of(&file));
    assert!(probe.is_flushed());
}

#[test]
fn only_whole_native_frames_get_an_index() {
    let file = flushed(&Huffman::default(), &["one,", "two,"]);
    for len in 0..file.len() {
        let mut writer = IndexWriter::new(Vec::new());
        writer.write_all(&file[..len]).unwrap();
        let error = error_of(writer.finish());
        assert!(matches!(error, Error::Truncated { offset, .. } if offset == len as u64));
    }

    let mut writer = IndexWriter::new(Vec::new());
    writer.write_all(&Gzip::default().compress(b"data").unwrap()).unwrap();
    for error in
        [error_of(writer.write(&file)), error_of(writer.flush()), error_of(writer.finish())]
    {
        assert!(matches!(error, Error::WrongFormat { found: Format::Gzip, .. }));
    }
}
