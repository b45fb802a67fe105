//! The quickest finder: the latest position for each hash, and one probe.

use super::{Finder, Hasher, Match, Search, Slot, common_length, word_at};
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct HashTable<S> {
    search: Search,
    hasher: Hasher,
    /// The low bits of positions. One that is too old then passes for a recent one, and fails the
    /// comparison like any collision.
    latest: Vec<S>,
    indexed: usize,
}

impl<S: Slot> HashTable<S> {
    pub fn new(search: Search) -> Self {
        Self { search, hasher: Hasher::default(), latest: Vec::new(), indexed: 0 }
    }

    /// Records `position`, and returns the distance to the one that it replaces.
    #[inline(always)]
    fn insert(&mut self, word: u64, position: usize) -> usize {
        let earlier =
            core::mem::replace(&mut self.latest[self.hasher.hash(word)], S::wrap(position));
        S::wrap(position.wrapping_sub(earlier.get())).get()
    }
}

impl<S: Slot> Finder for HashTable<S> {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let hasher = Hasher::new(&self.search, data.len());
        if self.latest.is_empty() || self.hasher != hasher {
            self.reset();
            self.latest.resize(hasher.table_len(), S::default());
            self.hasher = hasher;
        }
        for position in self.indexed.max(start.saturating_sub(self.search.window))..start {
            self.insert(word_at(data, position), position);
        }
    }

    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, beat: usize, _haste: u32) -> Option<Match> {
        let word = word_at(data, position);
        let distance = self.insert(word, position);
        let earlier = position.wrapping_sub(distance);
        let difference = word_at(data, earlier) ^ word;
        if difference as u32 != 0 || distance.wrapping_sub(1) >= self.search.window - 1 {
            return None;
        }
        let limit = self.search.max_length.min(data.len() - position);
        let length = common_length(data, earlier, position, limit);
        (length > beat).then_some(Match { distance, length })
    }

    #[inline(always)]
    fn skip(&mut self, data: &[u8], positions: Range<usize>) {
        let position = positions.end - 2;
        self.insert(word_at(data, position), position);
    }

    #[inline(always)]
    fn min_length(&self) -> usize {
        self.hasher.len as usize
    }

    fn finish(&mut self, end: usize) {
        self.indexed = end;
    }

    fn reset(&mut self) {
        self.latest.clear();
        self.indexed = 0;
    }
}
