//! Reading DEFLATE, zlib and gzip: each quirk of real streams, and each kind of damage.

use crate::deflate::full_header;
use crate::support::data::{noise, text};
use crate::support::io::Trickle;
use crate::support::{decode_every_way, drain};
use huffziv::bits::{BitWriter, Lsb};
use huffziv::{
    Codebook, Codec, Corruption, Deflate, Error, Format, Gzip, GzipHeader, Huffman, Zlib,
};

/// Writes a stream bit by bit.
#[derive(Default)]
struct Stream(BitWriter<Lsb, Vec<u8>>);

impl Stream {
    fn bits(mut self, value: u64, width: u32) -> Self {
        self.0.write_bits(value, width).unwrap();
        self
    }

    /// Codes as the RFC prints them, first bit first.
    fn codes(self, text: &str) -> Self {
        text.bytes()
            .filter(|&digit| digit != b' ')
            .fold(self, |stream, digit| stream.bits((digit - b'0').into(), 1))
    }

    fn stored(self, data: &[u8]) -> Self {
        let mut stream = self.bits(0, 3);
        stream.0.align();
        let stream = stream.bits(data.len() as u64, 16).bits(!(data.len() as u16) as u64, 16);
        data.iter().fold(stream, |stream, &byte| stream.bits(byte.into(), 8))
    }

    fn last_fixed(self) -> Self {
        self.bits(0b011, 3)
    }

    /// Starts a last, dynamic block, whose lengths are `runs` of (symbol, extra bits).
    fn last_dynamic(self, literals: u64, distances: u64, runs: &[(u8, u64)]) -> Self {
        let lengths: Vec<u8> = (0..19).map(|symbol| if symbol < 13 { 4 } else { 5 }).collect();
        let book = Codebook::from_lengths(&lengths).unwrap();
        let mut stream =
            self.bits(0b101, 3).bits(literals - 257, 5).bits(distances - 1, 5).bits(15, 4);
        for symbol in [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15] {
            stream = stream.bits(lengths[symbol].into(), 3);
        }
        runs.iter().fold(stream, |stream, &(symbol, extra)| {
            let width = symbol.checked_sub(16).map_or(0, |kind| [2, 3, 7][usize::from(kind)]);
            stream.codes(&book.codeword(symbol).unwrap().to_string()).bits(extra, width)
        })
    }

    /// Decodes it, with enough after it for the fast loop to be in use.
    fn decode(self) -> (Vec<u8>, Option<Error>) {
        decode_every_way(&Deflate::default(), &[self.0.into_bytes(), vec![0; 40]].concat())
    }

    fn cause(self) -> String {
        match self.decode().1 {
            Some(Error::Corrupt { cause, .. }) => cause.to_string(),
            other => panic!("{other:?}"),
        }
    }
}

/// The lengths of symbols 0 to 257: `a`, the end of the block and length 3 have these, and no other has any.
fn three_codes(lengths: [u8; 3], then: &[(u8, u64)]) -> Vec<(u8, u64)> {
    [&[(18, 86), (lengths[0], 0), (18, 127), (18, 9), (lengths[1], 0), (lengths[2], 0)], then]
        .concat()
}

fn dynamic(distances: u64, lengths: [u8; 3], then: &[(u8, u64)]) -> Stream {
    Stream::default().last_dynamic(258, distances, &three_codes(lengths, then))
}

const FIXED_A: &str = "10010001";

#[test]
fn no_distance_codes_or_a_lone_one_are_accepted() {
    assert_eq!(dynamic(1, [1, 2, 2], &[(0, 0)]).codes("0 0 10").decode(), (b"aa".to_vec(), None));
    assert_eq!(
        dynamic(1, [1, 2, 2], &[(1, 0)]).codes("0 11 0 10").decode(),
        (b"aaaa".to_vec(), None)
    );
    assert_eq!(dynamic(1, [1, 2, 2], &[(1, 0)]).codes("0 11 1").cause(), "the bits match no code");
    assert_eq!(dynamic(1, [1, 2, 2], &[(0, 0)]).codes("0 11 0").cause(), "the bits match no code");
}

#[test]
fn a_run_of_lengths_may_cross_into_the_distances() {
    assert_eq!(
        dynamic(4, [1, 2, 2], &[(16, 1)]).codes("0 11 00 10").decode(),
        (b"aaaa".to_vec(), None)
    );
}

#[test]
fn the_longest_codes_and_distances_decode() {
    // Literals 0 to 13 have 1 to 14 bits, and the end and length 258 have 15. Distances are alike.
    let ladder: Vec<(u8, u64)> = (1..=14).map(|length| (length, 0)).collect();
    let runs = [
        &ladder[..],
        &[(18, 127), (18, 93), (15, 0), (18, 17), (15, 0)],
        &ladder,
        &[(18, 3), (15, 0), (15, 0)],
    ]
    .concat();
    let history = noise(32_768, 1);
    let (longest, ones) = ("1".repeat(15), "1".repeat(14));
    let stream =
        Stream::default().stored(&history).last_dynamic(286, 30, &runs).codes(&"0".repeat(20));
    let stream = stream.codes(&longest).codes(&longest).bits(8_191, 13).codes(&ones).codes("0");
    assert!(stream.decode() == ([&history[..], &[0; 20], &history[20..278]].concat(), None));
}

#[test]
fn each_kind_of_damage_has_its_own_message() {
    let fixed = || Stream::default().last_fixed().codes(&FIXED_A.repeat(20));
    let causes = [
        (Stream::default().stored(b"a").bits(0b111, 3), "block type 3"),
        (Stream::default().bits(1, 8).bits(5, 32), "complement"),
        (Stream::default().last_dynamic(287, 1, &[]), "literal/length codes is 287"),
        (Stream::default().last_dynamic(257, 31, &[]), "distance codes is 31"),
        (Stream::default().bits(0b101, 17).bits(1, 12), "code for the code lengths"),
        (Stream::default().last_dynamic(257, 1, &[(16, 0)]), "first code length"),
        (dynamic(2, [1, 2, 2], &[(17, 0)]), "run of code lengths is 3"),
        (dynamic(1, [1, 0, 1], &[(0, 0)]), "no end-of-block"),
        (dynamic(1, [1, 1, 1], &[(0, 0)]), "over-subscribed"),
        (dynamic(1, [2, 2, 2], &[(0, 0)]), "incomplete"),
        (dynamic(1, [1, 2, 2], &[(2, 0)]), "incomplete"),
        (fixed().codes("11000110"), "literal/length symbol is 286"),
        (fixed().codes("0000001 11110"), "distance symbol is 30"),
    ];
    for (stream, words) in causes {
        let cause = stream.cause();
        assert!(cause.contains(words), "{cause}");
    }
    let too_far = Error::Corrupt {
        offset: 20,
        cause: Corruption::BadDistance { distance: 21, available: 20 },
    };
    assert_eq!(fixed().codes("0000001 01000").bits(4, 3).decode(), (vec![b'a'; 20], Some(too_far)));
}

#[test]
fn a_stored_block_may_follow_bits_that_were_read_ahead() {
    let stream = Stream::default()
        .bits(0b010, 3)
        .codes(&FIXED_A.repeat(30))
        .codes("0000000")
        .stored(b"bc")
        .last_fixed()
        .codes("0000000");
    assert_eq!(stream.decode(), ([&[b'a'; 30][..], b"bc"].concat(), None));
}

#[test]
fn floods_of_empty_blocks_and_members_end() {
    let stream =
        (0..50_000).fold(Stream::default(), |stream, _| stream.bits(0b010, 10).stored(b""));
    assert_eq!(stream.last_fixed().codes(FIXED_A).codes("0000000").decode(), (b"a".to_vec(), None));
    assert_eq!(
        Gzip::default().decompress(&Gzip::default().compress(b"").unwrap().repeat(50_000)),
        Ok(vec![])
    );
}

#[test]
fn a_match_cannot_reach_into_the_member_before() {
    let first = Gzip::default().compress(&text(200_000, 2)).unwrap();
    let body = Stream::default().last_fixed().codes("0000001 00000").0.into_bytes();
    let error = Gzip::default().decompress(&[&first, &first[..10], &body, &[0; 99]].concat());
    assert!(matches!(
        error,
        Err(Error::Corrupt { cause: Corruption::BadDistance { distance: 1, available: 0 }, .. })
    ));
}

#[test]
fn a_zlib_header_may_understate_the_window() {
    let data = noise(30_000, 3).repeat(2);
    let mut packed = Zlib::default().compress(&data).unwrap();
    packed[..2].copy_from_slice(&[0x08, 0x1D]);
    assert!(packed.len() < 40_000 && Zlib::default().decompress(&packed).unwrap() == data);
}

#[test]
fn a_damaged_zlib_header_names_its_field() {
    for (header, words) in
        [([0x78, 0x9D], "byte 1: the check bits"), ([0x88, 0x1C], "exponent is 16")]
    {
        let stream = [&header[..], &Zlib::default().compress(b"text").unwrap()[2..]].concat();
        let error = decode_every_way(&Zlib::default(), &stream).1.unwrap();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_zlib_dictionary_must_be_the_right_one() {
    let packed = Zlib::default().with_dictionary(b"abc").compress(b"abcabc").unwrap();
    let missing =
        Error::MissingDictionary { offset: 0, kind: "preset dictionary", needed: 0x024D_0127 };
    assert_eq!(decode_every_way(&Zlib::default(), &packed).1, Some(missing));
    assert!(matches!(
        Zlib::default().with_dictionary(b"abd").decompress(&packed),
        Err(Error::WrongDictionary { .. })
    ));
}

#[test]
fn the_wrong_decoder_names_the_right_one() {
    fn found(codec: impl Codec, stream: &[u8]) -> Format {
        match decode_every_way(&codec, stream).1 {
            Some(Error::WrongFormat { offset: 0, found, .. }) => found,
            other => panic!("{other:?}"),
        }
    }
    let data = text(999, 4);
    let (raw, zlib, gzip) = (
        Deflate::default().compress(&data).unwrap(),
        Zlib::default().compress(&data).unwrap(),
        Gzip::default().compress(&data).unwrap(),
    );
    assert_eq!(
        [found(Deflate::default(), &zlib), found(Gzip::default(), &zlib)],
        [Format::Zlib; 2]
    );
    assert_eq!(
        [found(Deflate::default(), &gzip), found(Zlib::default(), &gzip)],
        [Format::Gzip; 2]
    );
    assert_eq!(
        found(Gzip::default(), &Huffman::default().compress(&data).unwrap()),
        Format::Huffman
    );
    assert!(found(Zlib::default(), &raw).to_string().contains("raw DEFLATE"));
}

#[test]
fn a_bad_checksum_is_not_called_corruption() {
    fn check(codec: impl Codec, from_end: usize, words: &str) {
        let mut packed = codec.compress(b"good bytes").unwrap();
        let place = packed.len() - from_end;
        packed[place] ^= 1;
        let (delivered, error) = decode_every_way(&codec, &packed);
        assert_eq!(delivered, b"good bytes");
        assert!(
            matches!(error, Some(Error::Checksum { offset, part, .. }) if offset == place as u64 && part.contains(words))
        );
    }
    check(Zlib::default(), 4, "Adler-32");
    check(Gzip::default(), 8, "CRC-32");
    check(Gzip::default(), 4, "length");
}

#[test]
fn what_may_follow_a_gzip_member() {
    let codec = Gzip::default();
    let members = [&b"one"[..], b"", b"two"].map(|data| codec.compress(data).unwrap()).concat();
    let with = |codec: &Gzip, tail: &[u8]| {
        let (delivered, error) = decode_every_way(codec, &[&members, tail].concat());
        assert_eq!(delivered, b"onetwo");
        error
    };
    assert_eq!(
        [with(&codec, &[]), with(&codec, &[0]), with(&codec, &[0; 70_000])],
        [None, None, None]
    );
    for tail in [&b"x"[..], b"\0\0x", b"\x1Fx"] {
        assert!(
            matches!(with(&codec, tail), Some(Error::TrailingData { offset, .. }) if offset == members.len() as u64)
        );
        assert_eq!(with(&codec.clone().lenient(), tail), None);
    }
    assert!(matches!(with(&codec.lenient(), b"\x1F\x8B"), Some(Error::Truncated { .. })));
}

#[test]
fn gzip_header_fields_survive_any_split_and_are_checked() {
    let packed = Gzip::default().with_header(full_header()).unwrap().compress(b"data").unwrap();
    let mut decoder = Gzip::default().decoder(Trickle::new(&packed[..], 1));
    assert_eq!(decoder.header().unwrap(), &full_header());
    assert_eq!(drain(decoder), (b"data".to_vec(), None));

    let changed = |place: usize, byte: u8| {
        decode_every_way(
            &Gzip::default(),
            &[&packed[..place], &[byte], &packed[place + 1..]].concat(),
        )
        .1
    };
    assert!(matches!(changed(19, b'x'), Some(Error::Checksum { part: "gzip header", .. })));
    assert!(matches!(changed(2, 7), Some(Error::Unsupported { offset: 2, value: 7, .. })));
    assert!(matches!(changed(3, 0x20), Some(Error::Unsupported { offset: 3, .. })));
    assert!((0..packed.len()).all(|len| matches!(
        Gzip::default().decompress(&packed[..len]),
        Err(Error::Truncated { .. })
    )));
}

#[test]
fn gzip_header_fields_have_limits() {
    let named = |name: Vec<u8>| {
        let mut header = GzipHeader::new();
        header.name = Some(name);
        Gzip::default().with_header(header)
    };
    assert!(named(vec![1; 65_536]).is_err() && named(b"a\0b".to_vec()).is_err());
    let mut packed = named(vec![1; 65_535]).unwrap().compress(b"").unwrap();
    assert_eq!(decode_every_way(&Gzip::default(), &packed), (vec![], None));
    packed.insert(10, 1);
    assert!(matches!(
        decode_every_way(&Gzip::default(), &packed).1,
        Some(Error::Corrupt { offset: 10, .. })
    ));
}
