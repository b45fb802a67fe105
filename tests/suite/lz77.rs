//! The `Lz77` codec and its building blocks.

use crate::contract::{Subject, contract};
use crate::frame::{check_native, with_header_byte};
use crate::support::data::{any_input, noise, text};
use crate::support::{decode_every_way, seeded};
use huffziv::lz77::{Match, Matcher, Token, Tokenizer, detokenize};
use huffziv::{Codec, Corruption, Error, Level, Lz77};
use proptest::prelude::*;
use std::io::{Read, Write};

contract! {
    fast: Subject::checked(Lz77::new(Level::FAST), Lz77::single_frame);
    lazy: Subject::checked(Lz77::default(), Lz77::single_frame);
    with_dictionary: Subject::checked(Lz77::default().with_dictionary(&text(9_000, 7)), Lz77::single_frame);
}

pub fn any_level() -> impl Strategy<Value = Level> {
    (1..=9u32).prop_map(|level| Level::new(level).unwrap())
}

#[test]
fn frames_are_sound() {
    check_native(&Lz77::default());
    check_native(&Lz77::default().with_dictionary(&text(500, 7)));
}

#[test]
fn a_default_reader_reads_every_level_and_window() {
    proptest!(seeded(150), |(data in any_input().no_shrink(), level in any_level(), window_log in 8..=26u32)| {
        let packed = Lz77::new(level).with_window(1 << window_log).unwrap().compress(&data).unwrap();
        prop_assert!(Lz77::default().decompress(&packed).unwrap() == data);
    });
}

#[test]
fn higher_levels_are_smaller() {
    let data = text(1 << 20, 1);
    let sizes: Vec<usize> = (1..=9)
        .map(|level| Lz77::new(Level::new(level).unwrap()).compress(&data).unwrap().len())
        .collect();
    assert!(sizes.is_sorted_by(|a, b| a > b), "{sizes:?}");
}

#[test]
fn the_window_decides_how_far_matches_reach() {
    let data = noise(1_500_000, 2).repeat(2);
    for level in [Level::new(2).unwrap(), Level::DEFAULT] {
        let size =
            |window| Lz77::new(level).with_window(window).unwrap().compress(&data).unwrap().len();
        assert!(size(1 << 20) > data.len());
        assert!(size(1 << 21) < data.len() * 6 / 10);
    }
    assert!(
        Lz77::default().with_window(255).is_err()
            && Lz77::default().with_window((1 << 26) + 1).is_err()
    );
    let huge = with_header_byte(&Lz77::default().compress(b"x").unwrap(), 7, 27);
    assert!(matches!(Lz77::default().decompress(&huge), Err(Error::Unsupported { value: 27, .. })));
}

#[test]
fn a_reader_keeps_the_whole_window_whatever_the_size_of_its_reads() {
    for window in [256, 1 << 16, 1 << 18] {
        // Every match is as far back as can be, through several slides and into a second segment.
        let period = noise(window - 1, 8);
        let data: Vec<u8> = period.iter().copied().cycle().take(2_500_000).collect();
        let codec = Lz77::default().with_window(window).unwrap().with_dictionary(&period);
        let packed = codec.compress(&data).unwrap();
        assert!(packed.len() < data.len() / 20, "window {window}: {}", packed.len());
        for read_len in [5_000, 1 << 16, 200_000, 700_000] {
            let (mut decoder, mut seen) = (codec.decoder(&packed[..]), vec![0; data.len()]);
            seen.chunks_mut(read_len).for_each(|piece| decoder.read_exact(piece).unwrap());
            assert!(seen == data, "window {window}, reads of {read_len}");
        }
    }
}

#[test]
fn a_long_match_can_be_the_source_of_the_next() {
    let data = noise(50_000, 9).repeat(30);
    for level in [Level::FAST, Level::DEFAULT, Level::BEST] {
        let size = Lz77::new(level).with_window(1 << 16).unwrap().compress(&data).unwrap().len();
        assert!(size < 3 * 50_000, "level {level}: {size}");
    }
}

#[test]
fn matches_reach_across_flushes() {
    for level in [Level::FAST, Level::DEFAULT] {
        let message = noise(200, 3);
        let mut encoder = Lz77::new(level).encoder(Vec::new());
        (0..100).for_each(|_| encoder.write_all(&message).and_then(|()| encoder.flush()).unwrap());
        let packed = encoder.finish().unwrap();
        assert!(packed.len() < 200 + 100 * 20, "{}", packed.len());
        assert_eq!(Lz77::default().decompress(&packed).unwrap(), message.repeat(100));
    }
}

#[test]
fn every_short_period_shrinks_and_comes_back() {
    for period in 1..=80 {
        let data: Vec<u8> =
            noise(period, 4).into_iter().cycle().take(5_000).chain([1, 2, 3]).collect();
        let packed = Lz77::default().compress(&data).unwrap();
        assert!(packed.len() < period + 45);
        assert_eq!(Lz77::default().decompress(&packed).unwrap(), data);
    }
}

#[test]
fn a_dictionary_helps_and_must_be_the_right_one() {
    let dictionary = noise(5_000, 5);
    let message = &dictionary[1_000..1_300];
    for level in [Level::FAST, Level::BEST] {
        let packed = Lz77::new(level).with_dictionary(&dictionary).compress(message).unwrap();
        assert!(packed.len() < 40);
        let reader = Lz77::default().with_window(256).unwrap().with_dictionary(&dictionary);
        assert_eq!(reader.decompress(&packed).unwrap(), message);
        assert!(matches!(
            decode_every_way(&Lz77::default(), &packed).1,
            Some(Error::MissingDictionary { .. })
        ));
        let wrong = Lz77::default().with_dictionary(&dictionary[1..]);
        assert!(matches!(decode_every_way(&wrong, &packed).1, Some(Error::WrongDictionary { .. })));
    }
}

#[test]
fn tokens_keep_their_limits_and_give_the_data_back() {
    proptest!(seeded(60), |(data in any_input().no_shrink(), level in any_level(), window in 256..70_000usize, max_length in 4..300usize)| {
        let tokenizer = Tokenizer::new(level).with_window(window).unwrap().with_max_length(max_length).unwrap();
        let tokens: Vec<Token> = tokenizer.tokens(&data).collect();
        for token in &tokens {
            if let Token::Match(found) = token {
                prop_assert!(found.distance < window && (4..=max_length).contains(&found.length));
            }
        }
        prop_assert!(detokenize(tokens).unwrap() == data);
    });
}

#[test]
fn a_lazy_parse_gives_up_a_byte_for_a_longer_match() {
    let data = b"abcd-bcdefgh+abcdefgh";
    let lengths = |level| -> Vec<usize> {
        Tokenizer::new(level)
            .tokens(data)
            .filter_map(
                |token| if let Token::Match(found) = token { Some(found.length) } else { None },
            )
            .collect()
    };
    assert_eq!((lengths(Level::FAST), lengths(Level::DEFAULT)), (vec![4, 4], vec![7]));
}

#[test]
fn every_level_finds_matches_under_the_lowest_limits() {
    let data = crate::support::data::text(40_000, 1);
    for (number, max_length) in (1..=9).flat_map(|number| [(number, 4), (number, 5)]) {
        let tokenizer =
            Tokenizer::new(Level::new(number).unwrap()).with_max_length(max_length).unwrap();
        let matches =
            tokenizer.tokens(&data).filter(|token| matches!(token, Token::Match(_))).count();
        assert!(matches > data.len() / 20, "level {number}, up to {max_length}: {matches}");
    }
}

#[test]
fn bad_tokens_are_refused() {
    let after_one = |distance, length| {
        detokenize([Token::Literal(0), Token::Match(Match { distance, length })])
    };
    for distance in [0, 2] {
        let cause = Corruption::BadDistance { distance: distance as u64, available: 1 };
        assert_eq!(after_one(distance, 4), Err(Error::Corrupt { offset: 1, cause }));
    }
    assert!(matches!(after_one(1, usize::MAX), Err(Error::OutOfMemory { .. })));
}

#[test]
fn the_matcher_agrees_with_a_search_of_the_whole_window() {
    let data = [text(2_000, 6), vec![0; 50]].concat();
    let mut matcher = Matcher::new(&data, 256).unwrap().with_depth(u32::MAX);
    for position in (0..=data.len()).chain([700, 3, 1_500]) {
        let candidates = (1..=position.min(255)).rev().map(|distance| {
            let length = data[position..]
                .iter()
                .zip(&data[position - distance..])
                .take_while(|(a, b)| a == b)
                .count();
            Match { distance, length }
        });
        let best = candidates
            .max_by_key(|found| found.length)
            .filter(|found| found.length >= Matcher::MIN_LENGTH);
        assert_eq!(matcher.longest_at(position), best, "at {position}");
    }
}

#[test]
fn a_flood_of_tiny_frames_does_not_copy_the_dictionary_for_each() {
    let dictionary = text(8 << 20, 1);
    let message = &dictionary[dictionary.len() - 100..];
    let plain = Lz77::new(Level::FAST);
    let [wide, narrow] = [8 << 20, 256]
        .map(|window| plain.clone().with_window(window).unwrap().with_dictionary(&dictionary));
    let frames = [&narrow, &wide, &plain].map(|codec| codec.compress(message).unwrap()).concat();
    // With a copy each, that would be 400 GB.
    assert!(wide.decompress(&frames.repeat(50_000)).unwrap() == message.repeat(150_000));
}

#[test]
fn the_dictionary_outlasts_a_history_that_slides() {
    let dictionary = noise(4_096, 1);
    let codec = Lz77::default().with_window(4_096).unwrap().with_dictionary(&dictionary);
    let data = [&dictionary[9..], &text(600_000, 2)].concat();
    let packed = codec.compress(&data).unwrap().repeat(2);
    assert!(decode_every_way(&codec, &packed) == (data.repeat(2), None));
}
