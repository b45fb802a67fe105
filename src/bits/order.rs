//! The two bit orders, each a handful of operations on a 64-bit word.
//!
//! A word holds a stretch of the stream. Its *front* is the earliest bit: the top bit for [`Msb`],
//! and the bottom bit for [`Lsb`]. Everything else in the module is written in these terms.

use core::fmt::Debug;

/// The order of bits within a byte, and within a field: [`Msb`] or [`Lsb`].
pub trait BitOrder: WordOps + Copy + Debug + Default {}

/// Most significant bit first, as in TIFF, PDF and JPEG.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Msb;

/// Least significant bit first, as in GIF, `.Z` and DEFLATE.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lsb;

impl BitOrder for Msb {}
impl BitOrder for Lsb {}

/// Not exported, which also closes [`BitOrder`] to other crates. Shifts are below 64.
pub trait WordOps {
    /// The word for eight bytes of the stream.
    fn load(bytes: [u8; 8]) -> u64;
    /// The inverse of `load`.
    fn store(word: u64) -> [u8; 8];
    /// Drops `count` bits from the front; zeros enter at the back.
    fn advance(word: u64, count: u32) -> u64;
    /// Moves the bits `count` places away from the front; zeros enter there.
    fn retreat(word: u64, count: u32) -> u64;
    /// The field of `width` bits at the front, for a `width` from 1 to 64.
    fn front(word: u64, width: u32) -> u64;
    /// The word that has `value` as its front `width` bits, for a `width` from 1 to 64.
    fn word_of(value: u64, width: u32) -> u64;
}

impl WordOps for Msb {
    #[inline(always)]
    fn load(bytes: [u8; 8]) -> u64 {
        u64::from_be_bytes(bytes)
    }
    #[inline(always)]
    fn store(word: u64) -> [u8; 8] {
        word.to_be_bytes()
    }
    #[inline(always)]
    fn advance(word: u64, count: u32) -> u64 {
        word.wrapping_shl(count)
    }
    #[inline(always)]
    fn retreat(word: u64, count: u32) -> u64 {
        word.wrapping_shr(count)
    }
    #[inline(always)]
    fn front(word: u64, width: u32) -> u64 {
        word.wrapping_shr(width.wrapping_neg())
    }
    #[inline(always)]
    fn word_of(value: u64, width: u32) -> u64 {
        value.wrapping_shl(width.wrapping_neg())
    }
}

impl WordOps for Lsb {
    #[inline(always)]
    fn load(bytes: [u8; 8]) -> u64 {
        u64::from_le_bytes(bytes)
    }
    #[inline(always)]
    fn store(word: u64) -> [u8; 8] {
        word.to_le_bytes()
    }
    #[inline(always)]
    fn advance(word: u64, count: u32) -> u64 {
        word.wrapping_shr(count)
    }
    #[inline(always)]
    fn retreat(word: u64, count: u32) -> u64 {
        word.wrapping_shl(count)
    }
    #[inline(always)]
    fn front(word: u64, width: u32) -> u64 {
        word & u64::MAX.wrapping_shr(width.wrapping_neg())
    }
    #[inline(always)]
    fn word_of(value: u64, _width: u32) -> u64 {
        value
    }
}
