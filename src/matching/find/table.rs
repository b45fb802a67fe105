//! The quickest finder: the latest position for each hash, and one probe.

use super::ring::Ring;
use super::{Finder, Hasher, LONG_MATCH, Match, Search, Slot, common_length, sparse, word_at};
use core::ops::Range;

/// If `DENSE`, it indexes every position of a match, and otherwise one of most matches.
#[derive(Clone, Debug)]
pub(crate) struct HashTable<S, const DENSE: bool> {
    search: Search,
    /// The default until the table is filled.
    hasher: Hasher,
    /// The low bits of positions. One that is too old then passes for a recent one, and fails the
    /// comparison like any collision.
    latest: Ring<S>,
    indexed: usize,
}

impl<S: Slot, const DENSE: bool> HashTable<S, DENSE> {
    pub fn new(search: Search) -> Self {
        Self { search, hasher: Hasher::default(), latest: Ring::new(), indexed: 0 }
    }

    /// Records `position`, and returns the distance to the one that it replaces.
    #[inline(always)]
    fn insert(&mut self, word: u64, position: usize) -> usize {
        let earlier = core::mem::replace(self.latest.at(self.hasher.hash(word)), S::wrap(position));
        S::wrap(position).minus(earlier).get()
    }
}

impl<S: Slot, const DENSE: bool> Finder for HashTable<S, DENSE> {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let hasher = Hasher::new(&self.search, data.len());
        if self.hasher != hasher {
            self.latest.refill(hasher.table_len(), S::default());
            (self.hasher, self.indexed) = (hasher, 0);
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
        if !DENSE && positions.end - positions.start > LONG_MATCH {
            crate::cpu::rarely();
            for position in sparse(positions.clone()) {
                self.insert(word_at(data, position), position);
            }
        }
        for position in if DENSE { positions } else { positions.end - 2..positions.end - 1 } {
            self.insert(word_at(data, position), position);
        }
    }

    #[inline(always)]
    fn min_length(&self) -> usize {
        self.hasher.len as usize
    }

    fn finish(&mut self, end: usize) {
        self.indexed = end;
    }

    fn slide(&mut self, shift: usize) {
        self.indexed -= shift;
    }

    fn reset(&mut self) {
        self.hasher = Hasher::default();
    }
}
