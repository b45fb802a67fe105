//! Holds every CPU tier equal to the portable one, and to the plain F/C/L decoder.

use super::census::estimate_counts;
use super::code::ByteCode;
use super::layout::{Bounds, End, Layout, Streams};
use super::streams::StreamReader;
use super::unpack::unpack_plain;
use super::*;
use crate::bits::BitCursor;
use crate::cpu::Tier;
use crate::frame::{BlockDecoder, BlockEncoder, Coded, Fault, RawBlock};
use crate::huffman::Codebook;
use crate::testing::THINNING;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use fastrand::Rng;

/// Miri gets one length for each number of streams, as it takes minutes for the longest.
const LENGTHS: &[usize] = if cfg!(miri) {
    &[40, 1024, 12_289]
} else {
    &[40, 700, 1024, 5003, 49151, 49152, 49280, 60001, BLOCK_LEN]
};

/// Bytes from a shuffled alphabet of random size, with a random skew.
fn skewed(rng: &mut Rng, len: usize) -> Vec<u8> {
    let mut alphabet: Vec<u8> = (0..=rng.choice([1, 20, 63, 90, 127, 180, 255]).unwrap()).collect();
    rng.shuffle(&mut alphabet);
    let (size, skew) = (rng.usize(2..=alphabet.len()), rng.u32(0..9));
    let mut data: Vec<u8> =
        (0..len).map(|_| alphabet[rng.usize(..size) >> rng.u32(..=skew)]).collect();
    data[..2].copy_from_slice(&alphabet[..2]);
    data
}

fn encode(trained: &Option<Arc<Trained>>, tier: Tier, data: &[u8]) -> (u8, Vec<u8>) {
    let budget = 2 * data.len() + 300;
    let mut out = vec![0xAA; budget + HuffmanBlockEncoder::SLACK];
    let mut encoder = HuffmanBlockEncoder::new(trained.clone(), tier);
    let Coded { layout, len } =
        encoder.encode(RawBlock { data, start: 0, budget }, &mut out).unwrap();
    (layout, out[..len].to_vec())
}

fn decode(
    trained: &Option<Arc<Trained>>,
    tier: Tier,
    layout: u8,
    payload: &[u8],
    len: usize,
) -> Result<Vec<u8>, Fault> {
    let mut decoder = HuffmanBlockDecoder::new(trained.clone(), tier);
    decoder.start_frame(&HuffmanBlockEncoder::new(trained.clone(), tier).header(), 0).unwrap();
    crate::testing::decode_twice(&[], payload, len, |payload, out| {
        decoder.decode(layout, payload, out, 0)
    })
}

fn assert_tiers_agree(trained: &Option<Arc<Trained>>, data: &[u8]) -> (u8, Vec<u8>) {
    let (layout, payload) = encode(trained, Tier::Portable, data);
    for tier in Tier::available() {
        assert!(
            encode(trained, tier, data) == (layout, payload.clone()),
            "{tier:?} encodes differently"
        );
        assert!(
            decode(trained, tier, layout, &payload, data.len()).unwrap() == data,
            "{tier:?} decodes wrongly"
        );
    }
    (layout, payload)
}

#[test]
fn tiers_agree_with_the_plain_decoder() {
    let mut rng = Rng::with_seed(2);
    for len in LENGTHS.repeat(12usize.div_ceil(THINNING)) {
        let data = skewed(&mut rng, len);
        let (layout, payload) = assert_tiers_agree(&None, &data);

        let (mut cursor, mut lengths) = (BitCursor::new(&payload, 0), [0; 256]);
        length_table::read(&mut cursor, &mut lengths).unwrap();
        let streams = Layout::from_id(layout).streams;
        let mut positions = Bounds::read(&mut cursor, streams, End::OfPayload, payload.len())
            .unwrap()
            .start_positions();
        let mut plain = vec![0; len];
        unpack_plain(
            &ByteCode::new(&lengths).unwrap(),
            &payload,
            &mut positions[..streams.count()],
            &mut plain,
        )
        .unwrap();
        assert!(plain == data);
    }
}

#[test]
#[cfg_attr(miri, ignore = "its blocks are too long")]
fn tiers_agree_on_extreme_shapes() {
    let mut shapes: Vec<Vec<u8>> = (1..=8).map(|length| vec![length; 1 << length]).collect();
    // One code of each length, as deep as the fast paths go, and deeper.
    shapes.extend([9u8, 10, 11, 12, 32].map(|longest| (1..=longest).chain([longest]).collect()));
    // As many long codes as there can be.
    shapes.push([&[1, 2, 3, 9, 9, 10][..], &[11; 246]].concat());
    shapes.push([&[1, 2, 8, 9][..], &[10; 250]].concat());
    let mut rng = Rng::with_seed(3);
    for lengths in shapes {
        let trained = Some(Arc::new(Trained::new(Codebook::from_lengths(&lengths).unwrap())));
        let fast = lengths.iter().all(|&length| usize::from(length) <= FAST_LEN);
        for len in [100, 4000, 50_001, BLOCK_LEN] {
            let symbol =
                |rng: &mut Rng| rng.usize(..lengths.len()) >> if fast { 0 } else { rng.u32(..4) };
            let data: Vec<u8> = (0..len).map(|_| symbol(&mut rng) as u8).collect();
            assert_tiers_agree(&trained, &data);
        }
        if fast {
            assert_tiers_agree(&trained, &vec![(lengths.len() - 1) as u8; BLOCK_LEN]);
        }
    }
}

#[test]
fn damaged_payloads_get_one_verdict_on_every_tier() {
    let mut rng = Rng::with_seed(4);
    let mut refused = 0;
    for len in LENGTHS.repeat(3usize.div_ceil(THINNING)) {
        let (layout, good) = encode(&None, Tier::Portable, &skewed(&mut rng, len));
        for _ in (0..30).step_by(THINNING) {
            let payload = crate::testing::damage(&mut rng, &good);
            let layout = if rng.u8(..8) == 0 { rng.u8(..Layout::COUNT) } else { layout };
            let expected = decode(&None, Tier::Portable, layout, &payload, len).ok();
            refused += usize::from(expected.is_none());
            for tier in Tier::available() {
                assert!(decode(&None, tier, layout, &payload, len).ok() == expected, "{tier:?}");
            }
        }
    }
    assert!(refused > 300 / THINNING.pow(2));
}

#[test]
fn streams_that_end_the_payload_get_one_verdict_on_every_tier() {
    let mut rng = Rng::with_seed(6);
    for len in [12_288, 20_001, BLOCK_LEN].repeat(6).into_iter().step_by(THINNING) {
        let data = skewed(&mut rng, len);
        let (_, mut payload) = encode(&None, Tier::Portable, &data);
        let (mut cursor, mut lengths) = (BitCursor::new(&payload, 0), [0; 256]);
        length_table::read(&mut cursor, &mut lengths).unwrap();
        let bounds =
            Bounds::read(&mut cursor, Streams::SixtyFour, End::OfPayload, payload.len()).unwrap();
        let code = &ByteCode::new(&lengths).unwrap();
        payload.truncate(bounds.end());
        let read = |tier, payload: &[u8]| {
            let mut out = vec![0; len];
            let reader = StreamReader { code, table: None, tier };
            reader.read(&bounds, payload, &mut out).ok().map(|()| out)
        };
        assert!(read(Tier::Portable, &payload) == Some(data));
        for _ in 0..6 {
            let expected = read(Tier::Portable, &payload);
            assert!(Tier::available().into_iter().all(|tier| read(tier, &payload) == expected));
            payload[bounds.end() - rng.usize(1..40)] = rng.u8(..);
        }
    }
}

#[test]
#[cfg_attr(miri, ignore = "its blocks are too long")]
fn the_census_misses_no_byte() {
    let mut rng = Rng::with_seed(5);
    for value in 0..=255 {
        let mut block = vec![value ^ 1; 40_000 + usize::from(value)];
        let place = if value % 2 == 0 { block.len() - 1 } else { rng.usize(..block.len()) };
        block[place] = value;
        for tier in Tier::available() {
            let counts = estimate_counts(&block, tier);
            assert!(counts[usize::from(value)] > 0);
            assert_eq!(counts.iter().filter(|&&count| count > 0).count(), 2);
        }
    }
}
