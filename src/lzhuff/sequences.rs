//! The parse of a block.

use crate::copy::Match;
use crate::matching::parse::{Sequence, Sink};
use alloc::vec::Vec;
use core::ops::Range;

/// A sample of literals is taken at this many places.
const PLACES: usize = 8;

/// It collects sequences for a format with repeat offsets.
#[derive(Debug, Default)]
pub(super) struct Sequences(pub Vec<Sequence>);

impl Sink for Sequences {
    const REPEATS: bool = true;

    fn reserve(&mut self, len: usize) {
        Sink::reserve(&mut self.0, len);
    }

    #[inline(always)]
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.0.sequence(data, literals, found);
    }
}

/// The sequences of `data[start..]`. The bytes after the last are literals.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parse<'a> {
    pub data: &'a [u8],
    pub start: usize,
    pub sequences: &'a [Sequence],
}

impl Parse<'_> {
    pub fn raw_len(self) -> usize {
        self.data.len() - self.start
    }

    #[inline(always)]
    pub fn literal_count(self) -> usize {
        self.raw_len() - self.sequences.iter().map(|sequence| sequence.length).sum::<u32>() as usize
    }

    /// Calls `visit` with runs of about `count` literals in all, from all through the parse, and with the
    /// distance of the match before each, or 0.
    #[inline(always)]
    pub fn sample_literals(self, count: usize, mut visit: impl FnMut(Range<usize>, usize)) {
        let (mut start, mut distance) = (self.start, 0);
        for group in self.sequences.chunks(self.sequences.len().div_ceil(PLACES).max(1)) {
            let (mut position, mut wanted) = (start, count / PLACES);
            for sequence in group.iter().take(count / PLACES) {
                let len = wanted.min(sequence.literals as usize);
                visit(position..position + len, distance);
                (position, wanted, distance) =
                    (position + sequence.len(), wanted - len, sequence.distance as usize);
                if wanted == 0 {
                    break;
                }
            }
            start += group.iter().map(|sequence| sequence.len() as u32).sum::<u32>() as usize;
            distance = group[group.len() - 1].distance as usize;
        }
        // The last run counts by its share of the data.
        let len = self.data.len() - start;
        let share = (count * len / self.raw_len().max(1)).min(len);
        visit(start + (len - share) / 2..start + (len + share) / 2, distance);
    }
}
