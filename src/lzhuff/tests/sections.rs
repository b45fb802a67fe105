//! Payloads of layout 2 that no encoder chose, so that they reach all that the format allows.

use super::{Source, decode, payload};
use crate::bits::BitOutput;
use crate::cpu::Tier;
use crate::error::Corruption;
use crate::huffman::block::{ARRAY_SLACK, ArrayWriter, WrittenCode};
use crate::lzhuff::Codes;
use crate::testing::{THINNING, cause_of, damage};
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use fastrand::Rng;

/// Makes random valid payloads.
struct Builder {
    rng: Rng,
    /// Each choice that it has made, with the name of what was chosen.
    seen: BTreeSet<(&'static str, u8)>,
}

/// Three kinds of section, last or not; eight widths, two byte orders, four transforms and three
/// mappings; four codings of a plane, and three of a mask.
const CHOICES: usize = 3 + 2 + 8 + 2 + 4 + 3 + 4 + 3;

fn length(len: usize) -> Vec<u8> {
    len.to_le_bytes()[..3].to_vec()
}

impl Builder {
    fn choose(&mut self, name: &'static str, count: u8) -> u8 {
        let choice = self.rng.u8(..count);
        self.seen.insert((name, choice));
        choice
    }

    /// Noise, a run, or something between.
    fn bytes(&mut self, len: usize) -> Vec<u8> {
        let (base, spread) = (self.rng.u8(..), self.rng.choice([0, 1, 7, 255]).unwrap());
        (0..len).map(|_| base ^ self.rng.u8(..=spread)).collect()
    }

    /// A payload, and the length of its block.
    fn block(&mut self, history_len: usize) -> (Vec<u8>, usize) {
        let (mut out, mut len) = (Vec::new(), 0);
        loop {
            let (kind, is_last) = (self.choose("kind", 3), self.choose("last", 2) == 1);
            let (section, raw_len) = if kind == 2 {
                self.planes()
            } else {
                let raw_len = self.rng.usize(1..200);
                (self.sequences(history_len + len, raw_len), raw_len)
            };
            len += raw_len;
            if is_last {
                return ([out, vec![0x80 | kind], section].concat(), len);
            }
            out.extend([vec![kind], length(raw_len), length(section.len()), section].concat());
        }
    }

    fn sequences(&mut self, history_len: usize, len: usize) -> Vec<u8> {
        let (mut sequences, mut done, mut matched) = (Vec::new(), 0, 0);
        while let (count, length) = (self.rng.usize(1..9), self.rng.usize(3..90))
            && done + count + length <= len
        {
            let distance = self.rng.usize(1..=super::WINDOW.min(history_len + done + count));
            sequences.push((count, length, Source::Distance(distance as u32)));
            (done, matched) = (done + count + length, matched + length);
        }
        payload(len, &self.bytes(len - matched), &sequences)
    }

    /// A section of planes, and its raw length.
    fn planes(&mut self) -> (Vec<u8>, usize) {
        let (mut fields, mut record_len) = (Vec::new(), 0);
        let is_longest = self.rng.u8(..30) == 0;
        for _ in 0..if is_longest { 32 } else { self.rng.usize(1..4) } {
            let width = if is_longest { 8 } else { self.choose("width", 8) + 1 };
            let transform = match self.rng.u8(..4) {
                1 if width == 1 => 0,
                transform => transform,
            };
            self.seen.insert(("transform", transform));
            let mapping = if transform >= 2 { self.choose("mapping", 3) } else { 0 };
            fields.push(mapping << 6 | transform << 4 | self.choose("order", 2) << 3 | (width - 1));
            if mapping == 2 {
                let bits = 8 * u32::from(width.min(4));
                let divisor = self.rng.u32(..) << self.rng.u32(..bits) & u32::MAX >> (32 - bits);
                fields.extend(divisor.max(2).to_le_bytes());
            }
            record_len += usize::from(width);
        }
        // These lie around the lengths at which a plane may be sparse, a tile ends, and masks may nest.
        let lens = [1, 2, 63, 64, 77, 256, 257, 505, 1_030];
        let plane_len = lens[self.rng.usize(..if is_longest { 4 } else { lens.len() })];
        let [lead, tail] = [(); 2].map(|()| self.rng.usize(..record_len));
        let mut out = [vec![(record_len - 1) as u8, lead as u8], fields].concat();
        out.extend((0..lead + record_len + tail).map(|_| self.rng.u8(..)));
        for index in 0..record_len {
            let coding = if plane_len < 64 {
                self.rng.choice([0, 1, 3]).unwrap()
            } else {
                self.choose("plane", 4)
            };
            out.extend(if coding == 3 {
                let packed = self.sequences(index * plane_len, plane_len);
                [vec![3], length(packed.len()), packed].concat()
            } else {
                let plane = self.bytes(plane_len);
                self.plane(coding, &plane)
            });
        }
        (out, lead + (1 + plane_len) * record_len + tail)
    }

    fn plane(&mut self, coding: u8, plane: &[u8]) -> Vec<u8> {
        let body = match coding {
            0 => plane.to_vec(),
            1 => array(plane),
            _ => {
                let (common, mut mask) = (plane[0], vec![0; plane.len().div_ceil(8)]);
                let mut exceptions = Vec::new();
                for (index, &byte) in plane.iter().enumerate().filter(|(_, byte)| **byte != common)
                {
                    mask[index / 8] |= 1 << (index % 8);
                    exceptions.push(byte);
                }
                let coding = self.choose("mask", if mask.len() < 64 { 2 } else { 3 });
                [vec![common], self.plane(coding, &mask), array(&exceptions)].concat()
            }
        };
        [vec![coding], body].concat()
    }
}

fn array(bytes: &[u8]) -> Vec<u8> {
    let budget = 2 * bytes.len() + 9;
    let mut buffer = vec![0; budget + ARRAY_SLACK];
    let mut out = BitOutput::new(&mut buffer);
    let codes = (&Codes::or_built_in(None)[0], &mut WrittenCode::default());
    ArrayWriter::new(Tier::detect(), 0).write(bytes, codes, &mut out, budget).unwrap();
    let len = out.position().div_ceil(8);
    buffer[..len].to_vec()
}

#[test]
fn every_shape_of_section_decodes_and_survives_damage() {
    let (mut builder, mut refused) = (Builder { rng: Rng::with_seed(1), seen: BTreeSet::new() }, 0);
    for round in (0..300).step_by(THINNING) {
        let history = builder.bytes(round % 3 * 100);
        let (good, len) = builder.block(history.len());
        assert_eq!(decode(2, &history, &good, len).unwrap().len(), len);
        refused += (0..8)
            .filter(|_| decode(2, &history, &damage(&mut builder.rng, &good), len).is_err())
            .count();
    }
    // Miri's few rounds cannot meet every choice.
    if !cfg!(miri) {
        assert_eq!(builder.seen.len(), CHOICES, "{:?}", builder.seen);
    }
    assert!(refused > 800 / THINNING, "{refused}");
}

/// The words of the error for a block of `len` bytes, whose payload has these `parts`.
fn cause(len: usize, parts: &[&[u8]]) -> &'static str {
    match decode(2, b"", &parts.concat(), len).map_err(cause_of) {
        Ok(_) => "none",
        Err(Corruption::OutOfRange { field: words, .. })
        | Err(Corruption::LengthMismatch { what: words, .. })
        | Err(Corruption::Other(words)) => words,
        Err(Corruption::BadDistance { .. }) => "a distance",
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn each_fault_of_a_section_has_its_own_cause() {
    let two = payload(2, b"ab", &[]);
    let first = |raw_len, packed_len| [vec![0], length(raw_len), length(packed_len)].concat();
    let (good, misfit) = (first(2, two.len()), "a section does not fit its block");
    assert_eq!(cause(4, &[&good, &two, &[0x81], &two]), "none");
    assert_eq!(cause(4, &[&good, &two]), misfit);
    assert_eq!(cause(4, &[&good[..6]]), misfit);
    assert_eq!(cause(4, &[&good, &two, &[0x83], &two]), "the kind of a section");
    assert_eq!(cause(5, &[&good, &two, &[0x80], &two]), "a section");
    assert_eq!(cause(4, &[&good, &two, &[0x80], &two, &[0]]), "the distance bits");
    for raw_len in [0, 4] {
        assert_eq!(cause(4, &[&first(raw_len, two.len()), &two]), "the raw length of a section");
    }
    for packed_len in [0, two.len() + 1] {
        assert_eq!(cause(4, &[&first(2, packed_len), &two]), "the packed length of a section");
    }
}

#[test]
fn each_fault_of_a_layout_has_its_own_cause() {
    // Two records of two bytes: the head, and two stored planes.
    let cause = |len, layout: &[u8]| cause(len, &[&[0x82], layout, &[1, 2, 0, 3, 0, 4]]);
    assert_eq!(cause(4, &[1, 0, 0x01]), "none");
    assert_eq!(cause(3, &[1, 0, 0x01]), "the length of a record");
    assert_eq!(cause(4, &[1, 1, 0x01]), "the length of a record");
    assert_eq!(cause(4, &[1, 2, 0x01]), "the bytes before the first record");
    for field in [0x02, 0x10] {
        assert_eq!(cause(4, &[1, 0, field]), "the width of a field");
    }
    for field in [0x41, 0x91, 0xE1] {
        assert_eq!(cause(4, &[1, 0, field]), "the mapping of a field");
    }
    for (divisor, words) in [(1, "a divisor"), (2, "none"), (65_535, "none"), (65_536, "a divisor")]
    {
        assert_eq!(cause(4, &[&[1, 0, 0xA1][..], &u32::to_le_bytes(divisor)].concat()), words);
    }
}

#[test]
fn each_fault_of_a_plane_has_its_own_cause() {
    // Records of one byte, so that there is one plane.
    let plane =
        |len: usize, parts: &[&[u8]]| cause(1 + len, &[&[0x82, 0, 0, 0, 9], &parts.concat()]);
    let misfit = "a plane does not fit its section";
    assert_eq!(cause(2, &[&[0x82, 0]]), misfit);
    assert_eq!(plane(3, &[&[0, 1, 2, 3]]), "none");
    assert_eq!(plane(3, &[&[0, 1, 2]]), misfit);
    assert_eq!(plane(3, &[&[1, 0x40]]), misfit);
    assert_eq!(plane(3, &[&[0, 1, 2, 3, 4]]), "a section of planes");
    assert_eq!(plane(3, &[&[4, 1, 2, 3]]), "the coding of a plane");

    let sparse = |len, coding, last| plane(len, &[&[2, 7, coding], &[0; 8], &[last, 0x40, 0]]);
    assert_eq!(sparse(65, 0, 1), "none");
    assert_eq!(sparse(65, 0, 2), "a mask marks a byte past the end of its plane");
    assert_eq!(sparse(65, 3, 1), "the coding of a plane");
    assert_eq!(sparse(65, 2, 1), "a plane is too short to be sparse");
    assert_eq!(sparse(63, 0, 1), "a plane is too short to be sparse");

    let matched = |len, distance, excess| {
        let packed = payload(len, b"a", &[(1, 8, Source::Distance(distance))]);
        plane(len, &[&[3], &length(packed.len() + excess), &packed])
    };
    assert_eq!(matched(9, 1, 0), "none");
    assert_eq!(matched(10, 1, 0), "a plane");
    assert_eq!(matched(9, 2, 0), "a distance");
    assert_eq!(matched(9, 1, 1), misfit);
}
