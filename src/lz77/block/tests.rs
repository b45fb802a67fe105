//! The block decoder on its own, where no checksum hides its faults.

use super::layout::{Fields, Layout, write_number};
use super::*;
use crate::bits::{BitWriter, Lsb};
use crate::cpu::Tier;
use crate::error::Corruption;
use crate::frame::{BlockDecoder, BlockEncoder, Fault, RawBlock};
use crate::level::Level;
use crate::lz77::{Match, Token, detokenize};
use crate::testing::{THINNING, cause_of, damage, decode_twice};
use crate::window::Settings;
use alloc::vec;
use alloc::vec::Vec;
use fastrand::Rng;

const SETTINGS: Settings =
    Settings { level: Level::DEFAULT, window: 1 << 26, preset: None, index: None };

/// Decodes on every tier, all of which must agree.
fn decode(history: &[u8], payload: &[u8], len: usize) -> Result<Vec<u8>, Fault> {
    let mut outcomes = Tier::available().into_iter().map(|tier| {
        let mut decoder = Lz77BlockDecoder::new(None, tier);
        decoder.start_frame(&Lz77BlockEncoder::new(SETTINGS, tier).header(), 0).unwrap();
        decode_twice(history, payload, len, |payload, data| {
            decoder.decode(0, payload, data, history.len())
        })
    });
    let first = outcomes.next().unwrap();
    assert!(outcomes.all(|outcome| outcome == first));
    first
}

/// Writes a payload straight from the format's description.
fn payload(fields: Fields, literals: &[u8], sequences: &[(usize, Match)]) -> Vec<u8> {
    let (mut bytes, mut overflow) = (Vec::new(), Vec::new());
    Layout { fields, sequences: sequences.len(), literals: literals.len() }
        .write(|byte| bytes.push(byte));
    let mut records = BitWriter::<Lsb, _>::new();
    for &(count, Match { distance, length }) in sequences {
        for (value, width) in
            [(count, fields.literal_bits), (length - fields.min_match, fields.length_bits)]
        {
            let escape = (1 << width) - 1;
            records.write_bits(value.min(escape) as u64, width).unwrap();
            if value >= escape {
                write_number(value - escape, |byte| overflow.push(byte));
            }
        }
        records.write_bits(distance as u64, fields.distance_bits).unwrap();
    }
    [&bytes, literals, &records.into_bytes(), &overflow].concat()
}

/// A valid payload with random fields, and the data that it stands for, history included.
fn random_block(rng: &mut Rng, history: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let fields = Fields {
        literal_bits: rng.u32(..8),
        length_bits: rng.u32(..8),
        distance_bits: rng.u32(1..=26),
        min_match: rng.usize(4..12),
    };
    let mut tokens: Vec<Token> = history.iter().copied().map(Token::Literal).collect();
    let (mut literals, mut sequences, mut len) = (Vec::new(), Vec::new(), history.len());
    for _ in 0..rng.usize(..700) {
        let count = (rng.usize(..80) >> rng.u32(..8)).max(usize::from(len == 0));
        literals.extend((0..count).map(|_| rng.u8(..)));
        tokens.extend(literals[literals.len() - count..].iter().copied().map(Token::Literal));
        let reach = (len + count).min((1 << fields.distance_bits) - 1);
        let found = Match {
            distance: 1 + (rng.usize(..reach) >> rng.u32(..8)),
            length: fields.min_match + (rng.usize(..200) >> rng.u32(..8)),
        };
        tokens.push(Token::Match(found));
        sequences.push((count, found));
        len += count + found.length;
    }
    literals.push(9);
    tokens.push(Token::Literal(9));
    (payload(fields, &literals, &sequences), detokenize(tokens).unwrap())
}

#[test]
fn every_shape_of_record_decodes_and_survives_damage() {
    let mut rng = Rng::with_seed(1);
    let mut refused = 0;
    for _ in (0..300).step_by(THINNING) {
        let history: Vec<u8> = (0..rng.usize(..3) * 500).map(|_| rng.u8(..)).collect();
        let (good, data) = random_block(&mut rng, &history);
        let len = data.len() - history.len();
        assert!(decode(&history, &good, len).unwrap() == data[history.len()..]);
        refused +=
            (0..10).filter(|_| decode(&history, &damage(&mut rng, &good), len).is_err()).count();
    }
    assert!(refused > 1_000 / THINNING);
}

#[test]
fn overflow_numbers_of_every_size_decode_within_a_batch() {
    let fields = Fields { literal_bits: 2, length_bits: 2, distance_bits: 8, min_match: 4 };
    let filler = [(1, Match { distance: 40, length: 4 }); 100];
    let history: Vec<u8> = (0..40).collect();
    let longest = if cfg!(miri) { 0x80 } else { 0x4000 };
    for number in [0, 0x7F, 0x80, 0x3FFF, 0x4000].into_iter().filter(|&number| number <= longest) {
        let long = [3, 40].map(|distance| (3 + number, Match { distance, length: 7 + number }));
        let sequences = [&filler[..], &long, &filler].concat();
        let (mut data, mut literals) = (history.clone(), Vec::new());
        for &(count, Match { distance, length }) in &sequences {
            literals.extend((0..count).map(|index| (data.len() + index) as u8));
            data.extend(&literals[literals.len() - count..]);
            (0..length).for_each(|_| data.push(data[data.len() - distance]));
        }
        let payload = payload(fields, &literals, &sequences);
        assert!(decode(&history, &payload, data.len() - 40).unwrap() == data[40..], "{number}");
    }
}

#[test]
fn each_fault_has_its_own_cause() {
    let fields = Fields { literal_bits: 3, length_bits: 4, distance_bits: 12, min_match: 4 };
    // Short sequences around the bad one put it within reach of the fast loop.
    let filler = [(1, Match { distance: 8, length: 4 }); 40];
    let cause = |count: usize, distance: usize, length: usize, len: usize| {
        let sequences = [&filler[..], &[(count, Match { distance, length })], &filler].concat();
        decode(&[1; 10], &payload(fields, &[7; 82], &sequences), len).err().map(cause_of)
    };
    assert_eq!(cause(2, 212, 5, 407), None);
    assert_eq!(cause(2, 0, 5, 407), Some(Corruption::BadDistance { distance: 0, available: 212 }));
    assert_eq!(
        cause(2, 213, 5, 407),
        Some(Corruption::BadDistance { distance: 213, available: 212 })
    );
    assert!(matches!(cause(2, 9, 900, 407), Some(Corruption::OutOfRange { value: 902, .. })));
    assert!(matches!(
        cause(2, 9, 5, 408),
        Some(Corruption::LengthMismatch { declared: 408, actual: 407, .. })
    ));
    assert!(
        matches!(cause(3, 9, 5, 408), Some(Corruption::Other(text)) if text.contains("more literals"))
    );
    let extended = [payload(fields, b"a", &[]), vec![0]].concat();
    assert!(matches!(
        cause_of(decode(&[], &extended, 1).unwrap_err()),
        Corruption::LengthMismatch { what: "the overflow stream", .. }
    ));
}

#[test]
fn every_tier_encodes_the_same_bytes() {
    let data = random_block(&mut Rng::with_seed(2), &[]).1.repeat(2);
    for level in (1..=9).rev().step_by(THINNING) {
        let settings = Settings::new(Level::new(level).unwrap(), 1 << 16);
        let mut payloads = Tier::available().into_iter().map(|tier| {
            let mut out = vec![0; data.len() + Lz77BlockEncoder::SLACK];
            let block = RawBlock { data: &data, start: 100, budget: data.len() };
            let len =
                Lz77BlockEncoder::new(settings.clone(), tier).encode(block, &mut out).unwrap().len;
            out[..len].to_vec()
        });
        let first = payloads.next().unwrap();
        assert!(payloads.all(|payload| payload == first));
        assert!(decode(&data[..100], &first, data.len() - 100).unwrap() == data[100..]);
    }
}
