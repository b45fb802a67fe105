//! Writes the header of a dynamic block: the lengths of the literal and distance codes, compressed with
//! the code length code.

use super::super::symbols::{
    DISTANCE_SYMBOLS, END_OF_BLOCK, FIRST_LENGTH, LENGTH_ORDER, LENGTH_SYMBOLS, LITERAL_SYMBOLS,
    MAX_CODE_LEN, REPEAT_PREVIOUS, RUNS,
};
use super::output::{BitSink, for_each_code};
use super::tokens::Counts;
use crate::huffman::lengths::LengthFinder;
use alloc::vec::Vec;

const MAX_LENGTH_CODE_LEN: u8 = 7;

#[derive(Debug)]
pub(super) struct DynamicHeader {
    finder: LengthFinder<u32>,
    pub literal_lengths: [u8; LITERAL_SYMBOLS],
    pub distance_lengths: [u8; DISTANCE_SYMBOLS],
    length_lengths: [u8; LENGTH_SYMBOLS],
    /// The code lengths, as symbols of the third code and their extra bits.
    runs: Vec<(u8, u8)>,
}

/// The length of `lengths` without its trailing zeros, or `min` if that is more.
fn told(lengths: &[u8], min: usize) -> usize {
    lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1).max(min)
}

impl DynamicHeader {
    pub fn new() -> Self {
        Self {
            finder: LengthFinder::default(),
            literal_lengths: [0; LITERAL_SYMBOLS],
            distance_lengths: [0; DISTANCE_SYMBOLS],
            length_lengths: [0; LENGTH_SYMBOLS],
            runs: Vec::new(),
        }
    }

    /// Works out the best codes for `counts`, and returns the bits of a block in them.
    pub fn block_bits(&mut self, counts: &Counts) -> usize {
        self.plan(counts) + counts.bits_with(&self.literal_lengths, &self.distance_lengths)
    }

    /// Returns the size of the header alone.
    fn plan(&mut self, counts: &Counts) -> usize {
        let mut counts = counts.clone();
        counts.0[END_OF_BLOCK] = 1;
        let (literals, distances) = counts.0.split_at_mut(LITERAL_SYMBOLS);
        find_complete(&mut self.finder, literals, MAX_CODE_LEN, &mut self.literal_lengths);
        find_complete(&mut self.finder, distances, MAX_CODE_LEN, &mut self.distance_lengths);

        self.runs.clear();
        let (literal_count, distance_count) = self.told_counts();
        let mut lengths = [0; LITERAL_SYMBOLS + DISTANCE_SYMBOLS];
        lengths[..LITERAL_SYMBOLS].copy_from_slice(&self.literal_lengths);
        lengths[literal_count..][..DISTANCE_SYMBOLS].copy_from_slice(&self.distance_lengths);
        lengths[..literal_count + distance_count]
            .chunk_by(|a, b| a == b)
            .for_each(|run| self.push_run(run[0], run.len()));
        let mut run_counts = [0; LENGTH_SYMBOLS];
        self.runs.iter().for_each(|&(symbol, _)| run_counts[usize::from(symbol)] += 1);
        find_complete(
            &mut self.finder,
            &mut run_counts.clone(),
            MAX_LENGTH_CODE_LEN,
            &mut self.length_lengths,
        );

        let run_bits = (0..LENGTH_SYMBOLS).map(|symbol| {
            run_counts[symbol] as usize
                * usize::from(self.length_lengths[symbol] + extra_bits(symbol))
        });
        14 + 3 * told(&self.shuffled_lengths(), 4) + run_bits.sum::<usize>()
    }

    fn push_run(&mut self, length: u8, mut len: usize) {
        if length > 0 {
            self.runs.push((length, 0));
            len -= 1;
        }
        while len >= 3 {
            let kind = if length > 0 {
                0
            } else if len <= RUNS[1].last() {
                1
            } else {
                2
            };
            let taken = len.min(RUNS[kind].last());
            self.runs.push((
                (REPEAT_PREVIOUS + kind) as u8,
                (taken - usize::from(RUNS[kind].base)) as u8,
            ));
            len -= taken;
        }
        self.runs.extend(core::iter::repeat_n((length, 0), len));
    }

    fn told_counts(&self) -> (usize, usize) {
        (told(&self.literal_lengths, FIRST_LENGTH), told(&self.distance_lengths, 1))
    }

    fn shuffled_lengths(&self) -> [u8; LENGTH_SYMBOLS] {
        LENGTH_ORDER.map(|symbol| self.length_lengths[symbol])
    }

    pub fn write(&self, sink: &mut BitSink<'_>) {
        let (literal_count, distance_count) = self.told_counts();
        let shuffled = self.shuffled_lengths();
        let shuffled = &shuffled[..told(&shuffled, 4)];
        sink.write(literal_count - FIRST_LENGTH, 5);
        sink.write(distance_count - 1, 5);
        sink.write(shuffled.len() - 4, 4);
        shuffled.iter().for_each(|&length| sink.write(length.into(), 3));
        let mut codes = [0; LENGTH_SYMBOLS];
        for_each_code(&self.length_lengths, |symbol, code| codes[symbol] = code as usize);
        for &(symbol, extra) in &self.runs {
            let (symbol, length) = (usize::from(symbol), self.length_lengths[usize::from(symbol)]);
            sink.write(
                codes[symbol] | usize::from(extra) << length,
                (length + extra_bits(symbol)).into(),
            );
        }
    }
}

fn extra_bits(symbol: usize) -> u8 {
    symbol.checked_sub(REPEAT_PREVIOUS).map_or(0, |kind| RUNS[kind].extra_bits)
}

/// Gives at least two symbols a code, as some readers refuse a code that is not complete.
fn find_complete(
    finder: &mut LengthFinder<u32>,
    counts: &mut [u32],
    limit: u8,
    lengths: &mut [u8],
) {
    let missing = 2 - counts.iter().filter(|&&count| count > 0).take(2).count();
    counts.iter_mut().filter(|count| **count == 0).take(missing).for_each(|count| *count = 1);
    finder.find(counts, limit, lengths);
}
