//! Text that starts like zlib, and zlib that starts like text.

use crate::support::data::{noise, text};
use crate::support::io::Untouchable;
use crate::support::{decode_every_way, drain};
use huffziv::{AnyCodec, Auto, AutoReader, Codec, Error, Format, Zlib};
use std::io::{Read, Write};

const PLAIN: Error =
    Error::WrongFormat { offset: 0, expected: Format::Detectable, found: Format::Plain };

/// Every zlib header that is printable.
fn printable_headers() -> impl Iterator<Item = [u8; 2]> {
    let pairs = (b' '..=b'~').flat_map(|first| (b' '..=b'~').map(move |second| [first, second]));
    pairs.filter(|pair| Format::sniff(pair) == Format::Zlib)
}

#[test]
fn text_after_any_zlib_header_is_plain_data_and_is_given_back() {
    let mut tails: Vec<Vec<u8>> = (0..40).map(|seed| text(1 << (seed % 12), seed)).collect();
    tails.extend((b' '..=b'~').map(|byte| [&[byte; 9][..], b" = 1\n"].concat()));
    tails.extend(["2 + y^2 = 1\n", "EY_LOCAL_MACHINE\\Software", "π ≤ 4"].map(Vec::from));
    tails.push(b"caf\xE9 au lait".to_vec());
    assert!(printable_headers().count() > 10);
    for header in printable_headers() {
        for tail in &tails {
            let input = [&header, &tail[..]].concat();
            let outcome = decode_every_way(&Auto::default(), &input);
            assert_eq!(outcome, (vec![], Some(PLAIN)), "{}", input.escape_ascii());
            let mut reader = AutoReader::new(&input[..]);
            drain(&mut reader);
            let (rest, taken) = reader.into_parts();
            assert_eq!([&taken, rest].concat(), input);
        }
    }
    assert_eq!(Auto::default().decompress("(π + 1) / 2".as_bytes()), Err(PLAIN));
    assert_eq!(AnyCodec::detect(b"x^2 + y^2 = 1\n").unwrap_err(), PLAIN);
}

#[test]
fn real_streams_with_printable_headers_read() {
    for header in printable_headers().filter(|header| header[1] & 0x20 == 0) {
        for len in (0..200).step_by(7).chain([5_000]) {
            for data in [text(len, len as u64), noise(len, 1), vec![b'a'; len]] {
                let mut packed = Zlib::default().compress(&data).unwrap();
                packed[..2].copy_from_slice(&header);
                assert_eq!(AnyCodec::detect(&packed).unwrap().name(), "zlib");
                let input = [&packed[..], b"and more"].concat();
                assert_eq!(decode_every_way(&Auto::default(), &input), (data, None));
                let mut reader = AutoReader::new(&input[..]);
                drain(&mut reader);
                assert_eq!(reader.into_parts().1, b"and more");
            }
        }
    }
}

#[test]
fn a_doubtful_header_hides_no_flush_and_no_damage() {
    let (codec, data): (AnyCodec, _) = ("zlib:3".parse().unwrap(), text(3_000, 1));
    let mut encoder = codec.encoder(Vec::new());
    encoder.write_all(b"hi").and_then(|()| encoder.flush()).unwrap();
    assert!(encoder.get_ref().starts_with(b"x^"));
    let mut seen = [0; 2];
    AutoReader::new(encoder.get_ref().chain(Untouchable)).read_exact(&mut seen).unwrap();
    assert_eq!(&seen, b"hi");

    let packed = codec.compress(&data).unwrap();
    for place in 2..100 {
        let mut bad = packed.clone();
        bad[place] ^= 4;
        assert_eq!(decode_every_way(&Auto::default(), &bad), decode_every_way(&codec, &bad));
    }
}

#[test]
fn pack_files_are_named() {
    let error = Auto::default().decompress(b"\x1F\x1E\0\0\0\x01\x01\0z\x40").unwrap_err();
    assert!(matches!(error, Error::WrongFormat { found: Format::Pack, .. }));
    assert!(error.to_string().contains("pack"));
}
