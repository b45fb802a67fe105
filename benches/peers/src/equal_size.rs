//! Encoding speed at equal size.
//!
//! Level beside level hides whether a codec is better or only set differently. So a peer's whole ladder
//! of levels is timed, and its least time for our size is divided by our time.

use crate::Input;
use crate::contender::{Contender, Kept};
use crate::libraries::{Libdeflate, Lz4};
use crate::measure::{Score, race_encoders};
use crate::zstd::Zstd;
use huffziv::AnyCodec;

/// A peer's size counts as equal to ours if it is larger by at most this factor.
const SIZE_TOLERANCE: f64 = 1.005;
/// The most that one file counts for. It also stands for a size that no level of the peer reaches.
const MAX_SPEEDUP: f64 = 2.0;

/// Some levels of one of our codecs, and the ladder of its peer.
struct Family {
    codec: &'static str,
    levels: &'static [u32],
    peer_name: &'static str,
    peer_levels: &'static [i32],
    peer: fn(i32) -> Box<dyn Contender>,
}

const FAMILIES: [Family; 3] = [
    Family {
        codec: "lzhuff",
        levels: &[1, 3, 6, 9],
        peer_name: "zstd −1, 1 to 7, 9, 12, 15",
        peer_levels: &[-1, 1, 2, 3, 4, 5, 6, 7, 9, 12, 15],
        peer: |level| Box::new(Zstd::new(level)),
    },
    Family {
        codec: "gzip",
        levels: &[1, 6, 9],
        peer_name: "libdeflate 1 to 7, 9",
        peer_levels: &[1, 2, 3, 4, 5, 6, 7, 9],
        peer: |level| Box::new(Libdeflate::new(level as u32)),
    },
    Family {
        codec: "lz77",
        levels: &[1, 6],
        peer_name: "lz4; lz4hc 2, 3, 4, 6, 9",
        peer_levels: &[1, 2, 3, 4, 6, 9],
        peer: |level| Box::new(Lz4((level > 1).then_some(level))),
    },
];

pub fn print_table(inputs: &[Input], rounds: usize, each: bool, is_wanted: impl Fn(&str) -> bool) {
    println!("The peer's least time for our size, over our time. A file counts as 2 at most.\n");
    println!("| Codec | Ladder | Geometric mean | Worst file |\n|---|---|---|---|");
    for family in FAMILIES {
        let names = family.levels.iter().map(|level| format!("{}:{level}", family.codec));
        let names: Vec<String> = names.filter(|name| is_wanted(name)).collect();
        if names.is_empty() {
            continue;
        }
        let ours = |name: &String| -> Box<dyn Contender> {
            Box::new(Kept::new(name.parse::<AnyCodec>().unwrap()))
        };
        let ladder = family.peer_levels.iter().copied().map(family.peer);
        let mut contenders: Vec<_> = names.iter().map(ours).chain(ladder).collect();
        let scores: Vec<Vec<Score>> = inputs
            .iter()
            .map(|input| race_encoders(&mut contenders, &input.data, rounds))
            .collect();
        for (row, name) in names.iter().enumerate() {
            let speedups = scores.iter().map(|scores| speedup(scores[row], &scores[names.len()..]));
            let files: Vec<(f64, &Input)> = speedups.zip(inputs).collect();
            if each {
                for (speedup, input) in &files {
                    println!("| {name} on {} | | {speedup:.2} | |", input.name);
                }
            }
            let log_sum: f64 = files.iter().map(|(speedup, _)| speedup.ln()).sum();
            let mean = (log_sum / files.len() as f64).exp();
            let (worst, input) = files.iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            println!("| {name} | {} | {mean:.2} | {worst:.2} `{}` |", family.peer_name, input.name);
        }
    }
}

/// The least time in which the `ladder` reaches our size, over our time.
fn speedup(ours: Score, ladder: &[Score]) -> f64 {
    let point = |score: &Score| ((score.packed as f64).ln(), score.encode.as_secs_f64().ln());
    let (size, time) = point(&ours);
    let mut least = f64::INFINITY;
    for (low_size, low_time) in ladder.iter().map(point) {
        if low_size <= size + SIZE_TOLERANCE.ln() {
            least = least.min(low_time);
        }
        // Any two levels on either side of our size give a time by interpolation on log scales.
        for (high_size, high_time) in ladder.iter().map(point) {
            if low_size < size && size < high_size {
                let share = (size - low_size) / (high_size - low_size);
                least = least.min(low_time + share * (high_time - low_time));
            }
        }
    }
    (least - time).exp().min(MAX_SPEEDUP)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn the_peer_gets_its_least_time_for_our_size() {
        let score = |packed, millis| Score {
            packed,
            encode: Duration::from_millis(millis),
            ..Score::default()
        };
        // The middle level is slower than the line between the other two.
        let ladder = [score(4_000, 10), score(2_100, 35), score(1_000, 40)];
        for (size, expected) in [(5_000, 0.4), (3_990, 0.4), (2_000, 0.8), (996, 1.6), (990, 2.0)] {
            assert!((speedup(score(size, 25), &ladder) - expected).abs() < 1e-9, "{size}");
        }
    }
}
