//! Seeking in logs and in damaged files, and what it costs in reads.

mod damage;
mod index_writer;
mod reads;
mod unfinished;
mod workers;

use crate::support::kinds::log_line;
use huffziv::{Codec, Error, SeekDecoder, SeekIndex};
use std::io::{self, Cursor, Write};

/// A frame of `pieces`, with a flush after each. It therefore ends in an end marker.
fn flushed(codec: &impl Codec, pieces: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let mut encoder = codec.encoder(Vec::new());
    for piece in pieces {
        encoder.write_all(piece.as_ref()).unwrap();
        encoder.flush().unwrap();
    }
    encoder.finish().unwrap()
}

fn log_lines(count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count).map(|index| log_line(&mut rng, index)).collect()
}

/// The index of `file`, after it was saved and loaded.
fn index_of(file: &[u8]) -> SeekIndex {
    let decoder = SeekDecoder::open(Cursor::new(file)).unwrap();
    SeekIndex::from_bytes(&decoder.index().to_bytes()).unwrap()
}

#[track_caller]
fn error_of<T>(outcome: io::Result<T>) -> Error {
    let Err(error) = outcome else { panic!("there was no error") };
    Error::from_io(&error).expect("a codec error").clone()
}
