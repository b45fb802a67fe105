//! Hash chains: each position links to the one before it with the same hash.

use super::{Finder, Hasher, Match, Search, Slot, common_length, word_at};
use crate::cpu::prefetch;
use alloc::vec::Vec;
use core::ops::Range;

/// Of a longer match only the last so many positions are indexed: the rest are known from its source.
const MAX_INDEXED_LENGTH: usize = 258;

#[derive(Clone, Debug)]
pub(crate) struct HashChains<S> {
    search: Search,
    hasher: Hasher,
    /// For each hash, one more than its latest position, or 0.
    heads: Vec<u32>,
    /// A ring over the window: for each position, the distance to the next of its chain. The end of
    /// a chain is a distance that leaves the data or the window.
    links: Vec<S>,
    indexed: usize,
}

impl<S: Slot> HashChains<S> {
    pub fn new(search: Search) -> Self {
        debug_assert!(search.window <= S::MAX);
        Self { search, hasher: Hasher::default(), heads: Vec::new(), links: Vec::new(), indexed: 0 }
    }

    /// Puts `position` at the head of its chain, and returns the distance to the next.
    #[inline(always)]
    fn insert(&mut self, word: u64, position: usize) -> usize {
        let head = core::mem::replace(&mut self.heads[self.hasher.hash(word)], position as u32 + 1);
        let distance = position + 1 - head as usize;
        let ring_mask = self.links.len() - 1;
        self.links[position & ring_mask] = S::wrap(distance.min(S::MAX));
        distance
    }
}

impl<S: Slot> Finder for HashChains<S> {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let hasher = Hasher::new(&self.search, data.len());
        if self.heads.is_empty() || self.hasher != hasher {
            self.reset();
            self.heads.resize(hasher.table_len(), 0);
            self.hasher = hasher;
        }
        // The ring grows only while it has not wrapped, so its entries stay where they are.
        let ring_len = data.len().min(self.search.window).next_power_of_two();
        if self.links.len() < ring_len {
            self.links.reserve_exact(ring_len - self.links.len());
            self.links.resize(ring_len, S::default());
        }
        for position in self.indexed.max(start.saturating_sub(self.search.window))..start {
            self.insert(word_at(data, position), position);
        }
    }

    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, beat: usize, haste: u32) -> Option<Match> {
        let word = word_at(data, position);
        let mut distance = self.insert(word, position);
        prefetch(&self.heads, self.hasher.hash(word >> 8));
        let reach = position.min(self.search.window - 1);
        let limit = self.search.max_length.min(data.len() - position);
        if distance > reach || beat >= limit {
            return None;
        }
        let nice_length = self.search.nice_length.min(limit);
        let ring_mask = self.links.len() - 1;
        let mut best = Match { distance: 0, length: beat };
        // A longer match agrees on the four bytes that end just past the best, so test those first.
        let mut probe = beat.saturating_sub(3);
        let mut wanted = word_at(data, position + probe) as u32;
        let mut tries = (self.search.depth >> haste).max(1);
        loop {
            let earlier = position - distance;
            if word_at(data, earlier + probe) as u32 == wanted {
                let length = common_length(data, earlier, position, limit);
                if length > best.length {
                    best = Match { distance, length };
                    if length >= nice_length {
                        break;
                    }
                    probe = length - 3;
                    wanted = word_at(data, position + probe) as u32;
                }
            }
            distance += self.links[earlier & ring_mask].get();
            tries -= 1;
            if tries == 0 || distance > reach {
                break;
            }
        }
        (best.distance > 0).then_some(best)
    }

    #[inline(always)]
    fn skip(&mut self, data: &[u8], positions: Range<usize>) {
        for position in
            positions.start.max(positions.end.saturating_sub(MAX_INDEXED_LENGTH))..positions.end
        {
            self.insert(word_at(data, position), position);
        }
        prefetch(&self.heads, self.hasher.hash(word_at(data, positions.end)));
    }

    #[inline(always)]
    fn min_length(&self) -> usize {
        self.hasher.len as usize
    }

    fn finish(&mut self, end: usize) {
        self.indexed = end;
    }

    fn reset(&mut self) {
        self.heads.clear();
        self.indexed = 0;
    }
}
