//! The lookup table of the fast loop. Each entry, called a *step*, decodes up to two codes.
//!
//! The CPU cannot predict whether a literal or a match comes next, and those mispredictions take most
//! of inflate's time. So an entry holds two literals, or a literal and a length, if both codes fit in
//! the table's index.

use super::super::symbols::{END_OF_BLOCK, FIRST_LENGTH, LENGTHS, MAX_MATCH, MIN_MATCH};
use super::LiteralTable;
use super::table::double;
use alloc::vec::Vec;

/// A wider table would fuse more, but take longer to build and leave the first-level cache.
pub(super) const STEP_BITS: u32 = 12;
/// For a short input.
pub(super) const FEW_STEP_BITS: u32 = 10;

/// Up to two literals, or up to one and then a length.
///
/// Its bytes are: the bits to consume, under two flags; the first literal; the second literal, or the
/// length less the shortest; and the number of literals.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(4))]
pub(super) struct Step([u8; 4]);

const _: () = assert!(u8::MAX as usize + MIN_MATCH == MAX_MATCH);

impl Step {
    const NO_MATCH: u8 = 0x80;
    /// The table does not have it: the end of the block, a long code, or an invalid one.
    const RARE: Self = Self([0x40, 0, 0, 0]);

    fn length(length: usize, bits: u32) -> Self {
        Self([bits as u8, 0, (length - MIN_MATCH) as u8, 0])
    }

    fn literal(byte: u8, bits: u32) -> Self {
        Self([Self::NO_MATCH | bits as u8, byte, byte, 1])
    }

    /// This lone literal, and then the lone `second`.
    #[inline(always)]
    fn then(self, second: Self) -> Self {
        let [first, second] = [self.0, second.0].map(u32::from_le_bytes);
        Self(((first & 0xFF00_FF3F) + (second & 0xFFFF_00FF)).to_le_bytes())
    }

    #[inline(always)]
    pub fn head(&self) -> Head {
        Head(u32::from_le_bytes(self.0))
    }

    /// The literals, and how many of them are valid.
    #[inline(always)]
    pub fn literals(&self) -> ([u8; 2], usize) {
        (self.0[1..].as_chunks().0[0], self.0[3].into())
    }

    #[inline(always)]
    pub fn match_length(&self) -> usize {
        usize::from(self.0[2]) + MIN_MATCH
    }
}

/// A [`Step`] in a register, for its first byte: all that the next lookup waits for.
#[derive(Clone, Copy)]
pub(super) struct Head(u32);

impl Head {
    #[inline(always)]
    pub fn has_no_match(self) -> bool {
        self.0 as u8 & Step::NO_MATCH != 0
    }

    #[inline(always)]
    pub fn is_rare(self) -> bool {
        self.0 as u8 & Step::RARE.0[0] != 0
    }

    /// Only the low six bits are the count.
    #[inline(always)]
    pub fn packed_bits(self) -> u32 {
        self.0
    }
}

pub(super) struct Steps {
    entries: [Step; 1 << STEP_BITS],
    /// The width of the table. It is 0 until the entries are for the current code.
    pub bits: u32,
    /// About two steps in three or more will have no match. Only the widest table shows that.
    pub is_mostly_literals: bool,
    /// Each lone literal or length with its bits, the shortest first.
    atoms: Vec<(u32, Step)>,
}

impl Steps {
    pub const fn new() -> Self {
        Self {
            entries: [Step::RARE; 1 << STEP_BITS],
            bits: 0,
            is_mostly_literals: false,
            atoms: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn look_up<const BITS: u32>(&self, word: u64) -> &Step {
        &self.entries[word as usize % (1 << BITS)]
    }

    /// Builds the steps for the code of `table`. Each further one of the `bits` doubles the work.
    pub fn build(&mut self, table: &LiteralTable, bits: u32) {
        const STAGES: usize = STEP_BITS as usize + 1;
        let mut spans = [None; LENGTHS.len()];
        // For each number of bits, where its atoms start, where the literals among them end, and
        // where they end.
        let mut places = [(0, 0, 0); STAGES];
        self.atoms.clear();
        (self.entries[0], self.bits) = (Step::RARE, bits);
        // As in `Table::build`, each further bit doubles the table, and then every string of exactly
        // that many bits takes one entry.
        for stage in 1..=bits {
            double(&mut self.entries, 1 << (stage - 1));
            let start = self.atoms.len();
            for (symbol, code) in table.codes(stage as usize) {
                if symbol < END_OF_BLOCK {
                    self.atoms.push((code, Step::literal(symbol as u8, stage)));
                } else if let Some(span) = spans.get_mut(symbol.wrapping_sub(FIRST_LENGTH)) {
                    *span = Some((code, stage));
                }
            }
            let literals_end = self.atoms.len();
            for (span, code) in LENGTHS.iter().zip(spans) {
                if let Some((code, code_len)) =
                    code.filter(|&(_, code_len)| code_len + u32::from(span.extra_bits) == stage)
                {
                    let lengths = usize::from(span.base)..=span.last();
                    self.atoms.extend((0..).zip(lengths).map(|(extra, length)| {
                        (code | extra << code_len, Step::length(length, stage))
                    }));
                }
            }
            places[stage as usize] = (start, literals_end, self.atoms.len());

            let entries = &mut self.entries;
            self.atoms[start..]
                .iter()
                .for_each(|&(code, step)| entries[code as usize % (1 << STEP_BITS)] = step);
            for first_len in 1..stage {
                let (firsts, seconds) =
                    (places[first_len as usize], places[(stage - first_len) as usize]);
                for &(second_code, second) in &self.atoms[seconds.0..seconds.2] {
                    for &(first_code, first) in &self.atoms[firsts.0..firsts.1] {
                        entries
                            [(first_code | second_code << first_len) as usize % (1 << STEP_BITS)] =
                            first.then(second);
                    }
                }
            }
        }
        // A step has as many entries as it is likely, so a sample of them is enough.
        let sample = self.entries[..1 << bits].iter().step_by(13);
        self.is_mostly_literals = bits == STEP_BITS
            && 3 * sample.clone().filter(|step| step.head().has_no_match()).count()
                >= 2 * sample.len();
    }
}
