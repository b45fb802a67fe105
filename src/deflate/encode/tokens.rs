//! Stores a block's literals and matches in a form that can be counted and written without a branch.

use super::super::symbols::{
    DISTANCE_SYMBOLS, DISTANCES, END_OF_BLOCK, FIRST_LENGTH, LENGTHS, LITERAL_SYMBOLS, MAX_MATCH,
    MIN_MATCH,
};
use crate::copy::Match;
use crate::matching::parse::Sink;
use core::ops::Range;

/// A literal, a length or a distance: its slot in the low half, and its extra bits in the high.
///
/// The slots are the 256 literals, then each length, then each distance symbol.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Token(u32);

pub(super) const FIRST_LENGTH_SLOT: usize = 256;
pub(super) const FIRST_DISTANCE_SLOT: usize = 512;
/// A power of two, so that masking stands in for a bounds check.
pub(super) const SLOTS: usize = 1024;

impl Token {
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.0 as usize % SLOTS
    }

    #[inline(always)]
    pub fn extra(self) -> u64 {
        (self.0 >> 16).into()
    }

    #[inline(always)]
    pub fn distance(distance: usize) -> Self {
        // From the third on, each power of two has two symbols, and the next bit picks one.
        let rank = distance as u32 - 1;
        let extra_bits = (rank | 2).ilog2() - 1;
        let symbol = 2 * extra_bits + (rank >> extra_bits);
        Self((FIRST_DISTANCE_SLOT as u32 + symbol) | (rank & ((1 << extra_bits) - 1)) << 16)
    }
}

/// For each length from the shortest, its place in [`LENGTHS`].
pub(super) const LENGTH_SPANS: [u8; MAX_MATCH - MIN_MATCH + 1] = {
    let mut spans = [0; MAX_MATCH - MIN_MATCH + 1];
    let mut rank = 1;
    while rank < spans.len() {
        let previous = spans[rank - 1];
        spans[rank] =
            previous + (LENGTHS[previous as usize + 1].base as usize == rank + MIN_MATCH) as u8;
        rank += 1;
    }
    spans
};

/// Literals are widened this many at a time, however few there are.
const LITERAL_CHUNK: usize = 8;
/// The room that [`Collector`] needs beyond one token for each byte.
pub(super) const SLACK: usize = LITERAL_CHUNK + 2;

/// Takes a parse.
pub(super) struct Collector<'a> {
    pub tokens: &'a mut [Token],
    pub len: usize,
}

impl Collector<'_> {
    #[inline(always)]
    pub fn literals(&mut self, data: &[u8], literals: Range<usize>) {
        let (source, count) = (&data[literals.start..], literals.end - literals.start);
        let target = &mut self.tokens[self.len..];
        self.len += count;
        if count <= LITERAL_CHUNK
            && let (Some(source), Some(target)) =
                (source.first_chunk::<LITERAL_CHUNK>(), target.first_chunk_mut())
        {
            *target = source.map(|byte| Token(byte.into()));
        } else {
            target
                .iter_mut()
                .zip(&source[..count])
                .for_each(|(token, &byte)| *token = Token(byte.into()));
        }
    }
}

impl Sink for Collector<'_> {
    #[inline(always)]
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.literals(data, literals);
        let length = Token((FIRST_LENGTH_SLOT + found.length - MIN_MATCH) as u32);
        self.tokens[self.len..self.len + 2]
            .copy_from_slice(&[length, Token::distance(found.distance)]);
        self.len += 2;
    }
}

/// How often each symbol occurs: the literal/length alphabet, and then the distances.
#[derive(Clone, Debug)]
pub(super) struct Counts(pub [u32; LITERAL_SYMBOLS + DISTANCE_SYMBOLS]);

impl Counts {
    pub const NONE: Self = Self([0; LITERAL_SYMBOLS + DISTANCE_SYMBOLS]);

    #[inline(always)]
    pub fn of(tokens: &[Token]) -> Self {
        let mut slots = [0u32; SLOTS];
        let (groups, rest) = tokens.as_chunks::<4>();
        groups.iter().for_each(|group| group.iter().for_each(|token| slots[token.slot()] += 1));
        rest.iter().for_each(|token| slots[token.slot()] += 1);
        let mut counts = Self::NONE;
        counts.0[..256].copy_from_slice(&slots[..256]);
        for (&span, count) in LENGTH_SPANS.iter().zip(&slots[FIRST_LENGTH_SLOT..]) {
            counts.0[FIRST_LENGTH + usize::from(span)] += count;
        }
        counts.0[LITERAL_SYMBOLS..]
            .copy_from_slice(&slots[FIRST_DISTANCE_SLOT..][..DISTANCE_SYMBOLS]);
        counts
    }

    #[inline(always)]
    pub fn plus(&self, other: &Self) -> Self {
        Self(core::array::from_fn(|symbol| self.0[symbol] + other.0[symbol]))
    }

    #[inline(always)]
    pub fn alphabets(&self) -> (&[u32], &[u32]) {
        self.0.split_at(LITERAL_SYMBOLS)
    }

    /// The bits of the tokens and of the end of the block, in codes of these lengths.
    pub fn bits_with(&self, literal_lengths: &[u8], distance_lengths: &[u8]) -> usize {
        let cost = |counts: &[u32], lengths: &[u8]| {
            counts
                .iter()
                .zip(lengths)
                .map(|(count, &length)| count * u32::from(length))
                .sum::<u32>()
        };
        let (literals, distances) = self.alphabets();
        (cost(literals, literal_lengths) + cost(distances, distance_lengths)) as usize
            + usize::from(literal_lengths[END_OF_BLOCK])
            + self.extra_bits()
    }

    /// The bits that follow the codes, whatever those are.
    fn extra_bits(&self) -> usize {
        let spans = LENGTHS.iter().chain(&DISTANCES);
        self.0[FIRST_LENGTH..]
            .iter()
            .zip(spans)
            .map(|(&count, span)| count as usize * usize::from(span.extra_bits))
            .sum()
    }
}
