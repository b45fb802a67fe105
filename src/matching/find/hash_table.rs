//! A hash table with one position in each slot, as in LZ4 and zstd's fast levels.
//!
//! An entry is a position plus a *tag*: the hash bits that the slot number does not use. Subtracting two
//! entries for the same bytes gives their distance. If the entries merely collide, their tags differ and
//! the result is almost never within the window. So the parser rejects a miss without loading old data.

use super::super::compare::word_at;
use super::Hasher;
use super::ring::{Ring, RingView};
use core::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct HashTable {
    entries: Ring<u32>,
    /// The default while the table is to be emptied.
    hasher: Hasher,
}

impl HashTable {
    pub fn new() -> Self {
        Self { entries: Ring::new(0), hasher: Hasher::default() }
    }

    pub fn reset(&mut self) {
        self.hasher = Hasher::default();
    }

    /// Hashes `len` bytes to `bits` from now on. New `bits` empty the table.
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

/// What a loop needs of a [`HashTable`], by value, so that it stays in registers.
pub(crate) struct TableView<'a> {
    entries: RingView<'a, u32>,
    hasher: Hasher,
}

impl TableView<'_> {
    /// Inserts `position`, which has `word`. Returns the distance to the position that it replaces if
    /// that had the same bytes, and else most likely a huge number.
    #[inline(always)]
    pub fn insert(&mut self, word: u64, position: usize) -> usize {
        let (slot, tag) = self.hasher.slot_and_tag(word);
        let entry = tag.wrapping_add(position as u32);
        entry.wrapping_sub(core::mem::replace(self.entries.at(slot), entry)) as usize
    }
}
