//! A parse as a list.

use super::Sink;
use crate::copy::{Match, copy_literals};
use alloc::vec::Vec;
use core::ops::Range;

/// Some literals, which may be none, and then a match.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sequence {
    pub literals: u32,
    pub length: u32,
    pub distance: u32,
}

impl Sequence {
    pub fn found(self) -> Match {
        Match { distance: self.distance as usize, length: self.length as usize }
    }

    /// How many bytes it decodes to.
    #[inline(always)]
    pub fn len(self) -> usize {
        (self.literals + self.length) as usize
    }
}

impl Sink for Vec<Sequence> {
    fn reserve(&mut self, len: usize) {
        if self.capacity() - self.len() < len / 3 + 2 {
            self.reserve_exact((len / 3 + 2).max(self.len() / 4));
        }
    }

    #[inline(always)]
    fn sequence(&mut self, _: &[u8], literals: Range<usize>, found: Match) {
        assert!(self.len() < self.capacity());
        let literals = (literals.end - literals.start) as u32;
        self.push(Sequence {
            literals,
            length: found.length as u32,
            distance: found.distance as u32,
        });
    }
}

/// Copies the literals of `bytes` to `out`, which has room for a chunk after them. That is quicker after
/// the parse than within it, where registers are scarce.
#[inline(always)]
pub(crate) fn gather_literals(sequences: &[Sequence], mut bytes: &[u8], mut out: &mut [u8]) {
    for sequence in sequences {
        copy_literals(bytes, out, sequence.literals as usize);
        (bytes, out) = (&bytes[sequence.len()..], &mut out[sequence.literals as usize..]);
    }
    out[..bytes.len()].copy_from_slice(bytes);
}
