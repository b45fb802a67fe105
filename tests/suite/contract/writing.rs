//! The contract of `Encoder`.

use super::Subject;
use crate::support::data::{any_input, mixed, text};
use crate::support::io::{Flaky, Probe, Trickle, Untouchable, retry};
use crate::support::{drain, seeded};
use huffziv::{Codec, Error};
use proptest::collection::vec;
use proptest::prelude::*;
use std::io::{ErrorKind, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub fn write_never_returns_zero(Subject { codec, .. }: &Subject<impl Codec>) {
    let data = mixed(600_000, 1);
    let mut encoder = codec.encoder(Trickle::new(Vec::new(), 777));
    let mut rest = &data[..];
    while !rest.is_empty() {
        let taken = encoder.write(rest).unwrap();
        assert!(taken > 0);
        rest = &rest[taken..];
    }
    assert_eq!(encoder.write(&[]).unwrap(), 0);
    encoder.try_finish().unwrap();
    assert_eq!(encoder.total_in(), data.len() as u64);
    assert_eq!(encoder.total_out(), encoder.get_ref().inner.len() as u64);

    let mut full = [0; 2];
    let mut encoder = codec.encoder(&mut full[..]);
    let error = encoder.write_all(&data).and_then(|()| encoder.try_finish()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WriteZero);
}

/// Any mix of writes and flushes gives the same bytes through a writer that keeps failing.
pub fn calls_can_be_retried(Subject { codec, .. }: &Subject<impl Codec>) {
    let steps = vec((prop_oneof![0..20usize, 0..90_000usize], any::<bool>()), 0..8);
    proptest!(seeded(24), |(data in any_input().no_shrink(), steps in steps, seed: u64)| {
        let mut steady = codec.encoder(Vec::new());
        let mut flaky = codec.encoder(Flaky::new(Vec::new(), seed));
        assert!(flaky.get_ref().inner.is_empty(), "a constructor does no IO");
        let mut rest = &data[..];
        for (len, flush) in steps.into_iter().chain([(usize::MAX, false)]) {
            let mut piece;
            (piece, rest) = rest.split_at(len.min(rest.len()));
            steady.write_all(piece).unwrap();
            while !piece.is_empty() {
                piece = &piece[retry(|| flaky.write(piece))..];
            }
            if flush {
                steady.flush().unwrap();
                retry(|| flaky.flush());
            }
        }
        retry(|| flaky.try_finish());
        let packed = steady.finish().unwrap();
        prop_assert!(flaky.abort().inner == packed);

        let mut decoder = codec.decoder(Flaky::new(&packed[..], seed));
        let mut unpacked = Vec::new();
        retry(|| decoder.read_to_end(&mut unpacked));
        prop_assert!(unpacked == data);
    });
}

pub fn flush_reaches_the_reader(Subject { codec, syncs, .. }: &Subject<impl Codec>) {
    let data = mixed(200_000, 2);
    let probe = Probe::default();
    let mut encoder = codec.encoder(probe.clone());
    let mut written = 0;
    for end in [0, 1, 2, 50, 51, 3_000, 65_536, 65_537, 131_072, 200_000] {
        encoder.write_all(&data[written..end]).unwrap();
        written = end;
        encoder.flush().unwrap();
        assert!(probe.is_flushed());
        let packed = probe.bytes();
        encoder.flush().unwrap();
        assert!(probe.bytes() == packed, "a repeated flush added bytes");

        if *syncs {
            let mut seen = vec![0; end];
            codec.decoder(packed.chain(Untouchable)).read_exact(&mut seen).unwrap();
            assert!(seen == data[..end]);
        } else {
            assert!(data[..end].starts_with(&drain(codec.decoder(&packed[..])).0));
        }
    }
    encoder.finish().unwrap();
    assert!(codec.decompress(&probe.bytes()).unwrap() == data);
}

pub fn finish_ends_the_stream_once(Subject { codec, .. }: &Subject<impl Codec>) {
    let probe = Probe::default();
    let mut encoder = codec.encoder(probe.clone());
    encoder.write_all(b"the end").unwrap();
    encoder.try_finish().unwrap();
    assert!(probe.is_flushed());
    encoder.try_finish().unwrap();
    encoder.flush().unwrap();
    assert_eq!(Error::from_io(&encoder.write(b"more").unwrap_err()), Some(&Error::Finished));
    encoder.finish().unwrap();
    assert_eq!(probe.bytes(), codec.compress(b"the end").unwrap());

    let mut encoder = codec.encoder(probe.clone());
    encoder.write_all(b"no room").unwrap();
    probe.0.borrow_mut().broken = true;
    assert_eq!(encoder.finish().unwrap_err().kind(), ErrorKind::StorageFull);
}

pub fn drop_finishes_unless_unwinding(Subject { codec, .. }: &Subject<impl Codec>) {
    let data = text(3_000, 3);
    let started = |probe: &Probe| {
        let mut encoder = codec.encoder(probe.clone());
        encoder.write_all(&data).unwrap();
        encoder
    };
    let [dropped, broken, unwound, aborted] = [(); 4].map(|()| Probe::default());
    drop(started(&dropped));
    assert_eq!(codec.decompress(&dropped.bytes()).unwrap(), data);

    let encoder = started(&broken);
    broken.0.borrow_mut().broken = true;
    drop(encoder);

    let panicked = catch_unwind(AssertUnwindSafe(|| {
        let _encoder = started(&unwound);
        resume_unwind(Box::new("on purpose"));
    }));
    assert!(panicked.is_err());
    started(&aborted).abort();
    for probe in [unwound, aborted] {
        assert_ne!(codec.decompress(&probe.bytes()).ok(), Some(data.clone()));
    }
}

pub fn output_does_not_depend_on_splits(Subject { codec, .. }: &Subject<impl Codec>) {
    let long = [1_000, 65_536, 100_003, 1 << 20];
    for (data, steps) in [(mixed(300_000, 4), &[1, 7][..]), (mixed(4_500_000, 5), &long)] {
        let expected = codec.compress(&data).unwrap();
        for &step in steps {
            let mut encoder = Trickle::new(codec.encoder(Vec::new()), step);
            encoder.write_all(&data).unwrap();
            assert!(encoder.inner.finish().unwrap() == expected, "writes of {step} bytes");
        }
    }
}

pub fn encoder_reset_forgets_everything(Subject { codec, .. }: &Subject<impl Codec>) {
    let (old, new) = (text(300_000, 6), text(150_000, 6));
    let [first, failing, last] = [(); 3].map(|()| Probe::default());
    let mut encoder = codec.encoder(first.clone());
    encoder.write_all(&old).unwrap();
    encoder.reset(failing.clone()).unwrap();
    assert!(first.bytes() == codec.compress(&old).unwrap());

    encoder.write_all(&old[..70_001]).unwrap();
    failing.0.borrow_mut().broken = true;
    assert!(encoder.flush().is_err());
    assert!(encoder.reset(last.clone()).is_err());
    assert_eq!((encoder.total_in(), encoder.total_out()), (0, 0));
    encoder.write_all(&new).unwrap();
    encoder.finish().unwrap();
    assert!(last.bytes() == codec.compress(&new).unwrap());
}
