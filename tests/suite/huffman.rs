//! The `Huffman` codec.

use crate::contract::{Subject, contract};
use crate::support::data::{letters, text};
use crate::support::decode_every_way;
use huffziv::{Codebook, Codec, Error, Histogram, Huffman, HuffmanReader, HuffmanWriter};
use std::io::{ErrorKind, Read, Write};

/// A codec trained on text, with codes for all bytes of at most `max_length` bits.
pub fn trained(max_length: u8) -> Huffman {
    let mut histogram = Histogram::of(&text(50_000, 1));
    histogram.reserve_unseen();
    Huffman::with_codebook(Codebook::from_counts(histogram.counts(), max_length).unwrap()).unwrap()
}

contract! {
    by_block: Subject::checked(Huffman::default(), Huffman::single_frame);
    trained_fast: Subject::checked(trained(11), Huffman::single_frame);
    trained_long: Subject::checked(trained(32), Huffman::single_frame);
}

#[test]
fn a_file_goes_there_and_back() {
    let (data, folder) = (text(500_000, 2), tempfile::tempdir().unwrap());
    let path = folder.path().join("notes.hz");
    let mut writer = HuffmanWriter::new(std::fs::File::create(&path).unwrap());
    writer.write_all(&data).unwrap();
    assert!(writer.finish().unwrap().metadata().unwrap().len() < 300_000);
    let mut unpacked = Vec::new();
    HuffmanReader::new(std::fs::File::open(&path).unwrap()).read_to_end(&mut unpacked).unwrap();
    assert!(unpacked == data);
}

#[test]
fn size_is_within_a_percent_of_the_best_code() {
    // Columns with unlike statistics would mislead a census that sampled at a fixed stride.
    let striped: Vec<u8> = (0..1 << 18)
        .zip(letters(1 << 18, 4, 3))
        .map(|(at, low)| (at / 32 % 8 * 4) as u8 + low)
        .collect();
    for data in [text(1 << 18, 3), letters(1 << 18, 100, 3), striped] {
        let best = Codebook::from_counts(Histogram::of(&data).counts(), 32)
            .unwrap()
            .encode(&data)
            .unwrap()
            .len()
            / 8;
        let actual = Huffman::default().compress(&data).unwrap().len();
        assert!(actual <= best + best / 100, "{actual} against {best}");
    }
}

#[test]
fn a_trained_book_shrinks_small_messages() {
    let message = text(80, 4);
    let packed = trained(11).compress(&message).unwrap();
    assert!(packed.len() < Huffman::default().compress(&message).unwrap().len());
    assert!(packed.len() < message.len());
}

#[test]
fn a_missing_or_wrong_book_is_named() {
    let packed = trained(11).compress(b"some words").unwrap();
    let missing = decode_every_way(&Huffman::default(), &packed).1.unwrap();
    assert!(matches!(missing, Error::MissingDictionary { kind: "codebook", .. }));
    let wrong = decode_every_way(&trained(12), &packed).1.unwrap();
    assert!(matches!(wrong, Error::WrongDictionary { needed, given, .. } if needed != given));
    let plain = Huffman::default().compress(&text(900, 5)).unwrap();
    assert_eq!(trained(11).decompress(&plain).unwrap(), text(900, 5));
}

#[test]
fn a_byte_without_a_code_is_refused_and_nothing_is_lost() {
    let codec = Huffman::with_codebook(Codebook::from_histogram(&Histogram::of(b"abc"))).unwrap();
    assert!(matches!(codec.compress(b"abxc"), Err(Error::NoCode { offset: 2, symbol: 120, .. })));
    assert!(matches!(codec.compress(&[b'x'; 99]), Err(Error::NoCode { offset: 0, .. })));

    let mut encoder = codec.encoder(Vec::new());
    assert_eq!(encoder.write_all(b"abcax").unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(encoder.total_in(), 4);
    encoder.write_all(b"bc").unwrap();
    assert_eq!(codec.decompress(&encoder.finish().unwrap()).unwrap(), b"abcabc");
}

#[test]
fn books_of_one_symbol_or_none_work() {
    for sample in [&b""[..], b"z", b"zzzzzzzzzzzzzzzzzzzz"] {
        let codec =
            Huffman::with_codebook(Codebook::from_histogram(&Histogram::of(sample))).unwrap();
        assert_eq!(codec.decompress(&codec.compress(sample).unwrap()).unwrap(), sample);
        assert!(codec.compress(b"y").is_err());
    }
}

#[test]
fn a_book_of_wide_symbols_is_refused() {
    let book = Codebook::from_counts(&[1; 257], 11).unwrap();
    assert!(matches!(Huffman::with_codebook(book), Err(Error::BadSetting { value: 256, .. })));
}

#[test]
fn histograms_do_not_depend_on_the_pieces() {
    let data = text(10_000, 6);
    let mut pieces = Histogram::new();
    data.chunks(1_500).for_each(|piece| pieces.add(piece));
    assert_eq!(pieces, Histogram::from_reader(&data[..]).unwrap());
    for byte in 0..=255 {
        assert_eq!(
            pieces.counts()[usize::from(byte)],
            data.iter().filter(|&&other| other == byte).count() as u64
        );
    }
}
