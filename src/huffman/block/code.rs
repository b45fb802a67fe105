//! A byte code, and the lookup tables that are derived from its F, C and L.

use super::FAST_LEN;
use crate::error::Corruption;
use crate::huffman::Codebook;
use crate::huffman::canonical::{Shape, for_most_symbols};
use core::fmt;

/// A canonical code for bytes, held without allocating.
pub(crate) struct ByteCode {
    /// F and C.
    pub shape: Shape,
    /// L.
    pub symbols: [u8; 256],
}

impl ByteCode {
    pub fn new(lengths: &[u8]) -> Result<Self, Corruption> {
        Ok(Self::with_shape(Shape::of(lengths)?, lengths))
    }

    fn with_shape(shape: Shape, lengths: &[u8]) -> Self {
        let mut symbols = [0; 256];
        shape.sort_symbols(lengths, &mut symbols, |symbol| symbol as u8);
        Self { shape, symbols }
    }

    /// Whether the fast paths apply.
    pub fn is_fast(&self) -> bool {
        self.shape.longest <= FAST_LEN && self.shape.is_complete()
    }
}

/// For each byte, its code in the top bits and its length in the lowest four. One register then
/// serves as both the bits to add and the amount to shift by. Only for fast codes.
pub(super) struct PackTable(pub [u64; 256]);

impl PackTable {
    /// For the `lengths` of a fast code.
    pub fn new(lengths: &[u8]) -> Self {
        let shape = Shape::of(lengths).expect("the code is valid");
        // The next entry for each length, and what the one after is more. Length 0 gives zeros.
        let step = |length: usize| 1u64.unbounded_shl(64 - length as u32);
        let steps: [u64; 16] = core::array::from_fn(step);
        let mut next: [u64; 16] = core::array::from_fn(|length| {
            shape.first_code[length].wrapping_mul(steps[length]) | length as u64
        });
        let mut entries = [0; 256];
        for_most_symbols(lengths, |symbol, length| {
            let length = usize::from(length) % 16;
            entries[symbol % 256] = next[length];
            next[length] = next[length].wrapping_add(steps[length]);
        });
        Self(entries)
    }

    /// How many bits `bytes` take, or `usize::MAX` if one has no code.
    pub fn bits_for(&self, bytes: &[u8]) -> usize {
        self.weigh(bytes.iter().map(|&byte| (1, self.0[usize::from(byte)])))
    }

    /// As `bits_for`, for bytes with these `counts`.
    pub fn bits_for_counts(&self, counts: &[u32; 256]) -> usize {
        self.weigh(counts.iter().copied().zip(self.0.iter().copied()))
    }

    #[inline(always)]
    fn weigh(&self, counted_entries: impl Iterator<Item = (u32, u64)>) -> usize {
        let (mut bits, mut uncoded) = (0, 0);
        for (count, entry) in counted_entries {
            bits += count * entry as u32;
            uncoded |= if entry as u32 == 0 { count } else { 0 };
        }
        if uncoded == 0 { bits as usize } else { usize::MAX }
    }
}

/// For each 11 bits, the symbol that they start with, above the length of its code. It is
/// [`Shape::locate`] worked out in advance. Only for fast codes.
pub(super) struct UnpackTable([u16; 1 << FAST_LEN]);

impl UnpackTable {
    #[inline(always)]
    pub fn new(code: &ByteCode) -> Self {
        let mut table = Self([0; 1 << FAST_LEN]);
        let mut rest = &mut table.0[..];
        for length in 1..=code.shape.longest {
            let symbols = &code.symbols[code.shape.indices(length)];
            let span = 1 << (FAST_LEN - length);
            let entries;
            (entries, rest) = rest.split_at_mut(symbols.len() * span);
            // The many short spans are worth a loop each, with no inner loop left.
            match span {
                1 => spread(entries, 1, symbols, length),
                2 => spread(entries, 2, symbols, length),
                4 => spread(entries, 4, symbols, length),
                8 => spread(entries, 8, symbols, length),
                16 => spread(entries, 16, symbols, length),
                _ => spread(entries, span, symbols, length),
            }
        }
        table
    }

    /// The entry for the code at the front of `bits`.
    #[inline(always)]
    pub fn look_up(&self, bits: u64) -> u16 {
        self.0[(bits >> (64 - FAST_LEN)) as usize]
    }
}

#[inline(always)]
fn spread(entries: &mut [u16], span: usize, symbols: &[u8], length: usize) {
    for (entries, &symbol) in entries.chunks_exact_mut(span).zip(symbols) {
        entries.fill(u16::from_le_bytes([length as u8, symbol]));
    }
}

/// A codebook of bytes that was trained beforehand, with its tables built once for all messages.
pub(crate) struct Trained {
    pub(super) book: Codebook,
    pub(super) fingerprint: u32,
    pub(super) code: ByteCode,
    /// `None` unless the code is fast.
    pub(super) tables: Option<(PackTable, UnpackTable)>,
}

impl Trained {
    pub fn new(book: Codebook) -> Self {
        let code = ByteCode::with_shape(book.tables().shape.clone(), book.lengths());
        let tables =
            code.is_fast().then(|| (PackTable::new(book.lengths()), UnpackTable::new(&code)));
        Self { fingerprint: book.fingerprint(), book, code, tables }
    }

    pub fn is_fast(&self) -> bool {
        self.tables.is_some()
    }

    pub fn lengths(&self) -> &[u8] {
        self.book.lengths()
    }
}

impl PartialEq for Trained {
    fn eq(&self, other: &Self) -> bool {
        self.book.lengths() == other.book.lengths()
    }
}

impl Eq for Trained {}

impl fmt::Debug for Trained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Codebook({:#010x})", self.fingerprint)
    }
}
