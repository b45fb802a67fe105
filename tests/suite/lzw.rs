//! The native `Lzw` and `Lz78` codecs, and their building blocks.

use crate::contract::{Subject, contract};
use crate::frame::{check_native, with_header_byte};
use crate::support::data::{any_input, letters, noise, text};
use crate::support::seeded;
use huffziv::lz78::{self, Codeword};
use huffziv::{Codec, Corruption, Error, Lz78, Lzw, WhenFull, lzw};
use proptest::prelude::*;
use std::collections::HashMap;
use std::io::Write;

pub const POLICIES: [WhenFull; 4] =
    [WhenFull::Freeze, WhenFull::Reset, WhenFull::Adaptive, WhenFull::Evict];

pub fn lzw_with(max_bits: u32, policy: WhenFull) -> Lzw {
    Lzw::default().with_max_bits(max_bits).unwrap().with_policy(policy)
}

pub fn lz78_with(max_bits: u32, policy: WhenFull) -> Lz78 {
    Lz78::default().with_max_bits(max_bits).unwrap().with_policy(policy)
}

contract! {
    lzw_default: Subject::checked(Lzw::default(), Lzw::single_frame);
    lzw_tiny: Subject::checked(lzw_with(9, WhenFull::Reset), Lzw::single_frame);
    lz78_default: Subject::checked(Lz78::default(), Lz78::single_frame);
    lz78_evicting: Subject::checked(lz78_with(9, WhenFull::Evict), Lz78::single_frame);
}

#[test]
fn frames_are_sound() {
    check_native(&Lzw::default());
    check_native(&Lz78::default());
}

fn compress_flushing(codec: &impl Codec, data: &[u8], step: usize) -> Vec<u8> {
    let mut encoder = codec.encoder(Vec::new());
    data.chunks(step)
        .for_each(|piece| encoder.write_all(piece).and_then(|()| encoder.flush()).unwrap());
    encoder.finish().unwrap()
}

#[test]
fn a_default_reader_reads_every_width_and_policy_with_any_flushes() {
    let (widths, steps) = (
        prop_oneof![9..=11u32, 9..=24u32],
        prop_oneof![1..30usize, 1..3_000usize, Just(usize::MAX)],
    );
    proptest!(seeded(200), |(data in any_input().no_shrink(), bits in widths, policy in 0..4usize, step in steps)| {
        let data = &data[..data.len().min(step.saturating_mul(3_000))];
        let packed = compress_flushing(&lzw_with(bits, POLICIES[policy]), data, step);
        prop_assert!(Lzw::default().decompress(&packed).unwrap() == data);
        let packed = compress_flushing(&lz78_with(bits, POLICIES[policy]), data, step);
        prop_assert!(Lz78::default().decompress(&packed).unwrap() == data);
    });
}

#[test]
fn wide_codes_cost_small_inputs_nothing() {
    let data = text(200, 1).repeat(2);
    let sizes = |bits| {
        (
            lzw_with(bits, WhenFull::Freeze).compress(&data).unwrap().len(),
            lz78_with(bits, WhenFull::Freeze).compress(&data).unwrap().len(),
        )
    };
    assert_eq!(sizes(10), sizes(24));
    assert!(sizes(24).0 < data.len());
}

#[test]
fn flushes_keep_the_dictionary() {
    let data = noise(60, 2).repeat(400);
    assert!(compress_flushing(&Lzw::default(), &data, 60).len() < data.len() / 3);
    assert!(compress_flushing(&Lz78::default(), &data, 60).len() < data.len() / 2);
}

#[test]
fn policies_do_what_they_say() {
    let steady = letters(200_000, 4, 3);
    let changing = [steady.clone(), text(200_000, 3)].concat();
    let check = |size: &dyn Fn(&[u8], WhenFull) -> usize| {
        assert!(size(&steady, WhenFull::Adaptive) < size(&steady, WhenFull::Reset));
        assert!(size(&steady, WhenFull::Freeze) < size(&steady, WhenFull::Reset));
        for policy in [WhenFull::Reset, WhenFull::Adaptive, WhenFull::Evict] {
            assert!(size(&changing, policy) < size(&changing, WhenFull::Freeze) * 8 / 10);
        }
    };
    check(&|data, policy| lzw_with(12, policy).compress(data).unwrap().len());
    check(&|data, policy| lz78_with(12, policy).compress(data).unwrap().len());
}

#[test]
fn eviction_copes_with_a_trie_that_is_one_chain() {
    let data = [vec![0; 131_000], vec![1], vec![0; 131_000], vec![1], text(9_000, 4)].concat();
    assert!(
        Lz78::default()
            .decompress(&lz78_with(9, WhenFull::Evict).compress(&data).unwrap())
            .unwrap()
            == data
    );
}

#[test]
fn impossible_widths_are_refused() {
    let frame = Lzw::default().compress(b"x").unwrap();
    for bits in [8, 25] {
        assert!(
            Lzw::default().with_max_bits(bits.into()).is_err()
                && Lz78::default().with_max_bits(bits.into()).is_err()
        );
        let error = Lzw::default().decompress(&with_header_byte(&frame, 7, bits)).unwrap_err();
        assert_eq!(
            error,
            Error::Unsupported { offset: 0, feature: "code width", value: bits.into() }
        );
    }
}

#[test]
fn codes_and_codewords_are_the_textbooks() {
    proptest!(seeded(40), |(data in any_input().no_shrink())| {
        let (mut known, mut expected) = (HashMap::new(), Vec::new());
        let last = data.iter().map(|&byte| u32::from(byte)).reduce(|code, byte| {
            known.get(&(code, byte)).copied().unwrap_or_else(|| {
                expected.push(code);
                known.insert((code, byte), 256 + known.len() as u32);
                byte
            })
        });
        prop_assert!(lzw::codes(&data).eq(expected.into_iter().chain(last)));

        let (mut known, mut expected) = (HashMap::new(), Vec::new());
        let last = data.iter().fold(0, |index, &byte| {
            known.get(&(index, byte)).copied().unwrap_or_else(|| {
                expected.push(Codeword { index, byte: Some(byte) });
                known.insert((index, byte), 1 + known.len() as u32);
                0
            })
        });
        expected.extend((last > 0).then_some(Codeword { index: last, byte: None }));
        prop_assert!(lz78::codewords(&data).eq(expected.iter().copied()));
        prop_assert!(lz78::decode(expected).unwrap() == data);
    });
}

#[test]
fn the_end_is_not_byte_zero() {
    let last = |data: &[u8]| lz78::codewords(data).last().unwrap();
    assert_eq!(last(b"ABRAKADAKABRA"), Codeword { index: 1, byte: None });
    assert_eq!(last(b"ABRAKADAKABRA\0"), Codeword { index: 1, byte: Some(0) });
}

#[test]
fn an_undefined_index_is_refused() {
    let words = [Codeword { index: 0, byte: Some(7) }, Codeword { index: 2, byte: None }];
    assert_eq!(
        lz78::decode(words),
        Err(Error::Corrupt { offset: 1, cause: Corruption::UndefinedCode { code: 2, defined: 2 } })
    );
}
