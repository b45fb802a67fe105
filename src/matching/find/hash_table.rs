//! A hash table with one position in each slot, as in LZ4 and zstd's fast levels.
//!
//! An entry is the wrapping `u32` sum of a position and a *tag*, the 32 hash bits after the slot number. They
//! are not bit fields. Equal bytes have equal tags, so the new entry minus the old is their distance. After a
//! collision it is almost never within the window, so the window check rejects a miss with no data load.

use super::super::compare::word_at;
use super::Hasher;
use super::ring::{Ring, RingView};
use core::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct HashTable {
    entries: Ring<u32>,
    /// The default hasher means that the next `prepare` must empty the table.
    hasher: Hasher,
}

impl HashTable {
    pub fn new() -> Self {
        Self { entries: Ring::new(0), hasher: Hasher::default() }
    }

    pub fn reset(&mut self) {
        self.hasher = Hasher::default();
    }

    /// Hashes `len` bytes to `bits` bits from now on. Only a change of `bits` empties the table.
    pub fn prepare(&mut self, len: u32, bits: u32) {
        let hasher = Hasher::with(len, bits);
        if core::mem::replace(&mut self.hasher, hasher).shift != hasher.shift {
            self.entries.refill(hasher.table_len(), 0);
        }
    }

    /// As `prepare`. Given a `history`, it empties the table and indexes that.
    pub fn prepare_for(&mut self, len: u32, bits: u32, data: &[u8], history: Option<Range<usize>>) {
        history.iter().for_each(|_| self.reset());
        self.prepare(len, bits);
        let mut table = self.view();
        history
            .unwrap_or_default()
            .for_each(|position| _ = table.insert(word_at(data, position), position));
    }

    pub fn slide(&mut self, shift: usize) {
        self.entries.items().iter_mut().for_each(|entry| *entry = entry.wrapping_sub(shift as u32));
    }

    #[inline(always)]
    pub fn view(&mut self) -> TableView<'_> {
        TableView { entries: self.entries.view(), hasher: self.hasher }
    }
}

/// A [`HashTable`]'s slice and hasher, copied so that a loop can keep them in registers.
pub(crate) struct TableView<'a> {
    entries: RingView<'a, u32>,
    hasher: Hasher,
}

impl TableView<'_> {
    /// Inserts `position`, whose next eight bytes are `word`. Returns the distance to the position that it
    /// replaces if the hashed bytes are equal, and otherwise most likely a number beyond the window.
    #[inline(always)]
    pub fn insert(&mut self, word: u64, position: usize) -> usize {
        let (slot, tag) = self.hasher.slot_and_tag(word);
        let entry = tag.wrapping_add(position as u32);
        entry.wrapping_sub(core::mem::replace(self.entries.at(slot), entry)) as usize
    }
}
