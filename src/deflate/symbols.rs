//! The alphabets of RFC 1951.

pub(super) const WINDOW: usize = 32 << 10;
pub(super) const MIN_MATCH: usize = 3;
pub(super) const MAX_MATCH: usize = 258;

pub(super) const END_OF_BLOCK: usize = 256;
pub(super) const FIRST_LENGTH: usize = 257;
/// The symbols that data may use. The fixed codes have two more each, which it may not.
pub(super) const LITERAL_SYMBOLS: usize = 286;
pub(super) const DISTANCE_SYMBOLS: usize = 30;
pub(super) const MAX_CODE_LEN: u8 = 15;

/// The alphabet in which a dynamic block encodes its code lengths: 0 to 15, and three kinds of run.
pub(super) const LENGTH_SYMBOLS: usize = 19;
pub(super) const LENGTH_ORDER: [usize; LENGTH_SYMBOLS] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
pub(super) const REPEAT_PREVIOUS: usize = 16;
/// For the symbols from 16 up: the previous length again, a few zeros, and many zeros.
pub(super) const RUNS: [Span; 3] = [
    Span { base: 3, extra_bits: 2 },
    Span { base: 3, extra_bits: 3 },
    Span { base: 11, extra_bits: 7 },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockType {
    Stored = 0,
    Fixed = 1,
    Dynamic = 2,
}

/// The values that a symbol encodes: a base, plus a number in some extra bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub base: u16,
    pub extra_bits: u8,
}

impl Span {
    pub const fn last(self) -> usize {
        self.base as usize + (1 << self.extra_bits) - 1
    }
}

/// Spans that follow on from `first`. Two groups of symbols have no extra bits, and each later
/// group has one more.
const fn spans<const N: usize>(first: u16, group: usize) -> [Span; N] {
    let mut spans = [Span { base: first, extra_bits: 0 }; N];
    let mut index = 1;
    while index < N {
        spans[index] = Span {
            base: spans[index - 1].last() as u16 + 1,
            extra_bits: (index / group).saturating_sub(1) as u8,
        };
        index += 1;
    }
    spans
}

/// For the symbols from [`FIRST_LENGTH`] up.
pub(super) const LENGTHS: [Span; LITERAL_SYMBOLS - FIRST_LENGTH] = {
    let mut lengths = spans(MIN_MATCH as u16, 4);
    lengths[28] = Span { base: MAX_MATCH as u16, extra_bits: 0 };
    lengths
};
pub(super) const DISTANCES: [Span; DISTANCE_SYMBOLS] = spans(1, 2);
const _: () = assert!(LENGTHS[27].last() == MAX_MATCH && DISTANCES[29].last() == WINDOW);

pub(super) const FIXED_LITERAL_LENGTHS: [u8; 288] = {
    let mut lengths = [8; 288];
    let mut symbol = 144;
    while symbol < 280 {
        lengths[symbol] = if symbol < 256 { 9 } else { 7 };
        symbol += 1;
    }
    lengths
};
pub(super) const FIXED_DISTANCE_LENGTHS: [u8; 32] = [5; 32];
