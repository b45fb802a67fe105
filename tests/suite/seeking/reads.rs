//! How many reads it takes to open a file, where each may be a request to an object store.

use super::{flushed, index_of, log_lines};
use crate::support::data::noise;
use crate::support::drain;
use huffziv::{Codec, Huffman, Level, LzHuff, SeekDecoder};
use std::io::{self, Cursor, Read, Seek, SeekFrom};

struct Store<'a> {
    object: Cursor<&'a [u8]>,
    /// The length of each read so far.
    requests: Vec<usize>,
}

impl<'a> Store<'a> {
    fn new(object: &'a [u8]) -> Self {
        Self { object: Cursor::new(object), requests: Vec::new() }
    }
}

impl Read for Store<'_> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.requests.push(buf.len());
        self.object.read(buf)
    }
}

impl Seek for Store<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.object.seek(target)
    }
}

#[test]
fn an_index_opens_any_file_in_eight_reads() {
    let codec = LzHuff::new(Level::FAST).with_segment_len(1 << 20).unwrap();
    let log = flushed(&codec, &log_lines(20_000));
    let empty_frames = codec.compress(b"").unwrap().repeat(5_000);
    let long_blocks = Huffman::default().compress(&noise(3 << 20, 1)).unwrap();
    let padded = [&empty_frames[..], &log, &empty_frames].concat();
    for file in [log, empty_frames, long_blocks, padded] {
        let decoder = SeekDecoder::open_with_index(Store::new(&file), index_of(&file)).unwrap();
        assert!(decoder.get_ref().requests.len() <= 8, "{:?}", decoder.get_ref().requests);
    }
}

#[test]
fn short_blocks_are_read_through_a_buffer() {
    let lines = log_lines(20_000);
    let file = flushed(&LzHuff::new(Level::FAST), &lines);
    let mut decoder = SeekDecoder::open(Store::new(&file)).unwrap();
    assert!(decoder.get_ref().requests.len() <= 5 + file.len() / (256 << 10));
    assert!(drain(&mut decoder) == (lines.concat().into_bytes(), None));
}

#[test]
fn long_blocks_after_short_ones_are_skipped() {
    let codec = Huffman::default();
    let file =
        [flushed(&codec, &log_lines(200)), codec.compress(&noise(4 << 20, 2)).unwrap()].concat();
    let decoder = SeekDecoder::open(Store::new(&file)).unwrap();
    assert!(decoder.get_ref().requests.iter().sum::<usize>() < 100_000);
}
