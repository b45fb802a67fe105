//! Holds each form of the fast loop equal to the plain decoder, on every CPU tier.

use super::*;
use crate::testing::{THINNING, damage};
use crate::{Codec, Deflate, Level};
use alloc::vec;
use alloc::vec::Vec;
use fastrand::Rng;

/// Feeds `stream` in pieces of `piece_len`. Returns the output, if the stream ends within `len` bytes.
fn inflate(
    inflater: &mut Inflater,
    stream: &[u8],
    piece_len: usize,
    len: usize,
) -> Option<Vec<u8>> {
    let (mut window, mut end) = (vec![0xEE; len + OUTPUT_MARGIN + 1], 0);
    inflater.start();
    for (offset, piece) in (0..).step_by(piece_len).zip(stream.chunks(piece_len)) {
        match inflater.inflate(piece, offset, &mut window, &mut end).1.ok()? {
            Pause::NeedsInput => {}
            Pause::OutputReady => return None,
            Pause::Ended => return Some(window[..end].to_vec()),
        }
    }
    None
}

/// `len` bytes, in which `literals` of them come before each match, on average.
fn sample(rng: &mut Rng, len: usize, literals: usize) -> Vec<u8> {
    let mut data = vec![0];
    while data.len() < len {
        data.extend((0..rng.usize(..=2 * literals)).map(|_| rng.u8(..100)));
        let distance = 1 + (rng.usize(..data.len()) >> rng.u32(..10));
        let length = if rng.u8(..100) == 0 { rng.usize(..300) } else { rng.usize(4..7) };
        (0..length).for_each(|_| data.push(data[data.len() - distance]));
    }
    data
}

#[test]
fn each_form_of_the_fast_loop_agrees_with_the_plain_decoder() {
    let mut rng = Rng::with_seed(1);
    let forms = [
        (2_000, 2, FEW_STEP_BITS, false),
        (16_000, 40, STEP_BITS, true),
        (32_000, 1, STEP_BITS, false),
    ];
    for (len, literals, step_bits, is_mostly_literals) in forms {
        let data = sample(&mut rng, len, literals);
        let good = Deflate::new(Level::FAST).compress(&data).unwrap();
        let mut inflaters: Vec<Inflater> = Tier::available()
            .into_iter()
            .map(|tier| Inflater { tier, ..Inflater::new() })
            .collect();
        for inflater in &mut inflaters {
            assert!(inflate(inflater, &good, good.len(), data.len()).unwrap() == data);
            let steps = &inflater.dynamic.as_ref().unwrap().steps;
            assert_eq!((steps.bits, steps.is_mostly_literals), (step_bits, is_mostly_literals));
        }
        for _ in (0..50).step_by(THINNING) {
            let bad = damage(&mut rng, &good);
            // The fast loop needs more than 16 bytes of input.
            let plain = inflate(&mut Inflater::new(), &bad, 16, data.len());
            for inflater in &mut inflaters {
                assert!(inflate(inflater, &bad, bad.len(), data.len()) == plain);
            }
        }
    }
}
