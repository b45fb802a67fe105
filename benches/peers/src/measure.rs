//! Times contenders in turn, and checks that each gives the data back.

use crate::contender::Contender;
use std::ops::Add;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Default)]
pub struct Score {
    pub raw: usize,
    pub packed: usize,
    pub encode: Duration,
    pub decode: Duration,
}

impl Score {
    pub fn ratio(self) -> f64 {
        self.raw as f64 / self.packed as f64
    }

    /// In MB/s of raw data.
    pub fn encode_speed(self) -> f64 {
        self.raw as f64 / self.encode.as_secs_f64() / 1e6
    }

    /// In MB/s of raw data.
    pub fn decode_speed(self) -> f64 {
        self.raw as f64 / self.decode.as_secs_f64() / 1e6
    }
}

impl Add for Score {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            raw: self.raw + other.raw,
            packed: self.packed + other.packed,
            encode: self.encode + other.encode,
            decode: self.decode + other.decode,
        }
    }
}

/// Decoding is quick beside most encoding, so it is run this many times as often.
const DECODES_PER_ROUND: usize = 4;

/// One contender's compressed messages.
struct Packed {
    bytes: Vec<u8>,
    /// Where each message starts, and the last one ends.
    bounds: Vec<usize>,
}

/// The best of `rounds` for each contender on `messages`.
pub fn race<const N: usize>(
    mut contenders: [&mut dyn Contender; N],
    messages: &[&[u8]],
    rounds: usize,
) -> [Score; N] {
    let data = messages.concat();
    // Not zeros, so that every page is touched before the clock runs.
    let mut packed = [(); N].map(|()| Packed {
        bytes: vec![1; 2 * data.len() + 64 * messages.len() + (1 << 20)],
        bounds: vec![0; messages.len() + 1],
    });
    let mut unpacked = vec![1; data.len()];
    let mut best =
        [Score { raw: data.len(), packed: 0, encode: Duration::MAX, decode: Duration::MAX }; N];
    for _ in 0..rounds {
        for ((contender, packed), best) in contenders.iter_mut().zip(&mut packed).zip(&mut best) {
            best.packed = 0;
            let start = Instant::now();
            for (message, end) in messages.iter().zip(&mut packed.bounds[1..]) {
                best.packed += contender.encode(message, &mut packed.bytes[best.packed..]);
                *end = best.packed;
            }
            best.encode = best.encode.min(start.elapsed() - contender.take_untimed());
        }
    }
    for _ in 0..rounds * DECODES_PER_ROUND {
        for ((contender, packed), best) in contenders.iter_mut().zip(&packed).zip(&mut best) {
            unpacked.fill(1);
            let start = Instant::now();
            let mut rest = &mut unpacked[..];
            for (message, bounds) in messages.iter().zip(packed.bounds.windows(2)) {
                let output = rest.split_off_mut(..message.len()).unwrap();
                contender.decode(&packed.bytes[bounds[0]..bounds[1]], output);
            }
            best.decode = best.decode.min(start.elapsed() - contender.take_untimed());
            assert!(unpacked == data, "a round trip changed the data");
        }
    }
    best
}

/// An encoder sits out further rounds once it has taken this long on one input. A long run varies
/// less, and the slowest levels of a ladder would otherwise take most of the time.
const ENCODER_TIME_LIMIT: Duration = Duration::from_millis(400);
/// The first round also pays for allocating tables, so every encoder gets at least this many.
const MIN_ROUNDS: usize = 2;

/// As [`race`], for any number of contenders. Each decodes only once, as a check.
pub fn race_encoders(
    contenders: &mut [Box<dyn Contender>],
    data: &[u8],
    rounds: usize,
) -> Vec<Score> {
    let (mut packed, mut unpacked) = (vec![1; 2 * data.len() + (1 << 20)], vec![1; data.len()]);
    let first = Score { raw: data.len(), encode: Duration::MAX, ..Score::default() };
    let mut best = vec![first; contenders.len()];
    for round in 0..rounds {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            if round >= MIN_ROUNDS && best.encode * round as u32 > ENCODER_TIME_LIMIT {
                continue;
            }
            let start = Instant::now();
            best.packed = contender.encode(data, &mut packed);
            best.encode = best.encode.min(start.elapsed());
            if round == 0 {
                unpacked.fill(1);
                contender.decode(&packed[..best.packed], &mut unpacked);
                assert!(unpacked == data, "a round trip changed the data");
            }
        }
    }
    best
}
