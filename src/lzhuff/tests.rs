//! The block decoder on its own, where no checksum hides its faults.

mod plain;
mod plain_planes;
mod sections;

use super::decoder::LzHuffBlockDecoder;
use super::encoder::LzHuffBlockEncoder;
use super::fields::{self, Distance, MIN_MATCH, count_widths};
use crate::bits::{BitWriter, Lsb, Msb};
use crate::cpu::Tier;
use crate::error::Corruption;
use crate::format::Format;
use crate::frame::{BlockDecoder, BlockEncoder, Coded, Fault, RawBlock};
use crate::level::Level;
use crate::testing::{THINNING, cause_of, damage, decode_twice, thinned};
use crate::window::Settings;
use alloc::vec;
use alloc::vec::Vec;
use fastrand::Rng;

const WINDOW: usize = 1 << 16;

/// Decodes on every tier and by the plain version, all of which must agree.
fn decode(layout: u8, history: &[u8], payload: &[u8], len: usize) -> Result<Vec<u8>, Fault> {
    let header = Settings::new(Level::DEFAULT, WINDOW).header(Format::LzHuff);
    let mut outcomes = Tier::available().into_iter().map(|tier| {
        let mut decoder = LzHuffBlockDecoder::new(None, None, tier);
        decoder.start_frame(&header, 0).unwrap();
        decode_twice(history, payload, len, |payload, data| {
            decoder.start_segment();
            decoder.decode(layout, payload, data, history.len())
        })
    });
    let first = outcomes.next().unwrap();
    assert!(outcomes.all(|outcome| outcome == first));
    assert!(first.clone().ok() == plain::decode(layout, history, payload, len, WINDOW));
    first
}

#[derive(Clone, Copy)]
enum Source {
    Distance(u32),
    /// `Repeat(n)` is the distance of the sequence `n + 1` before.
    Repeat(u8),
}

/// A literal count, a match length, and where the match is.
type Sequence = (usize, usize, Source);

/// The payload of a block of `len` bytes, with every array stored.
fn payload(len: usize, literals: &[u8], sequences: &[Sequence]) -> Vec<u8> {
    let [mut tokens, mut counts, mut lengths, mut codes, mut wide] = [const { Vec::new() }; 5];
    let mut bits = BitWriter::<Lsb, _>::new();
    for &(count, length, source) in sequences {
        tokens.push(fields::token(count as u32, length as u32));
        if count >= 7 {
            counts.push(fields::length_code(count, |byte| wide.push(byte)));
        }
        if length >= MIN_MATCH + 31 {
            lengths.push(fields::length_code(length, |byte| wide.push(byte)));
        }
        codes.push(match source {
            Source::Repeat(back) => back,
            Source::Distance(distance) => {
                let told = Distance::of(distance);
                bits.write_bits(told.bits.into(), told.width).unwrap();
                told.code
            }
        });
    }
    let mut out = BitWriter::<Msb, _>::new();
    for (count, width) in [literals.len(), sequences.len()].into_iter().zip(count_widths(len)) {
        out.write_bits(count as u64, width).unwrap();
    }
    for array in [literals, &tokens, &counts, &lengths, &codes] {
        if !array.is_empty() {
            out.write_bits(0, 2).unwrap();
            out.align();
            array.iter().for_each(|&byte| out.write_bits(byte.into(), 8).unwrap());
        }
    }
    wide.reverse();
    [out.into_bytes(), bits.into_bytes(), wide].concat()
}

/// A valid payload with sequences of every shape, and the length of its block.
fn random_block(rng: &mut Rng, history_len: usize) -> (Vec<u8>, usize) {
    let (mut literals, mut sequences, mut len) = (vec![9], Vec::new(), 0);
    let scale = rng.choice([8, 40, 400]).unwrap();
    for index in 0..rng.usize(..600) {
        let count = (rng.usize(..scale) >> rng.u32(..8)).max(usize::from(len == 0));
        let longest = if rng.u16(..2_000) == 0 { 40_000 } else { scale };
        let length = MIN_MATCH + (rng.usize(..longest) >> rng.u32(..4));
        let source = if index > 0 && rng.u8(..3) == 0 {
            Source::Repeat(rng.usize(..index.min(fields::REPEATS)) as u8)
        } else {
            let reach = WINDOW.min(history_len + len + count);
            Source::Distance(1 + (rng.usize(..reach) >> rng.u32(..10)) as u32)
        };
        literals.extend((0..count).map(|_| rng.u8(..)));
        sequences.push((count, length, source));
        len += count + length;
    }
    (payload(len + 1, &literals, &sequences), len + 1)
}

#[test]
fn every_shape_of_sequence_decodes_and_survives_damage() {
    let mut rng = Rng::with_seed(1);
    let mut refused = 0;
    for round in (0..200).step_by(THINNING) {
        let history: Vec<u8> = (0..rng.usize(..3) * 500).map(|_| rng.u8(..)).collect();
        let (good, len) = random_block(&mut rng, history.len());
        assert_eq!(decode(round % 2, &history, &good, len).unwrap().len(), len);
        refused += (0..8)
            .filter(|_| decode(round % 2, &history, &damage(&mut rng, &good), len).is_err())
            .count();
    }
    assert!(refused > 500 / THINNING, "{refused}");
}

#[test]
fn each_fault_has_its_own_cause() {
    // Short sequences around the bad one put it within reach of the fast loop.
    let filler = [(1, 4, Source::Distance(8)); 40];
    let cause = |history_len: usize, sequence: Sequence, len: usize| {
        let payload = payload(len, &[7; 82], &[&filler[..], &[sequence], &filler].concat());
        decode(0, &vec![1; history_len], &payload, len).err().map(cause_of)
    };
    let at = |distance: usize| (2, 5, Source::Distance(distance as u32));
    let too_far = |distance: usize| {
        Some(Corruption::BadDistance { distance: distance as u64, available: distance as u64 - 1 })
    };
    assert_eq!(cause(10, at(212), 407), None);
    assert_eq!(cause(10, at(213), 407), too_far(213));
    assert_eq!(cause(2 * WINDOW, at(WINDOW), 407), None);
    assert_eq!(cause(2 * WINDOW, at(WINDOW + 1), 407), too_far(WINDOW + 1));
    assert!(matches!(
        cause(10, (2, 900, Source::Repeat(0)), 407),
        Some(Corruption::OutOfRange { field: "the length of a sequence", value: 902, .. })
    ));
    assert!(matches!(
        cause(10, at(9), 408),
        Some(Corruption::LengthMismatch { declared: 408, actual: 407, .. })
    ));
    let says = |cause: Option<Corruption>, words: &str| {
        assert!(
            matches!(cause, Some(Corruption::Other(text)) if text.contains(words)),
            "{cause:?}"
        );
    };
    says(cause(10, (3, 5, Source::Repeat(0)), 408), "more literals");

    let cause = |payload: &[u8]| decode(0, b"abcd", payload, 9).err().map(cause_of);
    let second =
        |back| payload(9, b"e", &[(1, 4, Source::Distance(2)), (0, 4, Source::Repeat(back))]);
    assert_eq!(decode(0, b"abcd", &second(0), 9).unwrap(), b"edededede");
    says(cause(&second(1)), "does not exist");
    says(cause(&second(0)[..2]), "does not fit");
    assert!(matches!(
        cause(&[second(0), vec![0]].concat()),
        Some(Corruption::LengthMismatch { what: "the distance bits", .. })
    ));
}

/// Data for each layout: words; rows that drift, and are too long for planes; and numbers between words.
fn samples() -> [Vec<u8>; 3] {
    let mut rng = Rng::with_seed(2);
    let words = (0..14_000)
        .flat_map(|_| alloc::format!("w{:x} ", rng.u32(..4_096) >> rng.u32(..9)).into_bytes());
    let words: Vec<u8> = words.collect();
    let mut lines: Vec<u8> = (0..101).map(|_| rng.u8(..)).collect();
    for index in 0..30_000 {
        let drift = if index % 101 < 70 { rng.u8(..3) } else { 0 };
        lines.push(lines[index].wrapping_add(drift));
    }
    let numbers = (0..8_000).scan(0u64, |value, _| {
        *value += rng.u64(..4) + (rng.u64(..3) << 8);
        Some(value.to_le_bytes())
    });
    let numbers: Vec<u8> = numbers.flatten().collect();
    let both = [&words[..9_000], &numbers, &words[9_000..18_000]].concat();
    [words, lines, both]
        .map(|data| if cfg!(miri) { data[data.len() / 8..][..4_096].to_vec() } else { data })
}

#[test]
fn every_tier_encodes_the_same_bytes_and_coded_arrays_survive_damage() {
    let (mut rng, mut layouts) = (Rng::with_seed(3), [0; 3]);
    for (index, data) in samples().into_iter().enumerate() {
        let levels = (1..=9).map(|number| Level::new(number).unwrap()).chain([Level::ULTRA]);
        for level in thinned(levels, 2 * index) {
            let mut payloads = Tier::available().into_iter().map(|tier| {
                let mut out = vec![0; data.len() + LzHuffBlockEncoder::SLACK];
                let block = RawBlock { data: &data, start: 100, budget: data.len() };
                let mut encoder = LzHuffBlockEncoder::new(Settings::new(level, WINDOW), None, tier);
                let Coded { layout, len } = encoder.encode(block, &mut out).unwrap();
                (layout, out[..len].to_vec())
            });
            let (layout, good) = payloads.next().unwrap();
            assert!(payloads.all(|other| other.0 == layout && other.1 == good));
            let decode = |payload: &[u8]| decode(layout, &data[..100], payload, data.len() - 100);
            assert!(decode(&good).unwrap() == data[100..]);
            assert!((0..12).filter(|_| decode(&damage(&mut rng, &good)).is_err()).count() > 0);
            layouts[usize::from(layout)] += 1;
        }
    }
    assert!(!layouts.contains(&0), "{layouts:?}");
}
