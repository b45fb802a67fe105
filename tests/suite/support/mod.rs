//! Helpers for all tests.

pub mod data;
pub mod io;
pub mod kinds;
pub mod numbers;

use huffziv::{Codec, Error};
use proptest::test_runner::{Config, RngSeed};
use std::io::Read;

/// Settings for `proptest` that give the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x485A),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Checks a law on the same 300 `quickcheck` cases on every run.
pub fn check_law<T: quickcheck::Testable>(law: T) {
    quickcheck::QuickCheck::new()
        .rng(quickcheck::Gen::from_size_and_seed(100, 0x485A))
        .tests(300)
        .quickcheck(law);
}

/// All that a reader delivers, and the codec's error if it ends in one.
pub fn drain(mut reader: impl Read) -> (Vec<u8>, Option<Error>) {
    let mut data = Vec::new();
    let error = reader.read_to_end(&mut data).err();
    (data, error.map(|error| Error::from_io(&error).expect("a codec error").clone()))
}

/// What `codec` makes of `packed`. It must be the same whole, byte by byte, and in one shot.
pub fn decode_every_way(codec: &impl Codec, packed: &[u8]) -> (Vec<u8>, Option<Error>) {
    let whole = drain(codec.decoder(packed));
    let trickled = drain(io::Trickle::new(codec.decoder(io::Trickle::new(packed, 1)), 1));
    assert_eq!(whole.1, trickled.1, "the error depends on how the input is split");
    assert!(whole.0 == trickled.0, "the data depends on how the input is split");
    match codec.decompress(packed) {
        Ok(data) => assert!(whole.1.is_none() && data == whole.0),
        Err(error) => assert_eq!(Some(error), whole.1),
    }
    whole
}
