//! Seeded arrays of numbers whose entropy is known. The fixtures depend on them.

use super::data::noise;

pub struct Array {
    pub name: &'static str,
    pub bytes: Vec<u8>,
    /// How many bytes of information went into it.
    pub entropy: usize,
}

/// Signed numbers of `bits` bits, all equally likely.
fn steps(count: usize, bits: u32, seed: u64) -> Vec<i64> {
    let bytes = noise(4 * count, seed);
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| (i32::from_le_bytes(word) >> (32 - bits)).into())
        .collect()
}

fn sums(steps: Vec<i64>) -> Vec<i64> {
    let add = |sum: &mut i64, step| {
        *sum += step;
        Some(*sum)
    };
    steps.into_iter().scan(0, add).collect()
}

/// The bits of floats in a bell curve around zero, as a model's weights are. An exponent has 2.6 bits.
fn weights(count: usize, seed: u64) -> Vec<i64> {
    let weight = |parts: &[i64]| parts.iter().sum::<i64>() as f32 / 1e11;
    steps(3 * count, 32, seed).chunks(3).map(|parts| weight(parts).to_bits().into()).collect()
}

/// `len` bytes of each kind of array.
pub fn arrays(len: usize, seed: u64) -> Vec<Array> {
    let count = len / 2 + 1;
    // A column is its numbers, and which of their little-endian bytes a record has.
    let array = |name, bits_per_record: f64, columns: &[(&[i64], &[usize])]| {
        let record = |index: usize| {
            columns.iter().flat_map(move |&(numbers, places)| {
                places.iter().map(move |&place| numbers[index].to_le_bytes()[place])
            })
        };
        let entropy = (len / record(0).count()) as f64 * bits_per_record / 8.0;
        let bytes = (0..).flat_map(record).take(len).collect();
        Array { name, bytes, entropy: entropy as usize }
    };
    let (weights, walk) = (weights(count, seed), sums(steps(count, 11, seed + 100)));
    let (quiet, smooth) = (sums(steps(count, 6, seed + 200)), sums(sums(steps(count, 6, seed))));
    let times = sums(steps(count, 7, seed).iter().map(|step| 1_000 * (step + 64)).collect());
    let ids: Vec<i64> = (0..count as i64).collect();
    vec![
        array("f32 weights", 26.6, &[(&weights, &[0, 1, 2, 3])]),
        array("bf16 weights", 10.6, &[(&weights, &[2, 3])]),
        array("big-endian i32", 11.0, &[(&walk, &[3, 2, 1, 0])]),
        array("24-bit sound", 6.0, &[(&smooth, &[0, 1, 2])]),
        array("16-bit stereo", 17.0, &[(&walk, &[0, 1]), (&quiet, &[0, 1])]),
        array("timestamps", 7.0, &[(&times, &[0, 1, 2, 3, 4, 5, 6, 7])]),
        array(
            "structs",
            37.6,
            &[(&ids, &[0, 1, 2, 3]), (&weights, &[0, 1, 2, 3]), (&walk, &[0, 1])],
        ),
    ]
}
