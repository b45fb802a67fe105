//! Helpers for the unit tests of block decoders.

use crate::error::Corruption;
use crate::frame::Fault;
use alloc::vec::Vec;
use fastrand::Rng;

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
