//! Canonical Huffman codes, which the code lengths alone determine, as in DEFLATE.
//!
//! Symbols are sorted by code length and then by value. They take consecutive codes in that order, and
//! the code doubles whenever the length grows by one. Three small tables decode such a code: the sorted
//! symbols (L), and for each length the first index in L (F) and the first code (C). [`DecodeTables`]
//! has an example.

use crate::bits::BitString;
use crate::error::Corruption;
use alloc::vec::Vec;
use core::fmt;

/// The longest code.
pub(super) const MAX_LEN: usize = 32;

/// The code of one symbol. It prints as its bits, such as `0110`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Codeword {
    pub(crate) value: u32,
    pub(crate) length: u8,
}

impl Codeword {
    /// The bits as a number; the first bit is the most significant.
    pub fn value(self) -> u32 {
        self.value
    }

    /// The number of bits, from 1 to 32.
    pub fn length(self) -> u8 {
        self.length
    }

    /// The bits as a bit string.
    pub fn to_bitvec(self) -> BitString {
        (0..self.length).rev().map(|bit| self.value >> bit & 1 == 1).collect()
    }
}

impl fmt::Display for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&alloc::format!("{:01$b}", self.value, usize::from(self.length)))
    }
}

/// A `code` of up to 16 bits with its first bit lowest, as an `Lsb` stream holds it.
#[inline(always)]
pub(crate) fn reversed(code: u32, length: usize) -> u32 {
    // Most CPUs have no instruction for it, and two lookups beat the usual shifts and masks.
    const BYTES: [u8; 256] = {
        let mut bytes = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            bytes[byte] = (byte as u8).reverse_bits();
            byte += 1;
        }
        bytes
    };
    let flipped = |byte: u32| u32::from(BYTES[usize::from(byte as u8)]);
    (flipped(code) << 8 | flipped(code >> 8)) >> (16 - length)
}

/// The tables F and C of a canonical code. They depend only on how many codes each length has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    /// F, by length. One past the longest, it is the number of symbols.
    pub first_index: [u32; MAX_LEN + 2],
    /// C, by length. One past the longest, it is twice the first code that is not used.
    pub first_code: [u64; MAX_LEN + 2],
    /// h, the longest length.
    pub longest: usize,
}

impl Shape {
    pub const EMPTY: Self =
        Self { first_index: [0; MAX_LEN + 2], first_code: [0; MAX_LEN + 2], longest: 0 };

    /// The shape of `lengths`, each at most [`MAX_LEN`], where 0 is a symbol without a code.
    #[inline]
    pub fn of(lengths: &[u8]) -> Result<Self, Corruption> {
        let mut shape = Self::EMPTY;
        shape.set(lengths).map(|()| shape)
    }

    /// As [`of`](Self::of), in place. The entries past the longest length are left as they were.
    #[inline]
    pub fn set(&mut self, lengths: &[u8]) -> Result<(), Corruption> {
        // Two sets of counts, as neighbours often have the same length.
        let mut counts = [[0u32; 64]; 2];
        for_most_symbols(lengths, |symbol, length| {
            counts[symbol % 2][usize::from(length) % 64] += 1
        });
        let count = |length: usize| counts[0][length] + counts[1][length];
        let used =
            (1..=MAX_LEN).fold(1u64, |used, length| used | u64::from(count(length) > 0) << length);
        self.longest = used.ilog2() as usize;
        let (mut index, mut code) = (0, 0);
        for length in 1..=self.longest {
            (index, code) = (index + count(length), (code + u64::from(count(length))) * 2);
            (self.first_index[length + 1], self.first_code[length + 1]) = (index, code);
        }
        if code > 2 << self.longest {
            return Err(Corruption::OversubscribedCode);
        }
        Ok(())
    }

    pub fn symbol_count(&self) -> usize {
        self.first_index[self.longest + 1] as usize
    }

    /// Whether every long enough bit string starts with a code.
    pub fn is_complete(&self) -> bool {
        self.first_code[self.longest + 1] == 2 << self.longest
    }

    /// Refuses an incomplete code, unless it has no symbol, or one with a one-bit code.
    pub fn require_usable(&self) -> Result<(), Corruption> {
        if self.is_complete() || self.longest <= 1 {
            Ok(())
        } else {
            Err(Corruption::IncompleteCode)
        }
    }

    /// Where in L the symbols with codes of `length` bits are.
    #[inline]
    pub fn indices(&self, length: usize) -> core::ops::Range<usize> {
        self.first_index[length] as usize..self.first_index[length + 1] as usize
    }

    /// Fills `symbols` with L. Those without a code follow, so it must be as long as `lengths`.
    #[inline]
    pub fn sort_symbols<S>(&self, lengths: &[u8], symbols: &mut [S], narrow: impl Fn(usize) -> S) {
        let mut next = [0u32; 64];
        next[..MAX_LEN + 2].copy_from_slice(&self.first_index);
        next[0] = self.symbol_count() as u32;
        for_most_symbols(lengths, |symbol, length| {
            let index = &mut next[usize::from(length) % 64];
            symbols[*index as usize] = narrow(symbol);
            *index += 1;
        });
    }

    /// The codewords in canonical order, which is that of L.
    #[inline]
    pub fn codewords(&self) -> impl Iterator<Item = Codeword> {
        (1..=self.longest).flat_map(move |length| {
            (0..self.indices(length).len() as u64).map(move |rank| Codeword {
                value: (self.first_code[length] + rank) as u32,
                length: length as u8,
            })
        })
    }

    /// The general decoder. Given the next h bits, finds the index in L and the length of the code
    /// that they start with.
    #[inline]
    pub fn locate(&self, bits: u64) -> Option<(usize, usize)> {
        let h = self.longest;
        // Left-aligned, C never falls as the length grows: find the last entry not above `bits`.
        let (mut length, mut candidates) = (1, h);
        while candidates > 1 {
            let middle = length + candidates / 2;
            let reached = self.first_code[middle] << (h - middle) <= bits;
            length = core::hint::select_unpredictable(reached, middle, length);
            candidates -= candidates / 2;
        }
        let code = bits >> h.checked_sub(length)?;
        let index = u64::from(self.first_index[length]) + code - self.first_code[length];
        (index < self.symbol_count() as u64).then_some((index as usize, length))
    }
}

/// The three tables that decode a canonical code.
///
/// - L lists the symbols in canonical order.
/// - F\[i\] is the index in L of the first code of length i, and C\[i\] is that code.
/// - A length that does not occur takes F\[i\] = F\[i + 1\] and C\[i\] = C\[i + 1\] / 2.
///
/// To decode, peek h bits, where h is the longest length. A binary search over C, left-aligned,
/// gives the length i. The symbol is L\[F\[i\] + code − C\[i\]\], where `code` is the first i bits.
///
/// ```
/// use huffziv::Codebook;
///
/// let book = Codebook::from_lengths(&[3, 1, 3, 3, 3])?;
/// let tables = book.tables();
/// assert_eq!(tables.symbols(), [1, 0, 2, 3, 4]);
/// assert_eq!((tables.first_index(3), tables.first_code(3)), (Some(1), Some(0b100)));
/// assert_eq!((tables.first_index(2), tables.first_code(2)), (Some(1), Some(0b10)));
/// assert_eq!(tables.decode(0b110), Some((3, 3)));
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeTables {
    pub(super) shape: Shape,
    symbols: Vec<u16>,
}

impl DecodeTables {
    pub(super) fn new(shape: Shape, lengths: &[u8]) -> Self {
        let mut symbols = alloc::vec![0; lengths.len()];
        shape.sort_symbols(lengths, &mut symbols, |symbol| symbol as u16);
        symbols.truncate(shape.symbol_count());
        Self { shape, symbols }
    }

    /// h: the longest code length, or 0 if there are no codes.
    pub fn longest(&self) -> u8 {
        self.shape.longest as u8
    }

    /// L: the symbols that have a code, by length and then by value.
    pub fn symbols(&self) -> &[u16] {
        &self.symbols
    }

    /// F\[`length`\], for a length from 1 to h.
    pub fn first_index(&self, length: u8) -> Option<usize> {
        (1..=self.longest())
            .contains(&length)
            .then(|| self.shape.first_index[usize::from(length)] as usize)
    }

    /// C\[`length`\], for a length from 1 to h.
    pub fn first_code(&self, length: u8) -> Option<u32> {
        (1..=self.longest())
            .contains(&length)
            .then(|| self.shape.first_code[usize::from(length)] as u32)
    }

    /// The symbol, and the length of its code, that the next h `bits` start with, if any.
    #[inline]
    pub fn decode(&self, bits: u32) -> Option<(u16, u8)> {
        self.shape.locate(bits.into()).map(|(index, length)| (self.symbols[index], length as u8))
    }
}

/// Visits each symbol that has a code, with its length, and some that have none. Those mostly come
/// in long runs, which are passed over eight at a time.
#[inline(always)]
pub(crate) fn for_most_symbols(lengths: &[u8], mut visit: impl FnMut(usize, u8)) {
    let (groups, rest) = lengths.as_chunks::<8>();
    for (index, group) in groups.iter().enumerate() {
        if *group != [0; 8] {
            (0..8).for_each(|place| visit(8 * index + place, group[place]));
        }
    }
    (8 * groups.len()..).zip(rest).for_each(|(symbol, &length)| visit(symbol, length));
}
