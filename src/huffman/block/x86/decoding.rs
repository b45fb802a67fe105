//! What the vector decoders share.

use super::super::code::ByteCode;
use super::super::{FAST_LEN, MAX_STREAMS};

/// F and C of a fast code, in the forms that vector decoders keep in registers.
///
/// The AVX2 one looks a code's length up by its first few bits, and adds one for each longer length
/// whose [`limit`](Self::limit) the next 16 bits exceed.
impl ByteCode {
    /// Where the codes of up to `length` bits end, left-aligned to 16 bits.
    pub fn end_of(&self, length: usize) -> u64 {
        let length = length.min(self.shape.longest);
        self.shape.first_code[length + 1] << (15 - length)
    }

    /// The last 16 bits that start with a code of up to `length` bits. If there is no such code it
    /// is all ones, as [`least_lengths`](Self::least_lengths) has skipped that length already.
    pub fn limit(&self, length: usize) -> u16 {
        self.end_of(length).wrapping_sub(1) as u16
    }

    /// For each of the `N` prefixes of log₂ `N` bits, the length of its code, or else the first
    /// length whose limit is to be compared.
    pub fn least_lengths<const N: usize>(&self) -> [u8; N] {
        let width = N.ilog2() as usize;
        let least_long =
            (width + 1..FAST_LEN).find(|&length| self.end_of(length) > 0).unwrap_or(FAST_LEN);
        let mut lengths = [least_long as u8; N];
        for length in (1..=width).rev() {
            lengths[..self.end_of(length) as usize >> (16 - width)].fill(length as u8);
        }
        lengths
    }

    /// F − C by length, modulo 256: what turns a code into its index in L.
    pub fn bases<const N: usize>(&self) -> [u8; N] {
        let mut bases = [0; N];
        for (length, base) in bases.iter_mut().enumerate().take(FAST_LEN + 1) {
            *base = (self.shape.first_index[length] as u8)
                .wrapping_sub(self.shape.first_code[length] as u8);
        }
        bases
    }
}

/// Asks for the memory that later rows will need, while `row`, which has number `index`, is decoded.
///
/// A CPU cannot follow 64 streams of reads by itself, so this fetches what lies after the payload:
/// in a frame that is the next payload, at about the pace at which this one is used.
#[inline(always)]
pub(super) fn prefetch_for_row(payload: &[u8], row: &[u8], index: usize) {
    crate::cpu::prefetch_far(payload, payload.len() + index * MAX_STREAMS);
    crate::cpu::prefetch(row, 2048);
}
