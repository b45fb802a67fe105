//! Damage is an error, and never a silent loss or an early end.

use super::{error_of, flushed};
use huffziv::{Codec, Error, Huffman, SeekDecoder};
use std::io::Cursor;

/// The frames `one,two,` and `three`, without the block `two,`.
fn without_a_block() -> Vec<u8> {
    let mut file = flushed(&Huffman::default(), &["one,", "two,"]);
    file.drain(21..31);
    [file, Huffman::default().compress(b"three").unwrap()].concat()
}

#[test]
fn an_end_marker_shows_a_lost_block() {
    let file = without_a_block();
    let error = error_of(SeekDecoder::open(Cursor::new(&file)));
    assert!(matches!(error, Error::Checksum { offset: 21, .. }));
    assert_eq!(Huffman::default().decompress(&file), Err(error));
}
