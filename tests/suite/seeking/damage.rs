//! Damage is an error, and never a silent loss or an early end.

use super::{error_of, flushed, index_of};
use crate::support::data::text;
use crate::support::drain;
use crate::support::io::{Flaky, retry};
use huffziv::{Codec, Error, Huffman, Lz77, LzHuff, SeekDecoder};
use std::io::{self, BufRead, Cursor, Read, Seek, SeekFrom, Write};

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

/// A frame of `abc` and a run of 100 bytes, whose length is damaged and says 4.
fn with_a_short_last_block() -> Vec<u8> {
    let mut encoder = Huffman::default().encoder(Vec::new());
    encoder.write_all(b"abc").and_then(|()| encoder.flush()).unwrap();
    encoder.write_all(&[7; 100]).unwrap();
    let mut file = encoder.finish().unwrap();
    assert_eq!(std::mem::replace(&mut file[21], 4), 100);
    file
}

#[test]
fn a_damaged_length_is_not_the_end() {
    let alone = with_a_short_last_block();
    let joined = [alone.clone(), Huffman::default().compress(b"z").unwrap()].concat();
    for file in [alone, joined] {
        for target in
            [SeekFrom::Start(50), SeekFrom::Current(8), SeekFrom::End(0), SeekFrom::End(-6)]
        {
            let mut decoder = SeekDecoder::open(Cursor::new(&file)).unwrap();
            decoder.seek(target).unwrap();
            for _ in 0..2 {
                decoder.stream_position().unwrap();
                let error = error_of(decoder.read(&mut [0]));
                assert!(matches!(error, Error::Checksum { offset: 20, .. }), "{target:?}");
            }
            decoder.rewind().unwrap();
            assert_eq!(drain(decoder).0, b"abc");
        }
    }
}

#[test]
fn consume_does_not_step_over_damage() {
    let mut decoder = SeekDecoder::open(Cursor::new(with_a_short_last_block())).unwrap();
    assert_eq!(decoder.fill_buf().unwrap(), b"abc");
    decoder.consume(usize::MAX);
    assert!(matches!(error_of(decoder.fill_buf()), Error::Checksum { .. }));
}

#[test]
fn verifying_the_end_goes_on_after_the_source_fails() {
    let file = Huffman::default().compress(b"a").unwrap().repeat(200);
    let (index, mut seeds) = (index_of(&file), 0..);
    let mut decoder = retry(|| {
        let source = Flaky::new(Cursor::new(&file), seeds.next().unwrap());
        SeekDecoder::open_with_index(source, index.clone())
    });
    assert_eq!(decoder.seek(SeekFrom::End(0)).unwrap(), 200);
    assert_eq!(retry(|| decoder.read(&mut [0])), 0);
}

/// Reads a file of `data` that may be damaged. It gives the true bytes or an error, which stays.
fn check_no_loss(opened: io::Result<SeekDecoder<Cursor<&[u8]>>>, data: &[u8], is_damaged: bool) {
    let Ok(mut decoder) = opened else { return assert!(is_damaged) };
    decoder.seek(SeekFrom::Start(data.len() as u64 - 1)).unwrap();
    assert!(!matches!(decoder.read(&mut [0]), Ok(0)));

    decoder.rewind().unwrap();
    let (delivered, error) = drain(&mut decoder);
    assert!(data.starts_with(&delivered));
    assert_eq!((error.is_some(), delivered.len() < data.len()), (is_damaged, is_damaged));
    assert_eq!(drain(&mut decoder), (Vec::new(), error));

    let len = decoder.seek(SeekFrom::End(0)).unwrap();
    assert!(decoder.read(&mut [0]).is_err() || len == data.len() as u64);
}

#[test]
fn no_flipped_bit_loses_data() {
    let (words, codec) = (text(150, 1), LzHuff::default());
    let empty = codec.compress(b"").unwrap();
    let frames = [
        (empty.clone(), &b""[..]),
        (flushed(&codec, &["one,", "two,"]), b"one,two,"),
        (empty.clone(), b""),
        (codec.compress(&words).unwrap(), &words),
        (codec.compress(&[7; 300]).unwrap(), &[7; 300]),
        (flushed(&codec, &[&words]), &words),
        (codec.compress(b"stored").unwrap(), b"stored"),
        (empty, b""),
    ];
    for count in 2..=frames.len() {
        let (packed, raw): (Vec<_>, Vec<_>) = frames[..count].iter().cloned().unzip();
        let (good, data) = (packed.concat(), raw.concat());
        let index = index_of(&good);
        // Each frame is damaged once as the last of a file, and once among all the others.
        let start = if count == frames.len() { 0 } else { good.len() - packed[count - 1].len() };
        for bit in 8 * start..8 * good.len() {
            let mut bad = good.clone();
            bad[bit / 8] ^= 1 << (bit % 8);
            let (source, is_damaged) = (Cursor::new(&bad[..]), codec.decompress(&bad).is_err());
            check_no_loss(SeekDecoder::open(source.clone()), &data, is_damaged);
            check_no_loss(SeekDecoder::open_with_index(source, index.clone()), &data, is_damaged);
        }
    }
}

#[test]
fn damage_in_an_earlier_frame_leaves_the_last_one_readable() {
    let frame = Lz77::default().compress(b"payload").unwrap();
    let mut file = frame.repeat(2);
    file[frame.len() - 1] ^= 1;
    let mut decoder = SeekDecoder::open(Cursor::new(&file)).unwrap();
    decoder.seek(SeekFrom::End(-7)).unwrap();
    assert_eq!(drain(decoder), (b"payload".to_vec(), None));
}
