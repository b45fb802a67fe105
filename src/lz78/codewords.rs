//! The textbook's codewords, and their inverse.

use crate::codec::grow_zeroed;
use crate::error::{Corruption, Result};
use crate::phrases::{Phrase, Trie};
use alloc::vec::Vec;
use core::fmt;

/// Phrases are added until there are this many.
const CAPACITY: usize = 1 << 24;

/// One step of an LZ78 parse. It prints as `(4,A)`, or `(1,end)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Codeword {
    /// The longest known phrase; 0 is the empty one.
    pub index: u32,
    /// The byte after it, unless the data ends there. Byte 0 is ordinary data.
    pub byte: Option<u8>,
}

impl fmt::Display for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.byte {
            Some(byte) => write!(f, "({},{})", self.index, byte.escape_ascii()),
            None => write!(f, "({},end)", self.index),
        }
    }
}

/// The codewords of `data`. The n-th adds phrase n, up to a total of 2²⁴ phrases.
pub fn codewords(data: &[u8]) -> Codewords<'_> {
    Codewords { bytes: data.iter(), trie: Trie::default(), phrases: 1 }
}

/// The iterator of [`codewords`].
#[derive(Clone, Debug)]
pub struct Codewords<'a> {
    bytes: core::slice::Iter<'a, u8>,
    trie: Trie<u64>,
    phrases: usize,
}

impl Iterator for Codewords<'_> {
    type Item = Codeword;

    fn next(&mut self) -> Option<Codeword> {
        self.trie.reserve(CAPACITY.min(self.phrases + 1));
        let mut edges = self.trie.edges();
        let mut phrase = Phrase::EMPTY;
        for &byte in &mut self.bytes {
            match edges.child(phrase, byte) {
                Ok(longer) => phrase = longer,
                Err(vacancy) => {
                    if self.phrases < CAPACITY {
                        edges.insert(vacancy, self.phrases as u32);
                        self.phrases += 1;
                    }
                    return Some(Codeword { index: phrase.code, byte: Some(byte) });
                }
            }
        }
        (phrase.code > 0).then_some(Codeword { index: phrase.code, byte: None })
    }
}

/// Decodes `codewords` to the data. One that has no byte adds no phrase.
///
/// # Errors
///
/// Fails if an index names no phrase yet, where the offset is the codeword's position; or if memory
/// runs out.
pub fn decode(codewords: impl IntoIterator<Item = Codeword>) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    let mut phrases = Vec::from([(0, 0)]);
    for (position, Codeword { index, byte }) in codewords.into_iter().enumerate() {
        let undefined = Corruption::UndefinedCode { code: index, defined: phrases.len() as u32 };
        let &(from, len) =
            phrases.get(index as usize).ok_or_else(|| undefined.at(position as u64))?;
        let start = data.len();
        grow_zeroed(&mut data, start + len, usize::MAX)?;
        data.copy_within(from..from + len, start);
        if let Some(byte) = byte {
            data.push(byte);
            phrases.push((start, len + 1));
        }
    }
    Ok(data)
}
