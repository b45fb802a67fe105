//! The canonical codebook: making one, and looking into it.

use super::canonical::{self, Codeword, DecodeTables, Shape};
use super::lengths::LengthFinder;
use super::{Histogram, Tree, block, check_alphabet};
use crate::error::{Corruption, Error, Result};
use alloc::vec;
use alloc::vec::Vec;

/// A canonical Huffman code for an alphabet of up to 65,536 symbols.
///
/// The code is complete, except in two cases: a codebook may have no symbols, or one whose code is
/// `0`.
///
/// ```
/// use huffziv::Codebook;
///
/// // Unlimited, the two rarest symbols would take four bits.
/// let book = Codebook::from_counts(&[1, 1, 2, 4, 8], 3)?;
/// assert_eq!(book.lengths(), [3, 3, 3, 3, 1]);
///
/// let bits = book.encode(&[4u16, 0, 4])?;
/// let loaded = Codebook::from_bytes(&book.to_bytes())?;
/// assert_eq!(loaded.decode(&bits)?, [4, 0, 4]);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Codebook {
    /// By symbol, up to the last one that has a code.
    lengths: Vec<u8>,
    codewords: Vec<Codeword>,
    tables: DecodeTables,
}

impl Codebook {
    /// The longest code that a codebook can have.
    pub const MAX_LENGTH: u8 = canonical::MAX_LEN as u8;

    /// The longest code with which the [`Huffman`](super::Huffman) codec runs at full speed.
    pub const FAST_LENGTH: u8 = block::FAST_LEN as u8;

    /// The best code for `histogram` whose lengths are at most [`FAST_LENGTH`](Self::FAST_LENGTH).
    pub fn from_histogram(histogram: &Histogram) -> Self {
        Self::from_counts(histogram.counts(), Self::FAST_LENGTH)
            .expect("256 symbols fit the fast length")
    }

    /// The best code for `counts`, which are indexed by symbol, with no code above `max_length` bits.
    ///
    /// Symbols with a count of 0 get no code.
    ///
    /// # Errors
    ///
    /// Fails if there are more than 65,536 counts, or `max_length` is above
    /// [`MAX_LENGTH`](Self::MAX_LENGTH) or too small for the number of symbols.
    pub fn from_counts(counts: &[u64], max_length: u8) -> Result<Self> {
        check_alphabet(counts.len())?;
        let used = counts.iter().filter(|&&count| count > 0).count();
        let needed = used.max(2).next_power_of_two().ilog2();
        Error::check_setting(
            "the longest code length",
            max_length.into(),
            needed.into(),
            Self::MAX_LENGTH.into(),
        )?;
        let weights: Vec<u128> = counts.iter().map(|&count| count.into()).collect();
        let mut lengths = vec![0; counts.len()];
        LengthFinder::default().find(&weights, max_length, &mut lengths);
        Self::from_lengths(&lengths)
    }

    /// The canonical code with these `lengths`, which are indexed by symbol; 0 means no code.
    ///
    /// # Errors
    ///
    /// Fails if there are more than 65,536 lengths, one is above [`MAX_LENGTH`](Self::MAX_LENGTH),
    /// or they are over-subscribed or incomplete.
    pub fn from_lengths(lengths: &[u8]) -> Result<Self> {
        Self::from_lengths_at(lengths, 0)
    }

    /// As `from_lengths`, for lengths that are at `offset` in an input.
    pub(super) fn from_lengths_at(lengths: &[u8], offset: u64) -> Result<Self> {
        check_alphabet(lengths.len())?;
        for (symbol, &length) in lengths.iter().enumerate() {
            check_length(length.into()).map_err(|cause| cause.at(offset + symbol as u64))?;
        }
        let lengths =
            &lengths[..lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1)];
        let shape = Shape::of(lengths).map_err(|cause| cause.at(offset))?;
        shape.require_usable().map_err(|cause| cause.at(offset))?;
        let tables = DecodeTables::new(shape, lengths);
        let mut codewords = vec![Codeword::default(); lengths.len()];
        for (&symbol, codeword) in tables.symbols().iter().zip(tables.shape.codewords()) {
            codewords[usize::from(symbol)] = codeword;
        }
        Ok(Self { lengths: lengths.to_vec(), codewords, tables })
    }

    /// The canonical code with the lengths of `tree`. Its codes may differ from the tree's paths.
    ///
    /// # Errors
    ///
    /// Fails if the tree is deeper than [`MAX_LENGTH`](Self::MAX_LENGTH).
    /// [`from_counts`](Self::from_counts) never has that trouble.
    pub fn from_tree(tree: &Tree) -> Result<Self> {
        let mut lengths = Vec::new();
        for (symbol, depth) in tree.leaves() {
            lengths.resize(lengths.len().max(usize::from(symbol) + 1), 0);
            Error::check_setting(
                "the depth of the tree",
                depth as u64,
                1,
                Self::MAX_LENGTH.into(),
            )?;
            lengths[usize::from(symbol)] = depth as u8;
        }
        Self::from_lengths(&lengths)
    }

    /// The tree whose paths are this codebook's codes.
    pub fn to_tree(&self) -> Tree {
        Tree::from_canonical(&self.iter().collect::<Vec<_>>())
    }

    /// The code of `symbol`, if it has one.
    #[inline]
    pub fn codeword(&self, symbol: impl Into<u16>) -> Option<Codeword> {
        self.codewords.get(usize::from(symbol.into())).copied().filter(|code| code.length > 0)
    }

    /// The code length of each symbol, up to the last that has a code; 0 means no code.
    pub fn lengths(&self) -> &[u8] {
        &self.lengths
    }

    /// The symbols that have a code, each with it, in canonical order.
    pub fn iter(&self) -> impl Iterator<Item = (u16, Codeword)> {
        self.tables.symbols().iter().copied().zip(self.tables.shape.codewords())
    }

    /// The tables that decode this code: F (first index), C (first code) and L (sorted symbols).
    pub fn tables(&self) -> &DecodeTables {
        &self.tables
    }
}

fn check_length(length: usize) -> Result<usize, Corruption> {
    Corruption::check_range("a code length", length, 0, canonical::MAX_LEN)
}
