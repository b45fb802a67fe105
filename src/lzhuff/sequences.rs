//! Takes the parse of a block, and turns it into the arrays of the payload.

use super::fields::{self, Array, COUNT_ESCAPE, Distance, LENGTH_ESCAPE, MIN_MATCH, REPEATS};
use crate::bits::{Lsb, Packer};
use crate::copy::{CHUNK, Match, copy_literals};
use crate::huffman::entropy::huffman_bits;
use crate::matching::bargain::Bargain;
use crate::matching::parse::Sink;
use alloc::vec::Vec;
use core::ops::Range;

/// How often each byte occurs in each array.
pub(super) type Counts = [[u32; 256]; Array::COUNT];

/// Distances are compared with earlier ones so many at a time.
const GROUP: usize = 32;

/// Makes `buffer` at least `len` long. It may lose what it held.
pub(super) fn make_room<T: Copy + Default>(buffer: &mut Vec<T>, len: usize) {
    if buffer.len() < len {
        *buffer = Vec::new();
        *buffer = alloc::vec![T::default(); len.next_multiple_of(256)];
    }
}

/// The parse of one block. Its buffers keep their greatest length.
#[derive(Debug, Default)]
pub(super) struct Sequences {
    literals: Vec<u8>,
    literal_count: usize,
    /// The literal count and the match length of each.
    lengths: Vec<[u32; 2]>,
    /// They follow [`REPEATS`] zeros.
    distances: Vec<u32>,
    count: usize,
    /// How many of the appended literals come before a match.
    claimed: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    count: usize,
    literal_count: usize,
}

impl Sequences {
    /// Empties it for a block of `len` bytes.
    pub fn start(&mut self, len: usize) {
        make_room(&mut self.literals, len + CHUNK);
        make_room(&mut self.lengths, len / MIN_MATCH);
        make_room(&mut self.distances, REPEATS + len / MIN_MATCH + GROUP);
        (self.literal_count, self.count, self.claimed) = (0, 0, 0);
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn literals(&self) -> &[u8] {
        &self.literals[..self.literal_count]
    }

    pub fn last_match(&self) -> Option<Match> {
        let index = self.count.checked_sub(1)?;
        let (distance, length) = (self.distances[REPEATS + index], self.lengths[index][1]);
        Some(Match { distance: distance as usize, length: length as usize })
    }

    /// The literals, and the literal count and the match of each sequence.
    pub fn split(&mut self) -> (&mut [u8], impl Iterator<Item = (usize, Match)> + Clone) {
        let fields = self.lengths[..self.count].iter().zip(&self.distances[REPEATS..]);
        let sequences = fields.map(|(&[literals, length], &distance)| {
            (literals as usize, Match { distance: distance as usize, length: length as usize })
        });
        (&mut self.literals[..self.literal_count], sequences)
    }

    /// How far it is filled.
    pub fn mark(&self) -> Mark {
        Mark { count: self.count, literal_count: self.literal_count }
    }

    /// Drops what came after `mark`. No sequence may follow.
    pub fn truncate(&mut self, mark: Mark) {
        (self.count, self.literal_count) = (mark.count, mark.literal_count);
    }

    /// Adds the parse of the bytes that follow. All of this one must have come by `append` too.
    pub fn append(&mut self, next: &Self) {
        self.literals[self.literal_count..][..next.literal_count].copy_from_slice(next.literals());
        let lengths = &mut self.lengths[self.count..][..next.count];
        lengths.copy_from_slice(&next.lengths[..next.count]);
        self.distances[REPEATS + self.count..][..next.count]
            .copy_from_slice(&next.distances[REPEATS..][..next.count]);
        if let Some([first_run, _]) = lengths.first_mut() {
            *first_run += (self.literal_count - self.claimed) as u32;
            self.claimed += lengths.iter().map(|[run, _]| run).sum::<u32>() as usize;
        }
        self.count += next.count;
        self.literal_count += next.literal_count;
    }

    #[inline(always)]
    pub fn push_literals(&mut self, data: &[u8], literals: Range<usize>) {
        let count = literals.end - literals.start;
        copy_literals(&data[literals.start..], &mut self.literals[self.literal_count..], count);
        self.literal_count += count;
    }

    #[inline(always)]
    pub fn push(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.lengths[self.count] = [(literals.end - literals.start) as u32, found.length as u32];
        self.distances[REPEATS + self.count] = found.distance as u32;
        self.count += 1;
        self.push_literals(data, literals);
    }
}

impl Sink for Sequences {
    #[inline(always)]
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.push(data, literals, found);
    }
}

/// Takes a greedy or lazy parse.
pub(super) struct Collector {
    pub sequences: Sequences,
    pub bargain: Bargain,
}

impl Sink for Collector {
    const WEIGHS_DISTANCE: bool = true;
    const REPEATS: bool = true;

    #[inline(always)]
    fn pays(&self, data: &[u8], position: usize, found: Match) -> bool {
        self.bargain.admits(data, position, found)
    }

    #[inline(always)]
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.sequences.push(data, literals, found);
    }

    #[inline(always)]
    fn prefers(&self, later: Match, current: Match, delay: usize) -> bool {
        self.bargain.prefers(later, current, delay)
    }
}

/// All arrays of a block but its literals. The buffers keep their greatest length.
#[derive(Debug, Default)]
pub(super) struct Fields {
    tokens: Vec<u8>,
    distance_codes: Vec<u8>,
    count: usize,
    /// The length codes of literal counts and of match lengths, and how many there are of each.
    long: [Vec<u8>; 2],
    long_counts: [usize; 2],
    /// The further bytes of wide length codes, in the order in which they are needed.
    pub wide_bytes: Vec<u8>,
    bits: Vec<u8>,
    bits_len: usize,
}

impl Fields {
    /// In the order of the payload.
    pub fn arrays(&self) -> [&[u8]; 4] {
        let [counts, lengths] = [0, 1].map(|kind| &self.long[kind][..self.long_counts[kind]]);
        [&self.tokens[..self.count], counts, lengths, &self.distance_codes[..self.count]]
    }

    /// About the bits of the block, and how often each byte occurs in each of its arrays.
    #[inline(always)]
    pub fn estimate_bits(&self, sequences: &Sequences) -> (f32, Counts) {
        let (mut bits, mut all) = (self.uncoded_bits() as f32, [[0; 256]; Array::COUNT]);
        for (array, counts) in [sequences.literals()].into_iter().chain(self.arrays()).zip(&mut all)
        {
            array.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
            bits += huffman_bits(counts);
        }
        (bits, all)
    }

    /// The bits of the block that are in no array.
    pub fn uncoded_bits(&self) -> usize {
        8 * (self.bits_len + self.wide_bytes.len())
    }

    pub fn distance_bits(&self) -> &[u8] {
        &self.bits[..self.bits_len]
    }

    #[inline(always)]
    pub fn fill(&mut self, sequences: &Sequences) {
        self.count = sequences.count;
        let [counts, lengths] = &mut self.long;
        for array in [&mut self.tokens, &mut self.distance_codes, counts, lengths] {
            make_room(array, self.count + GROUP);
        }
        make_room(&mut self.bits, 3 * self.count + 16);
        self.fill_lengths(&sequences.lengths[..self.count]);
        let distances = &sequences.distances[REPEATS..][..self.count];
        // One distance that has no bits of its own makes a run of codes, where repeats take a bit each.
        let is_lone = |&first: &u32| {
            Distance::of(first).width == 0 && distances.iter().all(|&distance| distance == first)
        };
        if distances.first().is_some_and(is_lone) {
            self.distance_codes[..self.count].fill(u8::MAX);
        } else {
            self.find_repeats(&sequences.distances);
        }
        self.fill_distances(distances);
    }

    #[inline(always)]
    fn fill_lengths(&mut self, sequences: &[[u32; 2]]) {
        for (token, &[literals, length]) in self.tokens.iter_mut().zip(sequences) {
            *token = fields::token(literals, length);
        }
        self.wide_bytes.clear();
        let least = [COUNT_ESCAPE.into(), u32::from(LENGTH_ESCAPE) + MIN_MATCH as u32];
        let [counts, lengths] = &mut self.long;
        let (long, mut used) = ([&mut counts[..], &mut lengths[..]], [0; 2]);
        for sequence in sequences {
            // Each code is written, and kept only if it is needed: escapes come at random.
            for kind in 0..2 {
                long[kind][used[kind]] =
                    fields::length_code(sequence[kind] as usize, |byte| self.wide_bytes.push(byte));
                used[kind] += usize::from(sequence[kind] >= least[kind]);
            }
        }
        self.long_counts = used;
    }

    /// Sets each distance code to its nearest repeat, or else to all ones.
    #[inline(always)]
    fn find_repeats(&mut self, distances: &[u32]) {
        let groups = self.distance_codes.as_chunks_mut::<GROUP>().0;
        for (index, group) in groups[..self.count.div_ceil(GROUP)].iter_mut().enumerate() {
            let distances = &distances[index * GROUP..][..REPEATS + GROUP];
            let mut codes = [u32::from(u8::MAX); GROUP];
            for back in 0..REPEATS {
                let earlier = &distances[REPEATS - 1 - back..][..GROUP];
                for lane in 0..GROUP {
                    let differs = u32::from(earlier[lane] != distances[REPEATS + lane]);
                    codes[lane] = codes[lane].min(back as u32 | differs.wrapping_neg());
                }
            }
            for lane in 0..GROUP {
                group[lane] = codes[lane] as u8;
            }
        }
    }

    #[inline(always)]
    fn fill_distances(&mut self, distances: &[u32]) {
        let (mut packer, mut len, out) = (Packer::<Lsb>::default(), 0, &mut self.bits[..]);
        for (code, &distance) in self.distance_codes.iter_mut().zip(distances) {
            let new = Distance::of(distance);
            let unless_repeat = (*code as i8 >> 7) as u32;
            *code = new.code.min(*code);
            packer.write(
                (new.bits & unless_repeat).into(),
                new.width & unless_repeat,
                out,
                &mut len,
            );
        }
        self.bits_len = packer.position(len).div_ceil(8);
    }
}
