//! The `LzHuff` codec.

use crate::contract::{Subject, contract};
use crate::frame::check_native;
use crate::levels::any_level;
use crate::support::data::{any_input, mixed, noise, text};
use crate::support::{decode_every_way, seeded};
use huffziv::{Codec, Error, Level, LzHuff, LzHuffReader, LzHuffWriter};
use proptest::prelude::*;
use std::io::{Read, Write};

contract! {
    fast: Subject::checked(LzHuff::new(Level::FAST), LzHuff::single_frame);
    lazy: Subject::checked(LzHuff::default(), LzHuff::single_frame);
    with_dictionary: Subject::checked(LzHuff::new(Level::new(3).unwrap()).with_dictionary(&text(9_000, 7)), LzHuff::single_frame);
}

#[test]
fn the_example_of_the_format_decodes() {
    let payload = b"\x38\x73\x68\x5E\x10\x6B\x81\x8D\x30\xE6\x97\xFD\xBE\xB0\x01";
    let message = [&b"\x85\x04"[..], payload].concat();
    assert_eq!(
        LzHuff::default().bare().decompress(&message).unwrap(),
        b"to be or not to be or not to be!"
    );
}

#[test]
fn frames_are_sound() {
    check_native(&LzHuff::default());
    check_native(&LzHuff::default().with_dictionary(&text(500, 7)));
}

#[test]
fn a_default_reader_reads_every_level_and_window() {
    proptest!(seeded(150), |(data in any_input().no_shrink(), level in any_level(), window_log in 8..=26u32)| {
        let packed = LzHuff::new(level).with_window(1 << window_log).unwrap().compress(&data).unwrap();
        prop_assert!(LzHuff::default().decompress(&packed).unwrap() == data);
    });
}

#[test]
fn the_window_decides_how_far_matches_reach() {
    let data = noise(1_500_000, 2).repeat(2);
    for level in [3, 6, 9].map(|number| Level::new(number).unwrap()) {
        let size =
            |window| LzHuff::new(level).with_window(window).unwrap().compress(&data).unwrap().len();
        assert!(size(1 << 20) > data.len());
        assert!(size(1 << 21) < data.len() * 6 / 10, "level {level}");
    }
    assert!(LzHuff::default().with_window(255).is_err());
}

#[test]
fn a_reader_keeps_the_whole_window_whatever_the_size_of_its_reads() {
    for window in [256, 1 << 18] {
        let period = noise(window - 1, 8);
        let data: Vec<u8> = period.iter().copied().cycle().take(2_500_000).collect();
        let codec = LzHuff::default().with_window(window).unwrap().with_dictionary(&period);
        let packed = codec.compress(&data).unwrap();
        assert!(packed.len() < 1_000, "window {window}: {}", packed.len());
        for read_len in [5_000, 200_000, 700_000] {
            let (mut decoder, mut seen) = (codec.decoder(&packed[..]), vec![0; data.len()]);
            seen.chunks_mut(read_len).for_each(|piece| decoder.read_exact(piece).unwrap());
            assert!(seen == data, "window {window}, reads of {read_len}");
        }
    }
}

#[test]
fn matches_reach_across_flushes() {
    let (message, mut writer) = (noise(200, 3), LzHuffWriter::new(Vec::new()));
    (0..100).for_each(|_| writer.write_all(&message).and_then(|()| writer.flush()).unwrap());
    let packed = writer.finish().unwrap();
    assert!(packed.len() < 200 + 100 * 20, "{}", packed.len());
    let mut data = Vec::new();
    LzHuffReader::new(&packed[..]).read_to_end(&mut data).unwrap();
    assert_eq!(data, message.repeat(100));
}

/// A block that is stored in the end may have got as far as choosing codes, which no reader then has.
#[test]
fn codes_stay_in_step_across_stored_blocks() {
    proptest!(seeded(40), |(lens in proptest::collection::vec((1..3_000usize, 0..4u64), 1..30), level in any_level())| {
        let (mut encoder, mut data) = (LzHuff::new(level).encoder(Vec::new()), Vec::new());
        for (seed, (len, kind)) in (0..).zip(lens) {
            let piece = match kind {
                0 => text(len, seed),
                1 => mixed(len, seed),
                _ => crate::support::data::letters(len, 150 + 30 * kind as usize, seed),
            };
            encoder.write_all(&piece).and_then(|()| encoder.flush()).unwrap();
            data.extend(piece);
        }
        prop_assert!(LzHuff::default().decompress(&encoder.finish().unwrap()).unwrap() == data);
    });
}

#[test]
fn rising_numbers_are_coded_as_differences() {
    let ids = (0..50_000u32).flat_map(|index| (3 * index + index % 3).to_le_bytes());
    let ids: Vec<u8> = ids.chain([1, 2, 3]).collect();
    for level in [Level::FAST, Level::DEFAULT] {
        let packed = LzHuff::new(level).compress(&ids).unwrap();
        assert!(
            packed.len() < ids.len() / 4 && LzHuff::default().decompress(&packed).unwrap() == ids
        );
    }
}

#[test]
fn a_dictionary_helps_and_must_be_the_right_one() {
    let dictionary = noise(5_000, 5);
    let message = &dictionary[1_000..1_300];
    for level in [Level::FAST, Level::BEST, Level::ULTRA] {
        let packed = LzHuff::new(level).with_dictionary(&dictionary).compress(message).unwrap();
        assert!(packed.len() < 40);
        let reader = LzHuff::default().with_window(256).unwrap().with_dictionary(&dictionary);
        assert_eq!(reader.decompress(&packed).unwrap(), message);
        let error = |codec: LzHuff| decode_every_way(&codec, &packed).1;
        assert!(matches!(error(LzHuff::default()), Some(Error::MissingDictionary { .. })));
        let wrong = LzHuff::default().with_dictionary(&dictionary[1..]);
        assert!(matches!(error(wrong), Some(Error::WrongDictionary { .. })));
    }
}
