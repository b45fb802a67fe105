//! How a sequence is encoded: a token, up to two length codes, and a distance code.

/// The shortest match that a token can encode.
pub(super) const MIN_MATCH: usize = 3;

/// A *token* has the literal count in this many low bits, and above them the match length less
/// [`MIN_MATCH`]. A field of all ones is an *escape*: the next length code of its array gives the value.
pub(super) const COUNT_BITS: u32 = 3;
pub(super) const COUNT_ESCAPE: u8 = (1 << COUNT_BITS) - 1;
pub(super) const LENGTH_ESCAPE: u8 = u8::MAX >> COUNT_BITS;

/// A *length code* below this is the value itself. From here on it is *wide*, and has a byte more.
pub(super) const FIRST_WIDE: u8 = 192;
/// From here on it has two bytes more.
const FIRST_WIDER: u8 = 252;
const LEAST_WIDER: usize = FIRST_WIDE as usize + ((FIRST_WIDER - FIRST_WIDE) as usize) * 256;

#[inline(always)]
pub(super) fn token(literals: u32, length: u32) -> u8 {
    let length = (length - MIN_MATCH as u32).min(LENGTH_ESCAPE.into());
    (literals.min(COUNT_ESCAPE.into()) | length << COUNT_BITS) as u8
}

/// The length code for `value`. Any further bytes go to `put`, the highest first.
#[inline(always)]
pub(super) fn length_code(value: usize, mut put: impl FnMut(u8)) -> u8 {
    if value < usize::from(FIRST_WIDE) {
        return value as u8;
    }
    crate::cpu::rarely();
    if let Some(rest) = value.checked_sub(LEAST_WIDER) {
        put((rest >> 8) as u8);
        put(rest as u8);
        return FIRST_WIDER + (rest >> 16) as u8;
    }
    let rest = value - usize::from(FIRST_WIDE);
    put(rest as u8);
    FIRST_WIDE + (rest >> 8) as u8
}

/// The inverse of [`length_code`], if `take` has the further bytes.
#[inline(always)]
pub(super) fn length_of(code: u8, mut take: impl FnMut() -> Option<u8>) -> Option<usize> {
    let mut more = |high: usize| Some(high << 8 | usize::from(take()?));
    Some(match code {
        ..FIRST_WIDE => code.into(),
        FIRST_WIDE..FIRST_WIDER => usize::from(FIRST_WIDE) + more((code - FIRST_WIDE).into())?,
        FIRST_WIDER.. => {
            let high = more((code - FIRST_WIDER).into())?;
            LEAST_WIDER + more(high)?
        }
    })
}

/// A *distance code* below this is a repeat offset: code `c` reuses the distance of the sequence `c + 1`
/// before. There is no move-to-front list to update, so a decoder can resolve many at once.
pub(super) const REPEATS: usize = 16;
/// With this added, every distance has at least four bits.
pub(super) const DISTANCE_BIAS: u32 = 7;
/// The widest field of distance bits, which serves the widest window.
pub(super) const MAX_WIDTH: u32 = 23;
pub(super) const MAX_DISTANCE_CODE: u8 = REPEATS as u8 + 8 * MAX_WIDTH as u8 + 7;

/// A distance that is no repeat.
///
/// Of the biased distance, the code has the width, the second-highest bit, and the two lowest, which
/// are far from even in aligned data. The bits between those are written as they are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Distance {
    pub code: u8,
    pub bits: u32,
    pub width: u32,
}

impl Distance {
    #[inline(always)]
    pub fn of(distance: u32) -> Self {
        let biased = distance + DISTANCE_BIAS;
        // A float's exponent gives the logarithm in vector code too. Without the low bits it cannot round.
        let width = ((biased as i32 >> 3) as f32).to_bits() / (1 << 23) - 127;
        let code = REPEATS as u32 + 8 * width + (biased >> width & 4) + (biased & 3);
        Self { code: code as u8, bits: biased >> 2 & ((1 << width) - 1), width }
    }

    /// How many bits follow `code`, which may be a repeat.
    #[inline(always)]
    pub fn width_of(code: u8) -> u32 {
        u32::from(code.saturating_sub(REPEATS as u8) >> 3)
    }

    /// The distance for `code` and the bits at the low end of `word`.
    #[inline(always)]
    pub fn join(code: u8, word: u64) -> u32 {
        let (width, code) = (Self::width_of(code), u32::from(code));
        ((8 | code & 4) << width | (word as u32 & ((1 << width) - 1)) << 2 | code & 3)
            - DISTANCE_BIAS
    }
}

/// The kinds of array, in the order of the payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Array {
    Literals,
    Tokens,
    LongCounts,
    LongLengths,
    Distances,
}

impl Array {
    pub const COUNT: usize = 5;
}

/// What the array of literals holds. This is the payload's layout number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LiteralForm {
    Plain = 0,
    /// Each less the byte at the last match's distance, which suits arrays of numbers.
    Differences = 1,
}

/// The widths of the numbers of literals and of sequences, in a block of `len` bytes.
pub(super) fn count_widths(len: usize) -> [u32; 2] {
    [len, len / MIN_MATCH].map(|most| (most | 1).ilog2() + 1)
}
