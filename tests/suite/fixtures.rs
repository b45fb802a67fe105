//! The data promise: frames that a release wrote open in every later one.
//!
//! The files in `tests/fixtures` never change. To add one, add its case, and run the tests once with
//! `HUFFZIV_ADD_FIXTURES=1`, which writes the files that are missing.

use crate::lzw::{POLICIES, lz78_with, lzw_with};
use crate::support::data::{letters, mixed, noise, text};
use crate::support::numbers::arrays;
use crate::support::{decode_every_way, drain};
use huffziv::{
    Codebook, Codec, Dictionary, Histogram, Huffman, Level, Lz77, Lz78, LzHuff, Lzw, SeekDecoder,
    SeekIndex,
};
use std::io::{Cursor, Write};
use std::path::Path;

fn fixture(name: &str, make: impl FnOnce() -> Vec<u8>) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/v1").join(name);
    if !path.exists() && std::env::var_os("HUFFZIV_ADD_FIXTURES").is_some() {
        std::fs::write(&path, make()).unwrap();
    }
    std::fs::read(&path).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Checks that `reader` opens the frame in which `writer` once put `pieces`, flushing between them.
fn check(name: &str, writer: &impl Codec, reader: &impl Codec, pieces: &[Vec<u8>]) {
    let frame = fixture(name, || {
        let mut encoder = writer.encoder(Vec::new());
        for piece in pieces {
            encoder.flush().and_then(|()| encoder.write_all(piece)).unwrap();
        }
        encoder.finish().unwrap()
    });
    assert!(decode_every_way(reader, &frame) == (pieces.concat(), None), "{name}");
}

/// Pieces that make every kind of block, and a second segment after `segment_len` bytes.
fn every_kind(segment_len: usize) -> Vec<Vec<u8>> {
    let opening = [text(300, 1), noise(50, 2), text(3_000, 3), letters(50_000, 2, 4)];
    opening.into_iter().chain([vec![0; segment_len], text(500, 1)]).collect()
}

#[test]
fn huffman() {
    let codec = Huffman::default();
    check("huffman-empty.hz", &codec, &codec, &[]);
    check("huffman.hz", &codec, &codec, &every_kind(1 << 20));

    let mut histogram = Histogram::of(&every_kind(0).concat());
    histogram.reserve_unseen();
    for max_length in [11, 20] {
        let train = || Codebook::from_counts(histogram.counts(), max_length).unwrap().to_bytes();
        let book =
            Codebook::from_bytes(&fixture(&format!("codebook-{max_length}.hzc"), train)).unwrap();
        let codec = Huffman::with_codebook(book).unwrap();
        check(&format!("huffman-trained-{max_length}.hz"), &codec, &codec, &every_kind(99));
    }
}

#[test]
fn lz77() {
    let reader = Lz77::default();
    check("lz77-1.hz", &Lz77::new(Level::FAST), &reader, &[mixed(20_000, 5)]);
    check("lz77-9.hz", &Lz77::new(Level::BEST), &reader, &every_kind(4 << 20));
    let codec = reader.with_dictionary(&text(3_000, 3)).with_window(2_048).unwrap();
    check(
        "lz77-dictionary.hz",
        &codec,
        &codec,
        &[text(3_000, 3), vec![0; 4 << 20], text(3_000, 3)],
    );
}

#[test]
fn lzw_and_lz78() {
    check("lzw.hz", &Lzw::default(), &Lzw::default(), &every_kind(4 << 20));
    check("lz78.hz", &Lz78::default(), &Lz78::default(), &every_kind(4 << 20));
    let pieces = [letters(4_000, 3, 6), text(2_000, 6), noise(4_200, 6), text(500, 7)];
    for (policy, name) in POLICIES.into_iter().zip(["freeze", "reset", "adaptive", "evict"]) {
        check(&format!("lz78-9-{name}.hz"), &lz78_with(9, policy), &Lz78::default(), &pieces);
        if name != "evict" {
            check(&format!("lzw-9-{name}.hz"), &lzw_with(9, policy), &Lzw::default(), &pieces);
        }
    }
}

/// Pieces that make both layouts and every kind of array and of length.
fn every_array() -> Vec<Vec<u8>> {
    let numbers = (0..1_500u32).flat_map(|index| (3 * index + index % 3).to_le_bytes()).collect();
    let long_matches = [noise(300, 8).repeat(3), noise(7, 9).repeat(4_000)].concat();
    vec![text(200, 8), numbers, text(9_000, 9), text(700, 10), long_matches, letters(20_000, 2, 11)]
}

#[test]
fn lzhuff() {
    let reader = LzHuff::default();
    check("lzhuff-1.hz", &LzHuff::new(Level::FAST), &reader, &every_array());
    check("lzhuff-ultra.hz", &LzHuff::new(Level::ULTRA), &reader, &[mixed(20_000, 5)]);
    check(
        "lzhuff-segments.hz",
        &reader.clone().with_segment_len(1 << 16).unwrap(),
        &reader,
        &every_kind(1 << 16),
    );
}

#[test]
fn byte_planes() {
    let codec = LzHuff::default();
    let mut pieces: Vec<_> = arrays(3_001, 1).into_iter().map(|array| array.bytes).collect();
    check("lzhuff-planes.bare", &codec.clone().bare(), &codec.clone().bare(), &pieces[..1]);
    pieces.push([text(9_000, 1), arrays(40_000, 2).remove(5).bytes, text(9_000, 1)].concat());
    check("lzhuff-planes.hz", &codec, &codec, &pieces);

    // No encoder writes all that the format allows. These blocks are from the unit tests' `Builder`, and
    // have every kind of section, width, byte order, transform, mapping and coding.
    let (data, error) = decode_every_way(&codec.bare(), &fixture("lzhuff-sections.bare", Vec::new));
    assert_eq!((data.len(), crc32fast::hash(&data), error), (16_368, 0x1299_13DC, None));
}

#[test]
fn dictionary() {
    let samples = text(20_000, 12);
    let train =
        || Dictionary::train(&samples.chunks(200).collect::<Vec<_>>(), 1_024).unwrap().to_bytes();
    let codec = LzHuff::default()
        .with_trained(&Dictionary::from_bytes(&fixture("dictionary.hzd", train)).unwrap());
    check("lzhuff-trained.hz", &codec, &codec, &[text(300, 13), text(300, 14)]);
    check("lzhuff-trained.bare", &codec.clone().bare(), &codec.bare(), &[text(300, 13)]);
}

#[test]
fn bare_messages() {
    let pieces = [text(300, 1), noise(50, 2), vec![0; 4 << 20], text(2_000, 1)];
    check("huffman.bare", &Huffman::default().bare(), &Huffman::default().bare(), &pieces);
    check("lz77.bare", &Lz77::default().bare(), &Lz77::default().bare(), &pieces);
    check("lzhuff.bare", &LzHuff::default().bare(), &LzHuff::default().bare(), &pieces);
}

#[test]
fn seek_index() {
    let file = ["lzw.hz", "lz77-9.hz"].map(|name| fixture(name, Vec::new)).concat();
    let scan = || SeekDecoder::open(Cursor::new(&file)).unwrap().index().to_bytes();
    let index = SeekIndex::from_bytes(&fixture("index.hzi", scan)).unwrap();
    let decoder = SeekDecoder::open_with_index(Cursor::new(&file), index).unwrap();
    assert!(drain(decoder) == (every_kind(4 << 20).concat().repeat(2), None));
}
