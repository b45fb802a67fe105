//! Damage is an error, and never a silent loss or an early end.

use super::{error_of, flushed, index_of};
use crate::support::drain;
use huffziv::{Codec, Error, Huffman, SeekDecoder};
use std::io::{Cursor, Read};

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

#[test]
fn an_index_does_not_hide_a_lost_block() {
    // Version 0.2.0 saved this same index for the damaged file, as an index omits the end markers.
    let codec = Huffman::default();
    let sound = [flushed(&codec, &["one,"]), codec.compress(b"three").unwrap()].concat();
    let file = without_a_block();
    let mut decoder = SeekDecoder::open_with_index(Cursor::new(&file), index_of(&sound)).unwrap();
    let error = codec.decompress(&file).unwrap_err();
    assert_eq!(drain(&mut decoder), (b"one,".to_vec(), Some(error.clone())));
    assert_eq!(error_of(decoder.read(&mut [0])), error);
    assert_eq!(error_of(decoder.verify_frame_lengths()), error);

    let first_frame =
        SeekDecoder::open_with_index(Cursor::new(&file[..26]), index_of(&sound[..26]));
    assert_eq!(error_of(first_frame), error);
}

#[test]
fn an_index_does_not_hide_a_frame_where_it_lists_none() {
    let frame = |data: &[u8]| Huffman::default().compress(data).unwrap();
    let (hidden, empty, listed) =
        (flushed(&Huffman::default(), &["ten bytes."]), frame(b"").repeat(2), frame(b"a"));
    assert_eq!(hidden.len(), empty.len());
    for (before, after) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let around =
            |middle: &[u8]| [&listed.repeat(before), middle, &listed.repeat(after)].concat();
        let outcome =
            SeekDecoder::open_with_index(Cursor::new(around(&hidden)), index_of(&around(&empty)))
                .and_then(|mut decoder| decoder.read_to_end(&mut Vec::new()));
        assert!(matches!(error_of(outcome), Error::WrongIndex { .. }));
    }
}
