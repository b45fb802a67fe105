//! The fast loop's table, in which one lookup takes up to two codes.
//!
//! Whether a literal or a match comes next is hard to predict, and mispredictions are most of
//! inflate's time. So an entry holds two literals, or a literal and a length, wherever their bits fit.

use super::super::symbols::{END_OF_BLOCK, FIRST_LENGTH, LENGTHS, MAX_MATCH};
use super::LiteralTable;
use super::table::double;
use alloc::vec::Vec;

/// A wider table would fuse more, but take longer to build and leave the first-level cache.
pub(super) const STEP_BITS: u32 = 12;
/// For a short input.
pub(super) const FEW_STEP_BITS: u32 = 10;

/// Up to two literals, or up to one and then a length.
///
/// From the lowest byte: the bits to consume, under two flags; the first literal; the second literal
/// or the length, in nine bits; and in the top two bits the number of literals.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step(u32);

impl Step {
    const NO_MATCH: u32 = 0x80;
    /// The table does not have it: the end of the block, a long code, or an invalid one.
    const RARE: Self = Self(0x40);

    fn length(length: usize, bits: u32) -> Self {
        assert!(length <= MAX_MATCH, "the fast loop's margin relies on it");
        Self((length as u32) << 16 | bits)
    }

    fn literal(byte: u8, bits: u32) -> Self {
        Self(1 << 30 | (u32::from(byte) * 0x01_0100) | Self::NO_MATCH | bits)
    }

    /// This lone literal, and then the lone `second`.
    #[inline(always)]
    fn then(self, second: Self) -> Self {
        Self((self.0 & 0xFF00_FF3F) + (second.0 & 0xFFFF_00FF))
    }

    #[inline(always)]
    pub fn has_no_match(self) -> bool {
        self.0 & Self::NO_MATCH != 0
    }

    #[inline(always)]
    pub fn is_rare(self) -> bool {
        self.0 & Self::RARE.0 != 0
    }

    /// Only the low six bits are the count.
    #[inline(always)]
    pub fn packed_bits(self) -> u32 {
        self.0
    }

    /// The literals, of which the first so many count.
    #[inline(always)]
    pub fn literals(self) -> ([u8; 2], usize) {
        (((self.0 >> 8) as u16).to_le_bytes(), self.0 as usize >> 30)
    }

    #[inline(always)]
    pub fn match_length(self) -> usize {
        self.0 as usize >> 16 & 0x1FF
    }
}

pub(super) struct Steps {
    entries: [Step; 1 << STEP_BITS],
    /// The width of the table. It is 0 until the entries are for the current code.
    pub bits: u32,
    /// Each lone literal or length with its bits, the shortest first.
    atoms: Vec<(u32, Step)>,
}

impl Steps {
    pub const fn new() -> Self {
        Self { entries: [Step(0); 1 << STEP_BITS], bits: 0, atoms: Vec::new() }
    }

    #[inline(always)]
    pub fn look_up<const BITS: u32>(&self, word: u64) -> Step {
        self.entries[word as usize % (1 << BITS)]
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
    }
}
