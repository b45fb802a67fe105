//! The hash of a sweep, in 32-bit arithmetic, which vectors have.

/// A sweep takes whole groups of so many positions. Those past the end of the data see zeros.
pub(super) const GROUP_LEN: usize = 32;
/// For the second four bytes, and then for all.
pub(super) const MULTIPLIERS: [u32; 2] = [0x85EB_CA77, 0x9E37_79B1];

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Keys {
    /// Which bits of the first four bytes count, and of the next four.
    pub masks: [u32; 2],
    /// The width of an index into the table. It is 0 until that is filled.
    pub bits: u32,
    /// The bits of an entry that its hash leaves to the position.
    pub position_mask: u32,
    /// Only every other position is entered, though all are looked up. That is quicker and lets a
    /// smaller table reach as far, but a match may show one byte after its start.
    pub is_thin: bool,
    /// What position 0 counts as.
    pub origin: u32,
}

impl Keys {
    /// The index and the entry for `position`, which has `word`.
    #[inline(always)]
    pub fn of(self, word: u64, position: u32) -> (usize, u32) {
        let high =
            ((word >> 32) as u32 & self.masks[1]).wrapping_mul(MULTIPLIERS[0]).rotate_left(16);
        let hash = (word as u32 & self.masks[0] ^ high).wrapping_mul(MULTIPLIERS[1]);
        let entry = (hash << self.bits & !self.position_mask)
            .wrapping_add(position.wrapping_add(self.origin));
        ((hash >> (32 - self.bits)) as usize, entry)
    }

    /// Returns the distance from `position`, which has `word`, to its candidate, whose place it may
    /// take.
    #[inline(always)]
    pub fn swap_in(self, word: u64, position: u32, enters: bool, table: &mut [u32]) -> u32 {
        let (index, entry) = self.of(word, position);
        entry.wrapping_sub(if enters {
            core::mem::replace(&mut table[index], entry)
        } else {
            table[index]
        })
    }

    /// The link for the `difference` of two entries.
    #[inline(always)]
    pub fn link(self, difference: u32) -> u32 {
        difference & if self.position_mask == 0 { u32::MAX } else { self.position_mask }
    }
}
