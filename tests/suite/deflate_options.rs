//! The window, raw dictionaries, full flushes and unchecked reading.

use crate::levels::any_level;
use crate::support::data::{any_input, noise, text};
use crate::support::io::Probe;
use crate::support::{decode_every_way, seeded};
use huffziv::{Codec, Compress, Deflate, Error, Flush, Gzip, Level, Status, Zlib};
use proptest::prelude::*;
use std::io::Write;

#[test]
fn no_match_reaches_past_the_window() {
    for log in 8..=15 {
        for level in [Level::FAST, Level::new(2).unwrap(), Level::DEFAULT, Level::ULTRA] {
            let codec = Zlib::new(level).with_window((1 << log) + usize::from(log < 15)).unwrap();
            let size = |period: usize| codec.compress(&noise(period, 1).repeat(5)).unwrap().len();
            // Only matches shorten noise by much.
            assert!(size((1 << log) + 1) > 4 << log, "{log} bits, level {level}");
            assert!(size(1 << (log - 1)) < 3 << (log - 1), "{log} bits, level {level}");
            assert_eq!(codec.compress(b"").unwrap()[0], (log - 8) << 4 | 8);
        }
    }
    assert!([255, 32_769].into_iter().all(|bytes| Gzip::default().with_window(bytes).is_err()));
}

#[test]
fn every_window_and_dictionary_round_trips() {
    let dictionary = text(40_000, 1);
    proptest!(seeded(60), |(data in any_input().no_shrink(), level in any_level(), window in 256..=32_768usize, len in 0..40_000usize)| {
        let codec = Deflate::new(level).with_window(window).unwrap().with_dictionary(&dictionary[..len]);
        let reader = Deflate::default().with_dictionary(&dictionary[..len]);
        prop_assert!(reader.decompress(&codec.compress(&data).unwrap()).unwrap() == data);
    });
}

#[test]
fn a_raw_dictionary_is_the_one_of_zlib() {
    let dictionary = noise(5_000, 2);
    let (message, codec) =
        (&dictionary[1_000..1_200], Deflate::default().with_dictionary(&dictionary));
    let packed = codec.compress(message).unwrap();
    let wrapped = Zlib::default().with_dictionary(&dictionary).compress(message).unwrap();
    assert!(packed.len() < 10 && packed == wrapped[6..wrapped.len() - 4]);
    assert_eq!(decode_every_way(&codec, &packed), (message.to_vec(), None));
    assert!(matches!(Deflate::default().decompress(&packed), Err(Error::Corrupt { .. })));
}

#[test]
fn decoding_can_start_after_any_full_flush() {
    let pieces = [text(3_000, 3), vec![], text(3_000, 3), text(300_000, 3), text(1, 3)];
    for level in [Level::STORED, Level::FAST, Level::DEFAULT, Level::ULTRA] {
        let (mut encoder, mut starts) = (Gzip::new(level).encoder(Vec::new()), Vec::new());
        for piece in &pieces {
            encoder.full_flush().unwrap();
            starts.push(encoder.total_out() as usize);
            encoder.write_all(piece).unwrap();
        }
        let packed = encoder.finish().unwrap();
        assert!(Gzip::default().decompress(&packed).unwrap() == pieces.concat());
        for (index, start) in starts.into_iter().enumerate() {
            assert!(
                Deflate::default().decompress(&packed[start..]).unwrap()
                    == pieces[index..].concat()
            );
        }
    }
}

#[test]
fn a_machine_forgets_only_once_its_full_flush_is_complete() {
    let (data, mut machine, mut packed) =
        (text(5_000, 4), Deflate::default().compressor(), Vec::new());
    let (mut rest, mut status) = (&data[..], Status::NeedsOutput);
    while status == Status::NeedsOutput {
        let mut room = [0; 50];
        let progress = machine.full_flush(rest, &mut room).unwrap();
        packed.extend(&room[..progress.produced]);
        (rest, status) = (&rest[progress.consumed..], progress.status);
    }
    let start = packed.len();
    machine.compress_to_vec(&data, &mut packed, Flush::Finish).unwrap();
    assert!(Deflate::default().decompress(&packed).unwrap() == data.repeat(2));
    assert!(Deflate::default().decompress(&packed[start..]).unwrap() == data);
}

#[test]
fn a_machine_refuses_a_full_flush_once_its_stream_has_ended() {
    let data = text(200, 4);
    let expected = Gzip::default().compress(&data).unwrap();
    // The end is delivered whole, or up to the trailer, or up to the middle of the last block.
    for room in [expected.len(), expected.len() - 3, expected.len() - 20] {
        let (mut machine, mut packed) = (Gzip::default().compressor(), vec![0; room]);
        assert_eq!(machine.compress(&data, &mut packed, Flush::Finish).unwrap().produced, room);
        for input in [&b""[..], b"more"] {
            assert_eq!(machine.full_flush(input, &mut [0; 99]), Err(Error::Finished));
        }
        machine.compress_to_vec(&[], &mut packed, Flush::Finish).unwrap();
        assert_eq!(packed, expected);
        machine.reset();
        assert_eq!(machine.full_flush(b"new", &mut [0; 99]).unwrap().status, Status::NeedsInput);
    }
}

#[test]
fn an_encoder_refuses_a_full_flush_once_finishing_has_begun() {
    for is_broken in [false, true] {
        let probe = Probe::default();
        let mut encoder = Zlib::default().encoder(probe.clone());
        encoder.write_all(b"the end").unwrap();
        probe.0.borrow_mut().broken = is_broken;
        assert_eq!(encoder.try_finish().is_err(), is_broken);
        probe.0.borrow_mut().broken = false;
        assert_eq!(Error::from_io(&encoder.full_flush().unwrap_err()), Some(&Error::Finished));
        encoder.finish().unwrap();
        assert_eq!(probe.bytes(), Zlib::default().compress(b"the end").unwrap());
    }
}

#[test]
fn an_ignored_checksum_must_still_be_there() {
    fn check(strict: impl Codec, lax: impl Codec, trailer_len: usize) {
        let data = text(2_000, 5);
        let good = strict.compress(&data).unwrap();
        assert_eq!(lax.compress(&data).unwrap(), good);
        for place in good.len() - trailer_len..good.len() {
            let mut bad = good.clone();
            bad[place] ^= 1;
            assert!(matches!(strict.decompress(&bad), Err(Error::Checksum { .. })));
            assert_eq!(decode_every_way(&lax, &bad), (data.clone(), None));
            let (delivered, error) = decode_every_way(&lax, &good[..place]);
            assert!(delivered == data && matches!(error, Some(Error::Truncated { .. })));
        }
    }
    check(Zlib::default(), Zlib::default().ignore_checksum(), 4);
    check(Gzip::default(), Gzip::default().ignore_checksum(), 8);
}

#[test]
fn a_lenient_gzip_takes_and_ignores_what_is_written_after_it() {
    let mut decoder = Gzip::default().lenient().write_decoder(Vec::new());
    decoder.write_all(&Gzip::default().compress(b"data").unwrap()).unwrap();
    assert!(decoder.header().is_some());
    decoder.write_all(b"and then a signature").unwrap();
    assert_eq!(decoder.finish().unwrap(), b"data");
}

#[test]
fn settings_compare() {
    assert_eq!(Deflate::default(), Deflate::new(Level::DEFAULT).with_window(32_768).unwrap());
    assert_ne!(Zlib::default(), Zlib::default().with_dictionary(b"words"));
    assert_eq!("gzip:6".parse(), Ok(huffziv::AnyCodec::from(Gzip::default())));
}
