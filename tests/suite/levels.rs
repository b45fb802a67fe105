//! What the levels give, in every codec that has them.

use crate::support::data::{any_input, noise};
use crate::support::kinds::every_kind;
use crate::support::seeded;
use huffziv::{AnyCodec, Codec, Deflate, Error, Level};
use proptest::prelude::*;
use std::io::{Read, Write};

const FAMILIES: [&str; 3] = ["deflate", "lz77", "lzhuff"];
const LEN: usize = 400_000;

fn levels() -> impl Iterator<Item = Level> {
    (0..=9).map(|number| Level::from_zlib(number).unwrap()).chain([Level::ULTRA])
}

pub fn any_level() -> impl Strategy<Value = Level> {
    proptest::sample::select(levels().collect::<Vec<_>>())
}

fn codec(family: &str, level: Level) -> AnyCodec {
    format!("{family}:{level}").parse().unwrap()
}

#[test]
fn levels_print_and_parse() {
    assert!(levels().all(|level| level.to_string().parse() == Ok(level)) && levels().is_sorted());
    assert_eq!(["Stored", "ULTRA"].map(str::parse), [Ok(Level::STORED), Ok(Level::ULTRA)]);
    assert_eq!(Level::from_zlib(0), Ok(Level::STORED));
    assert!(Level::new(0).is_err() && Level::from_zlib(10).is_err());
    assert_eq!("max".parse::<Level>(), Err(Error::UnknownLevel { name: "max".into() }));
}

#[test]
#[ignore = "takes seconds"]
fn every_kind_is_about_as_small_as_flate2_makes_it() {
    for (name, data) in every_kind(LEN) {
        for number in [1, 6, 9] {
            let mut theirs = Vec::new();
            let level = flate2::Compression::new(number);
            flate2::read::DeflateEncoder::new(&data[..], level).read_to_end(&mut theirs).unwrap();
            let ours = Deflate::new(Level::new(number).unwrap()).compress(&data).unwrap().len();
            // A known miss: zlib indexes all of a long match, and so finds nearer sources.
            let percent = if (name, number) == ("flat image", 9) { 115 } else { 105 };
            let bound = theirs.len() * percent / 100 + LEN / 2_000;
            assert!(ours <= bound, "{name} at level {number}: {ours} against {}", theirs.len());
        }
    }
}

/// By how many percent a level may exceed a lower one. It is 5, but for the known misses.
fn allowance(kind: &str, family: &str, level: Level) -> usize {
    match (kind, family, level) {
        ("numbered lines", "deflate", Level::ULTRA) => 8,
        ("timestamps", "lz77", Level::ULTRA) => 14,
        ("structs", "lz77", _) => 12,
        _ => 5,
    }
}

#[test]
#[ignore = "takes seconds"]
fn a_higher_level_is_never_clearly_larger() {
    let mut faults = Vec::new();
    for (name, data) in every_kind(LEN) {
        for family in FAMILIES {
            let mut least = usize::MAX / 2;
            for level in levels() {
                let packed = codec(family, level).compress(&data).unwrap();
                assert!(codec(family, level).decompress(&packed).unwrap() == data);
                if packed.len() > least + least / 100 * allowance(name, family, level) + LEN / 2_000
                {
                    faults
                        .push(format!("{name}, {family}:{level}: {} after {least}", packed.len()));
                }
                least = least.min(packed.len());
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn lzhuff_codes_numbers_by_their_differences_at_every_level() {
    let kinds = ["sorted ids", "counting floats", "timestamps", "structs", "sound"];
    for (name, data) in every_kind(LEN).filter(|(name, _)| kinds.contains(name)) {
        let plain = Deflate::new(Level::BEST).compress(&data).unwrap().len();
        for level in (1..=9).map(|number| Level::new(number).unwrap()) {
            let len = codec("lzhuff", level).compress(&data).unwrap().len();
            assert!(len < plain * 95 / 100, "{name} at level {level}: {len} against {plain}");
        }
    }
}

/// The encoders change their hash, their parse and their codes with the data.
#[test]
fn kinds_may_follow_each_other_in_blocks_of_any_length() {
    let kinds: Vec<Vec<u8>> = every_kind(80_000).map(|(_, data)| data).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for (family, level) in
        FAMILIES.into_iter().flat_map(|family| levels().map(move |level| (family, level)))
    {
        let (mut data, mut encoder) = (Vec::new(), codec(family, level).encoder(Vec::new()));
        for _ in 0..30 {
            let kind = rng.choice(&kinds).unwrap();
            let piece = &kind[rng.usize(..10_000)..][..rng.usize(..70_000) >> rng.u32(..6)];
            data.extend(piece);
            encoder.write_all(piece).unwrap();
            if rng.bool() {
                encoder.flush().unwrap();
            }
        }
        let packed = encoder.finish().unwrap();
        assert!(codec(family, level).decompress(&packed).unwrap() == data, "{family}:{level}");
    }
}

#[test]
fn stored_data_stands_in_the_stream_as_it_is() {
    let data = b"again and ".repeat(3_000);
    for family in FAMILIES {
        let packed = codec(family, Level::STORED).compress(&data).unwrap();
        assert!(packed.len() < data.len() + 24);
        assert!(packed.windows(data.len()).any(|part| part == data), "{family}");
    }
}

#[test]
#[ignore = "takes seconds"]
fn the_outer_levels_keep_their_bound_and_do_not_depend_on_splits() {
    let level = prop_oneof![Just(Level::STORED), Just(Level::ULTRA)];
    proptest!(seeded(45), |(data in any_input().no_shrink(), level in level, family in 0..3usize, step in 1..70_000usize)| {
        let codec = codec(FAMILIES[family], level);
        let packed = codec.compress(&data).unwrap();
        prop_assert!(packed.len() <= codec.max_compressed_len(data.len()));
        let mut encoder = codec.encoder(Vec::new());
        data.chunks(step).for_each(|piece| encoder.write_all(piece).unwrap());
        prop_assert!(encoder.reset(Vec::new()).unwrap() == packed);
        data.chunks(step + 999).for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
        prop_assert!(codec.decompress(&encoder.finish().unwrap()).unwrap() == data);
        prop_assert!(codec.decompress(&packed).unwrap() == data);
    });
}

/// A search that is quadratic in the length of a match would take hours here.
#[test]
#[ignore = "takes seconds"]
fn ultra_crosses_runs_and_short_periods() {
    let periods = [1, 2, 7, 300].map(|period| noise(period, 1).repeat(500_000 / period));
    let data = periods.join(&b"between"[..]);
    for family in FAMILIES {
        let packed = codec(family, Level::ULTRA).compress(&data).unwrap();
        assert!(packed.len() < data.len() / 200, "{family}: {}", packed.len());
        assert!(codec(family, Level::FAST).decompress(&packed).unwrap() == data);
    }
}

#[test]
#[cfg(feature = "parallel")]
fn the_outer_levels_work_on_threads() {
    let data = crate::support::data::mixed(2_300_000, 1);
    for name in ["gzip:ultra", "gzip:stored", "lz77:ultra", "lzhuff:stored"] {
        let codec: AnyCodec = name.parse().unwrap();
        let packed =
            huffziv::Parallel::new(codec.clone()).with_threads(2).unwrap().compress(&data).unwrap();
        assert!(codec.decompress(&packed).unwrap() == data, "{name}");
    }
}
