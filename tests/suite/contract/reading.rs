//! The contract of `Decoder`.

use super::Subject;
use crate::support::data::{mixed, noise, text};
use crate::support::io::{Trickle, Untouchable};
use crate::support::{decode_every_way, drain};
use huffziv::{Codec, Error};
use std::io::{BufRead, ErrorKind, Read, Write};

/// A short stream with several flushed pieces of different kinds, and its data.
pub fn varied_stream(codec: &impl Codec) -> (Vec<u8>, Vec<u8>) {
    let pieces = [text(1_100, 7), vec![7; 300], noise(40, 8), text(200, 7)];
    let mut encoder = codec.encoder(Vec::new());
    for piece in &pieces {
        encoder.flush().unwrap();
        encoder.write_all(piece).unwrap();
    }
    (encoder.finish().unwrap(), pieces.concat())
}

pub fn empty_input_is_a_stream_and_zero_bytes_are_not(Subject { codec, .. }: &Subject<impl Codec>) {
    let packed = codec.encoder(Vec::new()).finish().unwrap();
    assert_eq!(decode_every_way(codec, &packed), (vec![], None));
    assert_eq!(codec.decompress_into(&packed, &mut []), Ok(0));
    assert!(matches!(decode_every_way(codec, &[]).1, Some(Error::Truncated { offset: 0, .. })));
    assert_eq!(codec.decoder(Untouchable).read(&mut []).unwrap(), 0);
}

pub fn truncation_is_an_error_after_good_data(
    Subject { codec, delimited, .. }: &Subject<impl Codec>,
) {
    let (packed, data) = varied_stream(codec);
    let mut most_delivered = 0;
    for len in 0..packed.len() {
        let (delivered, error) = decode_every_way(codec, &packed[..len]);
        assert!(data.starts_with(&delivered) && delivered.len() >= most_delivered);
        most_delivered = delivered.len();
        if delimited.is_some() {
            assert!(
                matches!(error, Some(Error::Truncated { offset, .. }) if offset == len as u64),
                "{len}: {error:?}"
            );
            let mut decoder = codec.decoder(&packed[..len]);
            drain(&mut decoder);
            (0..2).for_each(|_| {
                assert_eq!(decoder.read(&mut [0; 9]).unwrap_err().kind(), ErrorKind::UnexpectedEof)
            });
        }
    }
    assert!(most_delivered >= 1_400);
}

pub fn damage_is_caught_or_harmless(Subject { codec, checksummed, .. }: &Subject<impl Codec>) {
    let (packed, data) = varied_stream(codec);
    for place in 0..packed.len() {
        let mut bad = packed.clone();
        bad[place] ^= 1 << (place % 8);
        let (delivered, error) = decode_every_way(codec, &bad);
        let Some(error) = error else {
            assert!(!checksummed || delivered == data, "a flip in byte {place} went unnoticed");
            continue;
        };
        assert!(error.offset().is_some_and(|offset| offset <= bad.len() as u64), "{error}");
        let mut decoder = codec.decoder(&bad[..]);
        drain(&mut decoder);
        assert_eq!(drain(&mut decoder), (vec![], Some(error)), "an error must repeat");
    }
}

pub fn input_does_not_depend_on_splits(Subject { codec, .. }: &Subject<impl Codec>) {
    let short = [(1, 1), (1, 1 << 20), (1 << 20, 1), (3, 5_000)];
    let long = [(1_000, 65_536), (1 << 20, 100_003), (1 << 20, 1 << 20)];
    for (data, steps) in [(mixed(200_000, 9), &short[..]), (mixed(4_500_000, 10), &long)] {
        let packed = codec.compress(&data).unwrap();
        for &(source_step, read_step) in steps {
            let mut decoder =
                Trickle::new(codec.decoder(Trickle::new(&packed[..], source_step)), read_step);
            assert!(
                drain(&mut decoder) == (data.clone(), None),
                "steps of {source_step} and {read_step}"
            );
            assert_eq!(decoder.inner.total_in(), packed.len() as u64);
            assert_eq!(decoder.inner.total_out(), data.len() as u64);
        }
        let lines = codec.decoder(&packed[..]).split(b'\n').map(Result::unwrap);
        assert!(
            lines.collect::<Vec<_>>().join(&b'\n') == data.strip_suffix(b"\n").unwrap_or(&data)
        );
    }
}

pub fn bytes_after_the_end_are_kept(Subject { codec, delimited, .. }: &Subject<impl Codec>) {
    let Some(delimited) = delimited else {
        // With no end mark, the stream is all of the input.
        let packed = codec.compress(b"all of it").unwrap();
        let mut decoder = codec.decoder(&packed[..]);
        drain(&mut decoder);
        return assert_eq!(decoder.into_parts(), (&[][..], vec![]));
    };
    for len in (0..20).chain([5_000, 100_000]) {
        let data = text(len, 11);
        let packed = codec.compress(&data).unwrap();
        // The second starts as another stream would.
        for tail in [noise(30, 12), [&packed[..1], b"?? and more"].concat()] {
            let input = [&packed[..], &tail].concat();
            for (codec, step) in
                [(delimited, 1), (delimited, 1 << 20), (codec, 1), (codec, 1 << 20)]
            {
                let mut decoder = codec.decoder(Trickle::new(&input[..], step));
                let (delivered, error) = drain(&mut decoder);
                assert!(delivered == data);
                assert!(
                    error.is_none()
                        || matches!(error, Some(Error::TrailingData { .. }))
                            && !std::ptr::eq(codec, delimited)
                );
                assert_eq!(decoder.total_in(), packed.len() as u64);
                let (reader, read_ahead) = decoder.into_parts();
                assert_eq!([&read_ahead[..], reader.inner].concat(), tail);
            }
        }
        assert!(drain(delimited.decoder(packed.chain(Untouchable))) == (data, None));
    }
}

pub fn decoder_reset_forgets_everything(Subject { codec, .. }: &Subject<impl Codec>) {
    let (old, new) = (mixed(300_000, 13), text(100_000, 14));
    let (old_packed, new_packed) = (codec.compress(&old).unwrap(), codec.compress(&new).unwrap());
    let damaged = [&old_packed[..old_packed.len() / 2], &[0xFF; 99]].concat();
    let mut decoder = codec.decoder(&[][..]);
    for (before, amount) in [(&old_packed, 10), (&old_packed, u64::MAX), (&damaged, u64::MAX)] {
        decoder.reset(before);
        drain((&mut decoder).take(amount));
        decoder.reset(&new_packed);
        assert!(drain(&mut decoder) == (new.clone(), None));
        assert_eq!(decoder.total_out(), new.len() as u64);
    }
}

pub fn limits_are_exact(Subject { codec, .. }: &Subject<impl Codec>) {
    for len in [1, 5_000, 65_536, 270_000] {
        let data = mixed(len, 15);
        let packed = codec.compress(&data).unwrap();
        assert!(drain(codec.decoder(&packed[..]).with_limit(len as u64)) == (data.clone(), None));
        assert!(codec.decompress_with_limit(&packed, len as u64).unwrap() == data);
        for limit in [0, len as u64 / 2, len as u64 - 1] {
            let mut decoder = codec.decoder(&packed[..]).with_limit(limit);
            assert!(
                drain(&mut decoder)
                    == (data[..limit as usize].to_vec(), Some(Error::Limit { limit }))
            );
            assert_eq!(drain(&mut decoder), (vec![], Some(Error::Limit { limit })));
            assert_eq!(codec.decompress_with_limit(&packed, limit), Err(Error::Limit { limit }));
        }
    }
}

pub fn the_end_can_be_verified(Subject { codec, delimited, .. }: &Subject<impl Codec>) {
    let data = text(9_000, 16);
    let packed = codec.compress(&data).unwrap();
    let verify = |packed: &[u8], len: usize| {
        let mut decoder = codec.decoder(packed);
        decoder.read_exact(&mut vec![0; len]).and_then(|()| decoder.verify_end())
    };
    verify(&packed, data.len()).unwrap();
    let error = verify(&packed, data.len() - 1).unwrap_err();
    assert_eq!(
        Error::from_io(&error),
        Some(&Error::UnreadData { delivered: data.len() as u64 - 1 })
    );
    assert!(delimited.is_none() || verify(&packed[..packed.len() - 1], data.len()).is_err());
}
