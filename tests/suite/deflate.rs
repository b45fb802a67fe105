//! DEFLATE, zlib and gzip: the contract, what we write, and `flate2` on the other side.

use crate::contract::{Subject, contract};
use crate::lz77::any_level;
use crate::support::data::{any_input, letters, noise, text};
use crate::support::{drain, seeded};
use flate2::{Compression, read, write};
use huffziv::{Codec, Deflate, Gzip, GzipHeader, Level, Zlib};
use proptest::collection::vec;
use proptest::prelude::*;
use std::io::{Read, Write};

contract! {
    raw_fast: Subject { checksummed: false, ..Subject::checked(Deflate::new(Level::FAST), |codec| codec) };
    zlib: Subject::checked(Zlib::default(), |codec| codec);
    zlib_with_dictionary: Subject::checked(Zlib::new(Level::new(2).unwrap()).with_dictionary(&text(40_000, 7)), |codec| codec);
    gzip: Subject::checked(Gzip::default(), Gzip::single_member);
}

/// Writes `data`, with a flush after each of the `pieces`.
fn write_flushing(writer: &mut impl Write, mut data: &[u8], pieces: &[usize]) {
    for &len in pieces {
        let piece;
        (piece, data) = data.split_at(len.min(data.len()));
        writer.write_all(piece).and_then(|()| writer.flush()).unwrap();
    }
    writer.write_all(data).unwrap();
}

fn flush_points() -> impl Strategy<Value = Vec<usize>> {
    vec(prop_oneof![0..10usize, 0..2_000usize, 0..100_000usize], 0..6)
}

#[test]
fn flate2_reads_what_we_write() {
    fn ours(codec: impl Codec, data: &[u8], pieces: &[usize]) -> std::io::Cursor<Vec<u8>> {
        let mut encoder = codec.encoder(Vec::new());
        write_flushing(&mut encoder, data, pieces);
        std::io::Cursor::new(encoder.finish().unwrap())
    }
    proptest!(seeded(200), |(data in any_input().no_shrink(), level in any_level(), pieces in flush_points(), kind in 0..3)| {
        let reader: Box<dyn Read> = match kind {
            0 => Box::new(read::DeflateDecoder::new(ours(Deflate::new(level), &data, &pieces))),
            1 => Box::new(read::ZlibDecoder::new(ours(Zlib::new(level), &data, &pieces))),
            _ => Box::new(read::GzDecoder::new(ours(Gzip::new(level), &data, &pieces))),
        };
        prop_assert!(drain(reader) == (data, None));
    });
}

#[test]
fn we_read_what_flate2_writes() {
    proptest!(seeded(200), |(data in any_input().no_shrink(), level in 0..=9u32, pieces in flush_points(), kind in 0..3)| {
        macro_rules! exchange {
            ($theirs:ident, $ours:ident) => {{
                let mut encoder = write::$theirs::new(Vec::new(), Compression::new(level));
                write_flushing(&mut encoder, &data, &pieces);
                $ours::default().decompress(&encoder.finish().unwrap())
            }};
        }
        let unpacked = match kind {
            0 => exchange!(DeflateEncoder, Deflate),
            1 => exchange!(ZlibEncoder, Zlib),
            _ => exchange!(GzEncoder, Gzip),
        };
        prop_assert!(unpacked.unwrap() == data);
    });
}

#[test]
fn flate2_sees_all_data_at_each_flush() {
    let data = text(100_000, 1);
    let mut ours = Zlib::default().encoder(write::ZlibDecoder::new(Vec::new()));
    for (index, piece) in data.chunks(9_091).enumerate() {
        ours.write_all(piece).and_then(|()| ours.flush()).unwrap();
        assert!(*ours.get_ref().get_ref() == data[..index * 9_091 + piece.len()]);
    }
}

#[test]
fn long_streams_work_at_every_level() {
    let data =
        [text(700_000, 2), noise(300_000, 2), vec![0; 700_000], letters(300_000, 2, 2)].concat();
    for level in 1..=9 {
        let packed = Gzip::new(Level::new(level).unwrap()).compress(&data).unwrap();
        assert!(drain(read::GzDecoder::new(&packed[..])) == (data.clone(), None));
    }
}

#[test]
fn higher_levels_are_smaller() {
    let data = text(400_000, 3);
    let sizes = [1, 3, 6, 9]
        .map(|level| Deflate::new(Level::new(level).unwrap()).compress(&data).unwrap().len());
    assert!(sizes.is_sorted_by(|a, b| a > b), "{sizes:?}");
}

#[test]
fn each_block_gets_its_cheapest_type() {
    let first_type = |data: &[u8]| Deflate::default().compress(data).unwrap()[0] >> 1 & 3;
    assert_eq!(
        [first_type(&noise(500, 4)), first_type(b"short"), first_type(&text(5_000, 4))],
        [0, 1, 2]
    );
    assert!(Deflate::default().compress(&noise(1 << 20, 4)).unwrap().len() < (1 << 20) + 200);
}

#[test]
fn blocks_split_where_the_data_changes() {
    let halves =
        [letters(40_960, 16, 5), letters(40_960, 16, 6).iter().map(|byte| byte + 100).collect()];
    let size = |data: &[u8]| Deflate::default().compress(data).unwrap().len();
    assert!(size(&halves.concat()) < (size(&halves[0]) + size(&halves[1])) * 101 / 100);
}

#[test]
fn a_block_without_matches_still_has_two_distance_codes() {
    // No three bytes occur twice.
    let data: Vec<u8> =
        (0..16).flat_map(|first| (16..32).flat_map(move |second| [first, second])).collect();
    let packed = Deflate::default().compress(&data).unwrap();
    assert_eq!((packed[0] & 7, packed[1] & 31), (0b101, 1));
}

pub fn full_header() -> GzipHeader {
    let mut header = GzipHeader::new();
    (header.name, header.comment, header.extra) =
        (Some(b"caf\xE9".to_vec()), Some(vec![]), Some(b"AB\x02\0\0\0".to_vec()));
    (header.modified, header.os, header.is_text, header.has_crc) = (1_234_567_890, 3, true, true);
    header
}

#[test]
fn gzip_headers_go_both_ways() {
    assert_eq!(
        Gzip::default().compress(b"").unwrap()[..10],
        [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 255]
    );
    let mut header = full_header();
    let ours = Gzip::default().with_header(header.clone()).unwrap().compress(b"data").unwrap();
    let mut decoder = read::GzDecoder::new(&ours[..]);
    assert_eq!(drain(&mut decoder), (b"data".to_vec(), None));
    let seen = decoder.header().unwrap();
    assert_eq!(
        (seen.filename(), seen.comment(), seen.extra()),
        (header.name.as_deref(), header.comment.as_deref(), header.extra.as_deref())
    );
    assert_eq!((seen.mtime(), seen.operating_system()), (header.modified, 3));

    let builder =
        flate2::GzBuilder::new().filename(&b"caf\xE9"[..]).comment("").extra(&b"AB\x02\0\0\0"[..]);
    let theirs = builder
        .mtime(header.modified)
        .operating_system(3)
        .write(Vec::new(), Compression::fast())
        .finish()
        .unwrap();
    (header.is_text, header.has_crc) = (false, false);
    assert_eq!(Gzip::default().decoder(&theirs[..]).header().unwrap(), &header);
}
