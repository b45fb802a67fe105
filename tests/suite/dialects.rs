//! The LZW of GIF, TIFF, PDF and `.Z`: the contract, each quirk of real files, and `weezl`.

use crate::contract::{Subject, contract};
use crate::support::data::{any_input, letters, noise, text};
use crate::support::{decode_every_way, seeded};
use huffziv::bits::{BitOrder, BitReader, BitWriter, Lsb, Msb};
use huffziv::{Codec, Corruption, Error, Format, GifLzw, PdfLzw, TiffLzw, UnixCompress};
use proptest::prelude::*;

fn bare<C: Codec + Copy>(codec: C) -> Subject<C> {
    Subject { codec, delimited: Some(codec), syncs: false, checksummed: false }
}

fn gif(min_code_size: u8) -> GifLzw {
    GifLzw::new(min_code_size).unwrap()
}

contract! {
    gif_data: bare(gif(8));
    tiff: bare(TiffLzw::default());
    pdf: bare(PdfLzw::default().with_early_change(false));
    unix: Subject { delimited: None, ..bare(UnixCompress::default()) };
    unix_narrow: Subject { delimited: None, ..bare(UnixCompress::default().with_max_bits(10).unwrap()) };
}

const CLEAR: u32 = 256;
const END: u32 = 257;
const A: u32 = b'a' as u32;

/// Packs runs of codes, each run at one width.
fn pack<O: BitOrder>(runs: &[(u32, &[u32])]) -> Vec<u8> {
    let mut writer = BitWriter::<O, _>::new();
    for &(width, codes) in runs {
        codes.iter().for_each(|&code| writer.write_bits(code.into(), width).unwrap());
    }
    writer.into_bytes()
}

fn unix(flags: u8, runs: &[(u32, &[u32])]) -> Vec<u8> {
    [&[0x1F, 0x9D, flags][..], &pack::<Lsb>(runs)].concat()
}

fn assert_gives(codec: impl Codec, stream: &[u8], data: &[u8]) {
    let (delivered, error) = decode_every_way(&codec, stream);
    assert_eq!(error, None);
    assert!(delivered == data);
}

#[test]
fn clear_codes_may_be_missing_or_repeated() {
    for codes in [&[A, A, END][..], &[CLEAR, CLEAR, A, CLEAR, CLEAR, A, CLEAR, END]] {
        assert_gives(gif(8), &pack::<Lsb>(&[(9, codes)]), b"aa");
        assert_gives(TiffLzw::default(), &pack::<Msb>(&[(9, codes)]), b"aa");
    }
    assert_eq!(gif(8).compress(b"a").unwrap(), pack::<Lsb>(&[(9, &[CLEAR, A, END])]));
    assert_gives(gif(8), &pack::<Lsb>(&[(9, &[CLEAR; 100_000]), (9, &[A, END])]), b"a");
}

#[test]
fn a_code_may_define_itself() {
    assert_gives(gif(8), &pack::<Lsb>(&[(9, &[A, A + 1, 258, 260, END])]), b"abababa");
}

#[test]
fn a_full_table_freezes_at_twelve_bits() {
    for early in [0, 1] {
        let runs = [
            (9, &[A; 255][early..]),
            (10, &[A; 512]),
            (11, &[A; 1024]),
            (12, &[A; 3000]),
            (12, &[4095, CLEAR]),
            (9, &[A + 1, END]),
        ];
        let data = [vec![b'a'; 255 - early + 512 + 1024 + 3000 + 2], vec![b'b']].concat();
        assert_gives(PdfLzw::default().with_early_change(early == 1), &pack::<Msb>(&runs), &data);
        if early == 0 {
            assert_gives(gif(8), &pack::<Lsb>(&runs), &data);
        } else {
            assert_gives(TiffLzw::default(), &pack::<Msb>(&runs), &data);
        }
    }
}

#[test]
fn tiff_is_cleared_before_code_4094() {
    let packed = TiffLzw::default().compress(&noise(9_000, 1)).unwrap();
    let mut reader = BitReader::<Msb, _>::new(&packed);
    reader.skip_bits(9 * 255 + 10 * 512 + 11 * 1024).unwrap();
    let wide_codes = (0..).take_while(|_| reader.read_bits(12).unwrap() != CLEAR.into()).count();
    assert_eq!(258 + 254 + 512 + 1024 + wide_codes, 4094);
}

#[test]
fn the_end_code_widens_after_the_last_data_code() {
    // With a code size of 2, the third code fills the three-bit codes.
    assert_eq!(gif(2).compress(&[0, 1, 2]).unwrap(), pack::<Lsb>(&[(3, &[4, 0, 1, 2]), (4, &[5])]));
    let data: Vec<u8> = (0..254).collect();
    let codes: Vec<u32> = (0..254).collect();
    assert_eq!(
        TiffLzw::default().compress(&data).unwrap(),
        pack::<Msb>(&[(9, &[CLEAR]), (9, &codes), (10, &[END])])
    );
}

#[test]
fn a_missing_end_code_needs_lenience() {
    let stream = pack::<Msb>(&[(9, &[CLEAR, A, 258])]);
    let (delivered, error) = decode_every_way(&TiffLzw::default(), &stream);
    assert_eq!(delivered, b"aaa");
    assert!(
        matches!(error, Some(Error::Truncated { offset: 4, place }) if place.contains(".lenient()"))
    );
    assert_gives(TiffLzw::default().lenient(), &stream, b"aaa");
    assert!(TiffLzw::default().lenient().decompress(&[]).is_err());
}

#[test]
fn an_expected_length_stops_before_the_next_code() {
    let stream = pack::<Lsb>(&[(9, &[CLEAR, A, 258, 500])]);
    for len in 0..=3 {
        assert_gives(gif(8).with_expected_len(len), &stream, &b"aaa"[..len as usize]);
    }
    let short = gif(8).compress(b"aaa").unwrap();
    let (delivered, error) = decode_every_way(&gif(8).with_expected_len(4), &short);
    assert_eq!(delivered, b"aaa");
    assert!(matches!(
        error,
        Some(Error::Corrupt {
            cause: Corruption::LengthMismatch { declared: 4, actual: 3, .. },
            ..
        })
    ));
    assert!(matches!(
        gif(8).lenient().with_expected_len(4).decompress(&short[..4]),
        Err(Error::Truncated { .. })
    ));
}

#[test]
fn old_style_tiff_is_detected() {
    let data = text(30_000, 2);
    assert_gives(TiffLzw::default(), &gif(8).compress(&data).unwrap(), &data);
}

#[test]
fn gif_code_sizes_have_their_limits() {
    assert!(GifLzw::new(0).is_err() && GifLzw::new(12).is_err());
    assert_gives(gif(1), &pack::<Lsb>(&[(2, &[2, 1]), (3, &[0, 4, 3])]), &[1, 0, 1, 0]);
    assert_gives(gif(11), &pack::<Lsb>(&[(12, &[2048, 255, 2050, 2049])]), &[255; 3]);
    for size in [1, 9] {
        assert!(matches!(gif(size).compress(&[0]), Err(Error::BadSetting { min: 2, max: 8, .. })));
    }
    assert!(matches!(gif(3).compress(&[7, 7, 8]), Err(Error::NoCode { offset: 2, symbol: 8, .. })));
    let (delivered, error) =
        decode_every_way(&gif(9), &pack::<Lsb>(&[(10, &[512, 5, 6, 256, 513])]));
    assert_eq!(delivered, [5, 6]);
    assert!(matches!(
        error,
        Some(Error::Corrupt { offset: 3, cause: Corruption::OutOfRange { value: 256, .. } })
    ));
}

#[test]
fn an_undefined_code_comes_after_the_good_bytes() {
    for (codes, good, code, defined) in
        [(&[CLEAR, A, A, 260][..], 2, 260, 260), (&[CLEAR, A, CLEAR, 258], 1, 258, 258)]
    {
        let error =
            Error::Corrupt { offset: 3, cause: Corruption::UndefinedCode { code, defined } };
        assert_eq!(
            decode_every_way(&gif(8), &pack::<Lsb>(&[(9, codes)])),
            (vec![b'a'; good], Some(error))
        );
    }
}

#[test]
fn unix_groups_are_padded() {
    let after_clear = unix(0x90, &[(9, &[A, A, CLEAR]), (9, &[511; 5]), (9, &[A + 1, 257])]);
    assert_gives(UnixCompress::default(), &after_clear, b"aabbb");
    // With no clear code, 257 codes have nine bits, and 256 is a phrase.
    let non_block = unix(0x10, &[(9, &[A; 257]), (9, &[511; 7]), (10, &[256])]);
    assert_gives(UnixCompress::default(), &non_block, &[b'a'; 259]);
}

#[test]
fn unix_nine_bit_files_grow_to_ten() {
    assert_gives(
        UnixCompress::default(),
        &unix(0x89, &[(9, &[A; 256]), (10, &[511, A])]),
        &[b'a'; 259],
    );
    assert!(
        UnixCompress::default().with_max_bits(9).is_err()
            && UnixCompress::default().with_max_bits(17).is_err()
    );
}

#[test]
fn unix_headers_are_checked() {
    let codec = UnixCompress::default();
    assert_eq!(codec.compress(b"").unwrap(), [0x1F, 0x9D, 0x90]);
    let error = |stream: &[u8]| decode_every_way(&codec, stream).1.unwrap();
    assert!(matches!(
        error(&[0x1F, 0x9D, 0x91]),
        Error::Corrupt { offset: 2, cause: Corruption::OutOfRange { value: 17, .. } }
    ));
    assert!(matches!(error(&[0x1F, 0x9D, 0xB0]), Error::Unsupported { offset: 2, .. }));
    assert!(matches!(error(&[0x1F, 0x8B, 8]), Error::WrongFormat { found: Format::Gzip, .. }));
    assert!(matches!(error(&[0x1F, 0x9D]), Error::Truncated { offset: 2, .. }));
    assert!(matches!(error(&[0x1F, 0x9D, 0x90, 0x61]), Error::Truncated { offset: 4, .. }));
}

#[test]
fn a_dictionary_that_spans_too_much_text_still_decodes() {
    // The decoder changes method part-way, fills the dictionary, meets a clear code, and goes on.
    let data = [
        b"abc".repeat(3_000_000),
        text(400_000, 3),
        b"abc".repeat(9_000),
        noise(200_000, 3),
        text(9_000, 4),
    ]
    .concat();
    let codec = UnixCompress::default();
    assert!(codec.decompress(&codec.compress(&data).unwrap()).unwrap() == data);

    let pixels = [vec![1; 8_300_000], letters(50_000, 4, 1)].concat();
    let pixels: Vec<u8> = pixels.iter().map(|pixel| pixel % 4).collect();
    assert!(gif(2).decompress(&gif(2).compress(&pixels).unwrap()).unwrap() == pixels);
}

#[test]
fn weezl_reads_ours_and_we_read_weezls() {
    use weezl::{BitOrder, decode::Decoder, encode::Encoder};
    fn exchange(ours: impl Codec, mut encoder: Encoder, mut decoder: Decoder, data: &[u8]) {
        assert!(decoder.decode(&ours.compress(data).unwrap()).unwrap() == data);
        assert!(ours.decompress(&encoder.encode(data).unwrap()).unwrap() == data);
    }
    let near_a_boundary = (240..270usize).prop_map(|len| letters(len, 256, 5));
    proptest!(seeded(100), |(data in prop_oneof![any_input(), near_a_boundary].no_shrink(), size in 2..=8u8)| {
        let pixels: Vec<u8> = data.iter().map(|byte| byte & (0xFF >> (8 - size))).collect();
        exchange(gif(size), Encoder::new(BitOrder::Lsb, size), Decoder::new(BitOrder::Lsb, size), &pixels);
        exchange(TiffLzw::default(), Encoder::with_tiff_size_switch(BitOrder::Msb, 8), Decoder::with_tiff_size_switch(BitOrder::Msb, 8), &data);
        exchange(PdfLzw::default().with_early_change(false), Encoder::new(BitOrder::Msb, 8), Decoder::new(BitOrder::Msb, 8), &data);
    });
}
