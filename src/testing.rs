//! Helpers for the unit tests of block decoders.

use crate::error::Corruption;
use crate::frame::{BlockDecoder, BlockEncoder, Coded, Fault, RawBlock};
use alloc::vec::Vec;
use fastrand::Rng;

/// The long loops of tests take one round in so many. Miri runs them thousands of times more slowly. Its
/// number is a prime, so that the rounds still meet different cases of a list that repeats.
pub(crate) const THINNING: usize = if cfg!(miri) { 29 } else { 1 };

/// One in [`THINNING`] of `cases`, for an inner loop. Each `turn` of the outer loop gets other ones.
pub(crate) fn thinned<I: Iterator>(cases: I, turn: usize) -> impl Iterator<Item = I::Item> {
    cases.skip(turn.rem_euclid(THINNING)).step_by(THINNING)
}

/// `good` with a bit flipped, a byte replaced, or its end cut or extended.
pub(crate) fn damage(rng: &mut Rng, good: &[u8]) -> Vec<u8> {
    let mut bad = good.to_vec();
    // Headers are short and decide the most, so they get half of the damage.
    let reach = if rng.bool() { bad.len().min(24) } else { bad.len() };
    let place = rng.usize(..reach);
    match rng.u8(..6) {
        0 => bad.truncate(rng.usize(1..=bad.len())),
        1 => bad.push(rng.u8(..)),
        2 => bad[place] = rng.choice([0, 0xFF, 0x80, 1]).unwrap(),
        _ => bad[place] ^= 1 << rng.u8(..8),
    }
    bad
}

/// Decodes `len` bytes after `history` into two differently prefilled buffers, which must agree.
pub(crate) fn decode_twice(
    history: &[u8],
    payload: &[u8],
    len: usize,
    mut decode: impl FnMut(&[u8], &mut [u8]) -> Result<(), Fault>,
) -> Result<Vec<u8>, Fault> {
    let [first, second] = [0x00, 0xD7].map(|filler| {
        let mut data = history.to_vec();
        data.resize(history.len() + len, filler);
        let outcome = decode(payload, &mut data);
        assert!(data.starts_with(history), "the decoder changed its history");
        outcome.map(|()| data[history.len()..].to_vec())
    });
    assert!(first == second, "the output depends on what the buffer held before");
    first
}

pub(crate) fn cause_of(fault: Fault) -> Corruption {
    match fault {
        Fault::Damage(cause, _) => cause,
        Fault::Other(error) => panic!("{error}"),
    }
}

/// Codes `data` as two blocks, and decodes the second with damage. Returns the share of the
/// damaged payloads that were refused.
pub(crate) fn damage_second_block<E: BlockEncoder, D: BlockDecoder>(
    mut encoder: E,
    mut decoder: D,
    data: &[u8],
) -> f32 {
    let (history, block) = data.split_at(data.len() / 2);
    let [first, second] = [history, block].map(|bytes| {
        let mut out = alloc::vec![0; bytes.len() + E::SLACK];
        let block = RawBlock { data: bytes, start: 0, budget: bytes.len() };
        let Coded { layout, len } = encoder.encode(block, &mut out).unwrap();
        (layout, out[..len].to_vec())
    });
    decoder.start_frame(&encoder.header(), 0).unwrap();
    let mut decode = |payload: &[u8]| {
        decode_twice(history, payload, block.len(), |payload, data| {
            decoder.start_segment();
            decoder.decode(first.0, &first.1, &mut data[..history.len()], 0)?;
            decoder.decode(second.0, payload, data, history.len())
        })
    };
    assert!(decode(&second.1).unwrap() == block);
    let mut rng = Rng::with_seed(1);
    let rounds = 400 / THINNING;
    let refused = (0..rounds).filter(|_| decode(&damage(&mut rng, &second.1)).is_err()).count();
    refused as f32 / rounds as f32
}
