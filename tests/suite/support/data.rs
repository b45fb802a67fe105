//! Seeded test data. The generator is spelled out here, because the fixtures depend on it.

use proptest::prelude::*;

/// Knuth's MMIX linear congruential generator.
struct Lcg(u64);

impl Lcg {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

/// Incompressible bytes.
pub fn noise(len: usize, seed: u64) -> Vec<u8> {
    letters(len, 256, seed)
}

/// Bytes below `alphabet`, all equally likely.
pub fn letters(len: usize, alphabet: usize, seed: u64) -> Vec<u8> {
    let mut rng = Lcg(seed);
    (0..len).map(|_| rng.below(alphabet) as u8).collect()
}

/// Made-up words, some far more common than others.
pub fn text(len: usize, seed: u64) -> Vec<u8> {
    let mut rng = Lcg(seed);
    let mut data = Vec::with_capacity(len + 16);
    while data.len() < len {
        let vocabulary = 1 << rng.below(12);
        let mut word = Lcg(rng.below(vocabulary) as u64);
        for _ in 0..2 + word.below(8) {
            let reach = 1 + word.below(26);
            data.push(b"etaoinshrdlcumwfgypbvkjxqz"[word.below(reach)]);
        }
        data.push(if rng.below(12) == 0 { b'\n' } else { b' ' });
    }
    data.truncate(len);
    data
}

/// Stretches of text, noise, runs, short periods and copies from far back.
pub fn mixed(len: usize, seed: u64) -> Vec<u8> {
    let mut rng = Lcg(seed);
    let mut data = Vec::new();
    while data.len() < len {
        let scale = 1 << rng.below(17);
        let (stretch, seed) = (1 + rng.below(scale), rng.below(1 << 30) as u64);
        match rng.below(6) {
            0 => data.extend(noise(stretch, seed)),
            1 => data.extend(std::iter::repeat_n(seed as u8, stretch)),
            2 => data.extend(noise(1 + rng.below(40), seed).iter().cycle().take(stretch)),
            3 if !data.is_empty() => {
                let start = rng.below(data.len());
                data.extend_from_within(start..data.len().min(start + stretch));
            }
            4 => data.extend(letters(stretch, 2 + rng.below(3), seed)),
            _ => data.extend(text(stretch, seed)),
        }
    }
    data.truncate(len);
    data
}

/// Inputs of every kind, from empty to several blocks.
pub fn any_input() -> impl Strategy<Value = Vec<u8>> {
    let len = prop_oneof![0..40usize, 0..5_000usize, 0..300_000usize];
    (len, any::<u64>(), 0..5).prop_map(|(len, seed, kind)| match kind {
        0 => noise(len, seed),
        1 => text(len, seed),
        2 => letters(len, 1 + seed as usize % 3, seed),
        _ => mixed(len, seed),
    })
}
