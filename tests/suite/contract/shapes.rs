//! The contract of `ReadEncoder`, `WriteDecoder` and `BufDecoder`.

use super::Subject;
use super::reading::varied_stream;
use crate::support::data::{mixed, noise, text};
use crate::support::drain;
use crate::support::io::{Flaky, Probe, Untouchable, retry};
use huffziv::{Codec, Error};
use std::io::{self, BufReader, ErrorKind, Read, Write};

pub fn every_shape_gives_the_same_bytes_through_failures(
    Subject { codec, .. }: &Subject<impl Codec>,
) {
    let mut encoder = codec.read_encoder(Flaky::new(&[][..], 0));
    for (seed, len) in (0..).zip([300_000, 0, 1, 5_000]) {
        let data: &[u8] = mixed(len, seed).leak();
        let mut packed = Vec::new();
        encoder.reset(Flaky::new(data, seed));
        retry(|| encoder.read_to_end(&mut packed));
        assert!(packed == codec.compress(data).unwrap());
        assert_eq!((encoder.total_in(), encoder.total_out()), (len as u64, packed.len() as u64));

        let (mut decoder, mut rest) =
            (codec.write_decoder(Flaky::new(Vec::new(), seed)), &packed[..]);
        while !rest.is_empty() {
            let taken = retry(|| decoder.write(&rest[..rest.len().min(9_999)]));
            assert!(taken > 0);
            rest = &rest[taken..];
        }
        retry(|| decoder.try_finish());
        assert_eq!((decoder.total_in(), decoder.total_out()), (packed.len() as u64, len as u64));
        assert!(decoder.abort().inner == data);

        let mut decoder = codec.buf_decoder(BufReader::new(Flaky::new(&packed[..], seed)));
        let mut unpacked = Vec::new();
        retry(|| decoder.read_to_end(&mut unpacked));
        assert!(unpacked == data);
    }
}

/// Always fails in this way.
struct Failing(ErrorKind);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.into())
    }
}

pub fn a_source_that_fails_gives_no_whole_stream(
    Subject { codec, syncs, .. }: &Subject<impl Codec>,
) {
    let data = text(3_000, 1);
    for (kind, is_flushed) in [(ErrorKind::Other, false), (ErrorKind::WouldBlock, *syncs)] {
        let (mut encoder, mut packed) =
            (codec.read_encoder(data.chain(Failing(kind))).flush_when_idle(), Vec::new());
        (0..2).for_each(|_| assert_eq!(encoder.read_to_end(&mut packed).unwrap_err().kind(), kind));
        assert_ne!(codec.decompress(&packed).ok(), Some(data.clone()));
        assert!(!is_flushed || drain(codec.decoder(&packed[..])).0 == data);
    }
}

pub fn writing_judges_a_stream_as_reading_does(Subject { codec, .. }: &Subject<impl Codec>) {
    let (packed, data) = varied_stream(codec);
    let check = |input: &[u8], limit: u64| {
        let mut decoder = codec.write_decoder(Vec::new()).with_limit(limit);
        let error = decoder.write_all(input).and_then(|()| decoder.try_finish()).err();
        let error = error.map(|error| Error::from_io(&error).unwrap().clone());
        let (read_data, read_error) = drain(codec.decoder(input).with_limit(limit));
        // A reader leaves alone what follows a stream, but a writer could not give it back.
        assert!(
            error == read_error
                || read_error.is_none() && matches!(error, Some(Error::TrailingData { .. }))
        );
        assert!(read_error.is_none() || decoder.try_finish().is_err());
        assert!(decoder.abort() == read_data);
    };
    for place in (0..packed.len()).step_by(7).chain([packed.len() - 1]) {
        check(&packed[..place], u64::MAX);
        let mut bad = packed.clone();
        bad[place] ^= 1 << (place % 8);
        check(&bad, 1 << 20);
    }
    [0, 1, data.len() - 1, data.len()].into_iter().for_each(|limit| check(&packed, limit as u64));
}

pub fn written_data_arrives_at_a_flush_and_at_a_drop(
    Subject { codec, syncs, delimited, .. }: &Subject<impl Codec>,
) {
    let (data, sent, received) = (text(300_000, 2), Probe::default(), Probe::default());
    let (mut encoder, mut decoder) =
        (codec.encoder(sent.clone()), codec.write_decoder(received.clone()));
    encoder.write_all(&data[..299_000]).and_then(|()| encoder.flush()).unwrap();
    let first = sent.bytes();
    decoder.write_all(&first).and_then(|()| decoder.flush()).unwrap();
    assert!(received.is_flushed() && (!syncs || received.bytes() == data[..299_000]));
    encoder.write_all(&data[299_000..]).and_then(|()| encoder.try_finish()).unwrap();
    decoder.write_all(&sent.bytes()[first.len()..]).unwrap();
    drop(decoder);
    assert!(received.bytes() == data);

    if let Some(codec) = delimited {
        let (mut decoder, offset) = (codec.write_decoder(Vec::new()), sent.bytes().len() as u64);
        let error = decoder.write_all(&[&sent.bytes()[..], b"more"].concat()).unwrap_err();
        assert!(
            matches!(Error::from_io(&error), Some(&Error::TrailingData { offset: at, .. }) if at == offset)
        );
        assert!(decoder.finish().unwrap() == data);
    }
}

pub fn no_byte_past_the_stream_is_consumed(Subject { codec, delimited, .. }: &Subject<impl Codec>) {
    let Some(delimited) = delimited else { return };
    for len in (0..20).chain([5_000, 100_000]) {
        let data = text(len, 3);
        let packed = codec.compress(&data).unwrap();
        for tail in [noise(30, 4), vec![0, 0, 1], [&packed[..1], b"??"].concat()] {
            let input = [&packed[..], &tail].concat();
            for capacity in [1, 7, packed.len() + 1, 1 << 20] {
                let mut reader = BufReader::with_capacity(capacity, &input[..]);
                assert!(drain(delimited.buf_decoder(&mut reader)) == (data.clone(), None));
                assert_eq!(drain(reader).0, tail);

                let mut decoder = codec.buf_decoder(BufReader::with_capacity(capacity, &input[..]));
                assert!(drain(&mut decoder).0 == data);
                let (reader, overrun) = decoder.into_parts();
                assert_eq!([overrun, drain(reader).0].concat(), tail);
            }
        }
        let twice = packed.repeat(2);
        let mut decoder = delimited.buf_decoder(BufReader::new(twice.chain(Untouchable)));
        for _ in 0..2 {
            assert!(drain(&mut decoder) == (data.clone(), None));
            decoder.restart();
        }
    }
}
