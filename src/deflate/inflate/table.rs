//! Lookup tables that decode one code at a time.
//!
//! Unlike zlib's, they have no subtables. A code that is too long for its table is decoded from the first
//! code of each length, as [`DecodeTables`](crate::huffman::DecodeTables) describes.

use super::super::symbols::{DISTANCES, END_OF_BLOCK, FIRST_LENGTH, LENGTHS, MAX_CODE_LEN, Span};
use crate::error::Corruption;
use crate::huffman::canonical::{Shape, reversed};
use core::hint::select_unpredictable;

/// What a code means.
///
/// A hot loop loads each field by itself, which takes fewer instructions than to pull it out of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(4))]
pub(super) struct Entry {
    /// How many bits to consume, extra bits included.
    bits: u8,
    /// The length of the code alone, and the flags.
    code: u8,
    base: u16,
}

impl Entry {
    const LITERAL: u8 = 0x40;
    /// Neither a literal nor a length or distance.
    const RARE: u8 = 0x80;
    /// The bits start a longer code, or none.
    const MISSING: Self = Self::new(0, Self::RARE, 0);

    const fn new(extra_bits: u8, flags: u8, value: u16) -> Self {
        Self { bits: extra_bits, code: flags, base: value }
    }

    #[inline(always)]
    fn with_code_len(self, length: usize) -> Self {
        Self { bits: self.bits + length as u8, code: self.code + length as u8, ..self }
    }

    #[inline(always)]
    pub fn is_literal(&self) -> bool {
        self.code & Self::LITERAL != 0
    }

    #[inline(always)]
    pub fn is_rare(&self) -> bool {
        self.code & Self::RARE != 0
    }

    /// At most 15 for the code and 13 more.
    #[inline(always)]
    pub fn bits(&self) -> u32 {
        self.bits.into()
    }

    /// The literal, the base of a span, or a rare symbol.
    #[inline(always)]
    pub fn base(&self) -> usize {
        self.base.into()
    }

    /// The base plus the extra bits, where `word` starts with the code.
    #[inline(always)]
    pub fn value(&self, word: u64) -> usize {
        self.base() + (word & ((1 << self.bits()) - 1)).wrapping_shr(self.code.into()) as usize
    }
}

const MAX_SYMBOLS: usize = 288;

/// What each symbol of an alphabet means.
pub(super) type Meanings = [Entry; MAX_SYMBOLS];

const fn meanings(literals: usize, first_span: usize, spans: &[Span]) -> Meanings {
    let mut entries = [Entry::MISSING; MAX_SYMBOLS];
    let mut symbol = 0;
    while symbol < MAX_SYMBOLS {
        entries[symbol] = if symbol < literals {
            Entry::new(0, Entry::LITERAL, symbol as u16)
        } else if symbol >= first_span && symbol - first_span < spans.len() {
            let span = spans[symbol - first_span];
            Entry::new(span.extra_bits, 0, span.base)
        } else {
            Entry::new(0, Entry::RARE, symbol as u16)
        };
        symbol += 1;
    }
    entries
}

pub(super) static LITERAL_MEANINGS: Meanings = meanings(END_OF_BLOCK, FIRST_LENGTH, &LENGTHS);
pub(super) static DISTANCE_MEANINGS: Meanings = meanings(0, 0, &DISTANCES);
/// Every symbol is just itself.
pub(super) static PLAIN_MEANINGS: Meanings = meanings(0, 0, &[]);

/// Decodes one canonical code, by a table of `LEN` entries.
pub(super) struct Table<const LEN: usize> {
    entries: [Entry; LEN],
    /// The number of filled entries, less one. No more are filled than the longest code needs.
    mask: usize,
    shape: Shape,
    symbols: [u16; MAX_SYMBOLS],
    meanings: &'static Meanings,
}

impl<const LEN: usize> Table<LEN> {
    pub const BITS: u32 = LEN.ilog2();

    pub const fn new(meanings: &'static Meanings) -> Self {
        Self {
            entries: [Entry::MISSING; LEN],
            mask: 0,
            shape: Shape::EMPTY,
            symbols: [0; MAX_SYMBOLS],
            meanings,
        }
    }

    /// Sets the code. Like zlib, it accepts an incomplete one only if it has at most one symbol.
    pub fn build(&mut self, lengths: &[u8]) -> Result<&Shape, Corruption> {
        self.shape.set(lengths)?;
        self.shape.require_usable()?;
        self.shape.sort_symbols(lengths, &mut self.symbols, |symbol| symbol as u16);
        // Codes come first bit lowest, so a table for one more bit is two copies of the last, and
        // then each code of the new length takes exactly one entry.
        self.entries[0] = Entry::MISSING;
        let bits = self.shape.longest.min(Self::BITS as usize);
        self.mask = (1 << bits) - 1;
        for length in 1..=bits {
            double(&mut self.entries, 1 << (length - 1));
            for (symbol, code) in codes(&self.shape, &self.symbols, length) {
                self.entries[code as usize % LEN] = self.meanings[symbol].with_code_len(length);
            }
        }
        Ok(&self.shape)
    }

    /// Fills all entries, as [`look_up`](Self::look_up) needs.
    pub fn widen(&mut self) {
        while self.mask + 1 < LEN {
            double(&mut self.entries, self.mask + 1);
            self.mask = 2 * self.mask + 1;
        }
    }

    /// The symbols whose codes have `length` bits, each with its code, first bit lowest.
    #[inline(always)]
    pub fn codes(&self, length: usize) -> impl Iterator<Item = (usize, u32)> {
        codes(&self.shape, &self.symbols, length)
    }

    /// The entry for the code that `word` starts with. It is rare if the code is too long.
    #[inline(always)]
    pub fn look_up(&self, word: u64) -> Entry {
        self.entries[word as usize % LEN]
    }

    /// As `look_up`. If it `is_idle`, an entry that takes no bits and has the value 0, with no branch.
    #[inline(always)]
    pub fn look_up_unless(&self, is_idle: bool, word: u64) -> &Entry {
        let idle = &const { [Entry::new(0, 0, 0); LEN] };
        &select_unpredictable(is_idle, idle, &self.entries)[word as usize % LEN]
    }

    /// As `look_up`, for a code of any length. `None` if the bits are no code.
    #[inline(always)]
    pub fn decode(&self, word: u64) -> Option<Entry> {
        let entry = self.look_up(word & self.mask as u64);
        if entry != Entry::MISSING {
            return Some(entry);
        }
        let bits =
            (word as u16).reverse_bits() >> 1 >> (usize::from(MAX_CODE_LEN) - self.shape.longest);
        let (index, length) = self.shape.locate(bits.into())?;
        Some(self.meanings[usize::from(self.symbols[index])].with_code_len(length))
    }
}

#[inline(always)]
fn codes(shape: &Shape, symbols: &[u16], length: usize) -> impl Iterator<Item = (usize, u32)> {
    let symbols = if length <= shape.longest { &symbols[shape.indices(length)] } else { &[] };
    let first = shape.first_code[length] as u32;
    symbols.iter().zip(first..).map(move |(&symbol, code)| (symbol.into(), reversed(code, length)))
}

/// Repeats the first `len` entries, a power of two, after them.
#[inline(always)]
pub(super) fn double<T: Copy>(entries: &mut [T], len: usize) {
    // A copy of fixed size needs no call. What it writes too much, a later one replaces.
    if len <= 16 { entries.copy_within(..16, len) } else { entries.copy_within(..len, len) }
}
