//! The native frame.

use crate::contract::reading::varied_stream;
use crate::support::data::{noise, text};
use crate::support::{decode_every_way, drain};
use huffziv::{Codec, Corruption, Error, Format, Huffman};
use std::io::Write;

const HEADER_LEN: usize = 11;

/// What must hold for every algorithm in the frame.
pub fn check_native(codec: &impl Codec) {
    let (packed, data) = varied_stream(codec);
    for bit in 0..packed.len() * 8 {
        let mut bad = packed.clone();
        bad[bit / 8] ^= 1 << (bit % 8);
        let (delivered, error) = drain(codec.decoder(&bad[..]));
        assert!(data.starts_with(&delivered), "bit {bit} let a wrong byte through");
        assert!(error.map_or(delivered == data, |error| error.offset().is_some()));
    }
    for len in 0..256 {
        assert!(codec.compress(&noise(len, 1)).unwrap().len() <= len + 24);
    }
    assert!(codec.compress(&noise(1 << 20, 2)).unwrap().len() <= (1 << 20) + (1 << 20) / 2000);
    assert!(codec.compress(&vec![9; 1 << 20]).unwrap().len() < 200);
    let twice = [&packed[..], &codec.compress(b"").unwrap(), &packed].concat();
    assert!(decode_every_way(codec, &twice) == (data.repeat(2), None));
}

/// `frame` with one byte of its header, which has no fingerprint, changed and the check made good.
pub fn with_header_byte(frame: &[u8], index: usize, value: u8) -> Vec<u8> {
    let mut frame = frame.to_vec();
    frame[index] = value;
    let check = crc32fast::hash(&frame[..HEADER_LEN - 2]) as u16;
    frame[HEADER_LEN - 2..HEADER_LEN].copy_from_slice(&check.to_le_bytes());
    frame
}

fn error_of(packed: &[u8]) -> Error {
    decode_every_way(&Huffman::default(), packed).1.unwrap()
}

#[test]
fn huffman_frames_are_sound() {
    check_native(&Huffman::default());
    check_native(&crate::huffman::trained(11));
}

#[test]
fn lost_repeated_and_swapped_blocks_are_caught() {
    let mut encoder = Huffman::default().encoder(Vec::new());
    let mut cuts = vec![0];
    for piece in [&b""[..], b"first", b"again", b"again", b"final"] {
        encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap();
        cuts.push(encoder.get_ref().len());
    }
    let packed = encoder.finish().unwrap();
    cuts.push(packed.len());
    let arranged = |order: &[usize]| {
        order
            .iter()
            .flat_map(|&part| packed[cuts[part]..cuts[part + 1]].to_vec())
            .collect::<Vec<u8>>()
    };
    assert_eq!(arranged(&[0, 1, 2, 3, 4, 5]), packed);
    for order in [
        &[0, 1, 3, 4, 5][..],
        &[0, 1, 2, 2, 3, 4, 5],
        &[0, 1, 3, 2, 4, 5],
        &[0, 1, 2, 3, 5],
        &[0, 1, 1],
    ] {
        assert!(
            matches!(error_of(&arranged(order)), Error::Checksum { part: "block", .. }),
            "{order:?}"
        );
    }
    assert!(matches!(error_of(&arranged(&[0, 2, 3, 4, 5])), Error::Corrupt { offset: 11, .. }));
}

#[test]
fn a_failed_block_leaves_nothing_in_the_callers_buffer() {
    let mut packed = Huffman::default().compress(&noise(500, 3)).unwrap();
    packed[100] ^= 1;
    let mut buffer = [0; 500];
    assert!(Huffman::default().decompress_into(&packed, &mut buffer).is_err());
    assert_eq!(buffer, [0; 500]);
}

#[test]
fn other_formats_are_named() {
    let frame = Huffman::default().compress(b"x").unwrap();
    for (input, format) in [
        (&b"\x1F\x8B\x08\0\0\0\0\0\0\x03"[..], Format::Gzip),
        (b"\x1F\x9D\x90", Format::UnixCompress),
        (b"\x78\x9C\x03\0\0\0\0\x01", Format::Zlib),
        (b"\xFD7zXZ\0\0\x04", Format::Xz),
        (b"hi", Format::Plain),
        (&with_header_byte(&frame, 5, 2), Format::Lz77),
        (&with_header_byte(&frame, 5, 4), Format::Lz78),
    ] {
        assert_eq!(
            error_of(input),
            Error::WrongFormat { offset: 0, expected: Format::Huffman, found: format }
        );
    }
}

#[test]
fn what_a_later_release_may_add_is_unsupported() {
    let frame = Huffman::default().compress(&text(99, 4)).unwrap();
    assert_eq!(
        error_of(&with_header_byte(&frame, 4, 2)),
        Error::UnsupportedVersion { offset: 4, version: 2 }
    );
    for (index, byte) in [(5, 9), (6, 29), (7, 1)] {
        let error = error_of(&with_header_byte(&frame, index, byte));
        assert!(
            matches!(error, Error::Unsupported { value, .. } if value == u64::from(byte)),
            "{error}"
        );
    }
    let mut new_kind = frame;
    new_kind[HEADER_LEN] |= 15;
    assert_eq!(
        error_of(&new_kind),
        Error::Unsupported { offset: 11, feature: "block kind", value: 15 }
    );
}

#[test]
fn oversized_blocks_and_segments_are_refused_at_once() {
    let frame = Huffman::default().compress(&text(99, 5)).unwrap();
    let huge_run = [&frame[..HEADER_LEN], &[0x71, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0]].concat();
    for input in [huge_run, with_header_byte(&frame, 6, 5)] {
        assert!(matches!(
            error_of(&input),
            Error::Corrupt { offset: 11, cause: Corruption::OutOfRange { .. } }
        ));
    }
}

#[test]
fn trailing_bytes_are_an_error_after_the_data() {
    let frame = Huffman::default().compress(b"data").unwrap();
    let (delivered, error) = decode_every_way(&Huffman::default(), &[&frame[..], &[0]].concat());
    assert_eq!(delivered, b"data");
    assert!(
        matches!(error, Some(Error::TrailingData { offset, .. }) if offset == frame.len() as u64)
    );
    assert!(matches!(error_of(&[&frame[..], &frame[..3]].concat()), Error::Truncated { .. }));
    assert_eq!(Huffman::default().single_frame().decompress(&frame.repeat(2)).unwrap(), b"data");
}
