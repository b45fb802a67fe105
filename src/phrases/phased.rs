//! Phased-in codes, also known as truncated binary, least significant bit first.
//!
//! If the number of `choices` lies between two powers of two, a code omits its top bit whenever its
//! other bits already identify it. So codes widen gradually as a dictionary grows, and every bit string
//! is a valid code.

use super::PIECE_LEN;
use crate::bits::{Lsb, Packer};
use crate::error::Corruption;
use crate::frame::Fault;

/// The power of two that is the top bit, and the bound on the other bits of codes that keep it.
#[inline(always)]
fn split(choices: u32) -> (u32, u32) {
    debug_assert!(choices > 0);
    let top = 31 - (choices | 1).leading_zeros();
    (top, choices - (1 << top))
}

/// How many bits `code`, which is below `choices`, takes.
#[inline(always)]
pub(crate) fn width(code: u32, choices: u32) -> u32 {
    let (top, paired) = split(choices);
    top + u32::from(code & ((1 << top) - 1) < paired)
}

/// The code at the front of `word`, and its width.
#[inline(always)]
pub(crate) fn read(word: u64, choices: u32) -> (u32, u32) {
    let width = width(word as u32, choices);
    (word as u32 & ((1 << width) - 1), width)
}

/// As [`read`], where `choices` is a power of two. The width then does not wait for the word.
#[inline(always)]
pub(crate) fn read_full(word: u64, choices: u32) -> (u32, u32) {
    debug_assert!(choices.is_power_of_two());
    (word as u32 & (choices - 1), choices.trailing_zeros())
}

/// Checks that decoding, which took `bits` and gave `actual` bytes, used up payload and block alike.
pub(crate) fn check_ends(
    payload: &[u8],
    bits: usize,
    declared: usize,
    actual: usize,
) -> Result<(), Fault> {
    Corruption::check_length("a block", declared, actual)
        .and_then(|()| Corruption::check_length("a payload", payload.len(), bits.div_ceil(8)))
        .map_err(|cause| cause.in_payload(bits / 8))
}

/// Writes a payload of phased-in codes.
pub(crate) struct PhasedWriter<'a> {
    packer: Packer<Lsb>,
    out: &'a mut [u8],
    len: usize,
}

impl<'a> PhasedWriter<'a> {
    /// What one piece of input can add: at most four bytes each, and some clear codes.
    pub const SLACK: usize = 4 * PIECE_LEN + 64;

    #[inline(always)]
    pub fn new(out: &'a mut [u8]) -> Self {
        Self { packer: Packer::default(), out, len: 0 }
    }

    /// Writes `code`, and then `extra_bits` of `extra`.
    #[inline(always)]
    pub fn write(&mut self, code: u32, choices: u32, extra: u8, extra_bits: u32) {
        let width = width(code, choices);
        self.packer.write(
            u64::from(code) | u64::from(extra) << width,
            width + extra_bits,
            self.out,
            &mut self.len,
        );
    }

    /// `None` once the payload is longer than `budget`.
    #[inline(always)]
    pub fn within(&self, budget: usize) -> Option<usize> {
        (self.len <= budget).then_some(self.len)
    }

    /// Pads the payload, and returns its length if that is within `budget`.
    #[inline(always)]
    pub fn finish(mut self, budget: usize) -> Option<usize> {
        self.packer.pad();
        self.packer.spill(self.out, &mut self.len);
        self.within(budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_reads_back_whatever_follows() {
        for choices in 1..600 {
            for code in 0..choices {
                let width = width(code, choices);
                assert!(code >> width == 0);
                assert_eq!(read(code.into(), choices), (code, width));
                assert_eq!(read(u64::MAX << width | u64::from(code), choices), (code, width));
            }
        }
    }
}
