//! Codecs that are chosen at run time.

use crate::contract::{Subject, contract};
use crate::support::data::text;
use crate::support::decode_every_way;
use huffziv::{AnyCodec, Auto, Codec, Error, Format, Gzip, Level, Lz77, TiffLzw};

/// Every name that parses.
pub const NAMES: [&str; 9] =
    ["huffman", "lz77", "lzhuff", "lzw", "lz78", "deflate", "zlib", "gzip", "compress"];

contract! {
    chosen: Subject::checked(AnyCodec::from(Lz77::new(Level::FAST)), |_| Lz77::default().single_frame().into());
}

#[test]
fn names_parse_and_print() {
    for name in NAMES.into_iter().chain(["lz77:1", "gzip:6", "zlib:9", "deflate:3"]) {
        assert_eq!(name.to_uppercase().parse::<AnyCodec>().unwrap().to_string(), name);
    }
    let data = text(50_000, 1);
    assert_eq!(
        "gzip:1".parse::<AnyCodec>().unwrap().compress(&data),
        Gzip::new(Level::FAST).compress(&data)
    );
    assert_eq!(
        [Lz77::new(Level::BEST).into(), TiffLzw::default().into()]
            .map(|codec: AnyCodec| codec.to_string()),
        ["lz77:9", "tiff"]
    );
    for name in ["", "zstd", "gzip:", "gzip:x", "gzip:6:6", "huffman:3"] {
        assert_eq!(
            name.parse::<AnyCodec>().unwrap_err(),
            Error::UnknownCodec { name: name.into() }
        );
    }
    assert!(matches!("lz77:10".parse::<AnyCodec>(), Err(Error::BadSetting { value: 10, .. })));
}

#[test]
fn every_format_with_a_signature_is_detected() {
    for name in
        NAMES.into_iter().filter(|&name| name != "deflate").chain(["zlib:1", "zlib:3", "zlib:9"])
    {
        for data in [vec![], text(3_000, 2)] {
            let codec: AnyCodec = name.parse().unwrap();
            let packed = codec.compress(&data).unwrap();
            assert_eq!(AnyCodec::detect(&packed).unwrap().name(), codec.name());
            assert_eq!(decode_every_way(&Auto::default(), &packed), (data, None));
            for len in (2..packed.len()).step_by(97).chain([packed.len() - 1]) {
                let offset = |(data, error): (Vec<u8>, Option<Error>)| {
                    (data, error.map(|error| error.offset()))
                };
                assert_eq!(
                    offset(decode_every_way(&Auto::default(), &packed[..len])),
                    offset(decode_every_way(&codec, &packed[..len]))
                );
            }
        }
    }
}

#[test]
fn a_zlib_stream_that_needs_a_dictionary_says_so() {
    for level in 1..=9 {
        let codec =
            huffziv::Zlib::new(huffziv::Level::new(level).unwrap()).with_dictionary(b"words");
        let error = decode_every_way(&Auto::default(), &codec.compress(b"words").unwrap()).1;
        assert!(matches!(error, Some(Error::MissingDictionary { .. })), "{level}: {error:?}");
    }
}

#[test]
fn other_input_is_named() {
    for (input, found) in [
        (&b"\x28\xB5\x2F\xFD\x04\x58\x01"[..], Format::Zstd),
        (b"\xFD7zXZ\0\0\x04", Format::Xz),
        (b"BZh91AY&SY", Format::Bzip2),
        (b"\x04\x22\x4D\x18\x64\x40\xA7", Format::Lz4),
        (b"PK\x03\x04\x14\0\0", Format::Zip),
        (b"Dear diary", Format::Plain),
        (b"x = 1", Format::Plain),
    ] {
        let error = Error::WrongFormat { offset: 0, expected: Format::Detectable, found };
        assert_eq!(decode_every_way(&Auto::default(), input).1, Some(error));
    }
    for input in [&b""[..], b"\x1F", b"\x89HZ\x1A\x01"] {
        assert!(matches!(
            decode_every_way(&Auto::default(), input).1,
            Some(Error::Truncated { .. })
        ));
    }
    assert!(matches!(
        AnyCodec::detect(b"\x89HZ\x1A\x01\x09"),
        Err(Error::Unsupported { value: 9, .. })
    ));
}

#[test]
fn codecs_and_adapters_can_cross_threads() {
    fn is_send_and_sync(_: impl Send + Sync) {}
    let codec: AnyCodec = "lzw".parse().unwrap();
    is_send_and_sync((
        codec.encoder(Vec::new()),
        codec.decoder(&[][..]),
        Auto::default().decoder(&[][..]),
    ));
    assert_eq!(std::thread::spawn(move || codec.name()).join().unwrap(), "lzw");
}
