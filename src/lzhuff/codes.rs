//! The Huffman codes that each segment starts with: the built-in ones, or a trained dictionary's. Each
//! applies until an array carries a code of its own.

use super::built_in::LENGTHS;
use super::fields::Array;
use crate::huffman::Codebook;
use crate::huffman::block::Trained;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use once_cell::race::OnceBox;

/// For each kind of array, the code length of each byte.
pub(crate) type CodeLengths = [[u8; 256]; Array::COUNT];

/// A code for each kind of array.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Codes(Vec<Trained>);

impl Codes {
    /// `None` unless each code is complete, and has at most 11 bits.
    pub fn new(lengths: &CodeLengths) -> Option<Self> {
        // Not `collect`, whose every layer holds a copy of the tables in a debug build.
        let mut codes = Vec::with_capacity(Array::COUNT);
        for lengths in lengths {
            codes.push(Trained::new(Codebook::from_lengths(lengths).ok()?));
        }
        codes.iter().all(Trained::is_fast).then_some(Self(codes))
    }

    /// The `trained` codes, or else the built-in ones.
    pub fn or_built_in(trained: Option<&Arc<Self>>) -> &[Trained] {
        static BUILT_IN: OnceBox<Codes> = OnceBox::new();
        let build = || {
            let length = |digit: u8| char::from(digit).to_digit(16).unwrap_or(0) as u8;
            Box::new(
                Self::new(&LENGTHS.map(|digits| digits.map(length)))
                    .expect("the built-in codes are complete"),
            )
        };
        trained.map_or_else(|| &BUILT_IN.get_or_init(build).0, |codes| &codes.0)
    }
}
