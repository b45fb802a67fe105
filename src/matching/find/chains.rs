//! Hash chains: each position links to the one before it with the same hash.

use super::super::compare::{common_length, word_at};
use super::ring::Ring;
use super::{Candidates, Finder, Hasher, Index, LONG_MATCH, Match, Pace, Search, sparse};

/// A chain ends with a position outside the window.
#[derive(Clone, Debug)]
pub(crate) struct HashChains {
    search: Search,
    /// The default until the tables are filled.
    hasher: Hasher,
    /// For each hash, its latest position.
    heads: Ring<u32>,
    /// For each position of the window, the next in its chain.
    links: Ring<u32>,
    indexed: usize,
}

impl HashChains {
    pub fn new(search: Search) -> Self {
        Self {
            search,
            hasher: Hasher::default(),
            heads: Ring::new(0),
            links: Ring::new(0),
            indexed: 0,
        }
    }

    pub fn set_depth(&mut self, depth: u32) {
        self.search.depth = depth;
    }

    /// Puts `position` at the head of its chain.
    #[inline(always)]
    fn insert(&mut self, data: &[u8], position: usize) {
        let head = self.heads.at(self.hasher.hash(word_at(data, position)));
        *self.links.at(position) = core::mem::replace(head, position as u32);
    }

    /// The first in the chain for `position`, which is not yet indexed.
    #[inline(always)]
    fn head(&self, data: &[u8], position: usize) -> u32 {
        *self.heads.get(self.hasher.hash(word_at(data, position)))
    }

    /// The longest match that is longer than `beat`, at least 3, for a `position` after all that is
    /// indexed.
    #[inline(always)]
    pub fn look_up(&self, data: &[u8], position: usize, beat: usize) -> Option<Match> {
        self.walk(self.head(data, position), data, position, beat)
    }

    /// Follows the chain from `candidate`, for at least one step.
    #[inline(always)]
    fn walk(&self, mut candidate: u32, data: &[u8], position: usize, beat: usize) -> Option<Match> {
        let reach = position.min(self.search.window - 1);
        let limit = self.search.max_length.min(data.len() - position);
        let mut best = Match { distance: 0, length: beat };
        // A longer match agrees on the four bytes that end just past the best, so test those first.
        let mut wanted = word_at(data, position + beat - 3) as u32;
        for _ in 0..self.search.depth.max(1) {
            let distance = position.wrapping_sub(candidate as usize);
            if distance.wrapping_sub(1) >= reach {
                break;
            }
            candidate = *self.links.get(candidate as usize);
            if word_at(data, position - distance + best.length - 3) as u32 == wanted {
                let length = common_length::<16>(data, position, distance, limit);
                if length > best.length {
                    best = Match { distance, length };
                    if length >= limit {
                        break;
                    }
                    wanted = word_at(data, position + length - 3) as u32;
                }
            }
        }
        (best.distance > 0).then_some(best)
    }
}

impl Index for HashChains {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let (hasher, first) =
            (Hasher::new(&self.search, data.len()), start.saturating_sub(self.search.window));
        if core::mem::replace(&mut self.hasher, hasher) != hasher {
            self.heads.refill(hasher.table_len(), u32::MAX);
            self.indexed = first;
        }
        let is_new = self.indexed == first;
        // The ring grows only while it has not wrapped, so its entries stay where they are.
        let ring_len = data.len().min(self.search.window).next_power_of_two();
        if self.links.items().len() < ring_len {
            self.links.resize(ring_len, 0);
        }
        // More than that is a long match, which the next search deals with.
        if is_new || start <= self.indexed + LONG_MATCH {
            (self.indexed..start).for_each(|position| self.insert(data, position));
            self.indexed = start;
        }
    }

    fn aim(&mut self, length: u32) {
        self.search.hash_len = length;
    }

    fn reset(&mut self) {
        self.hasher = Hasher::default();
    }
}

impl Candidates for HashChains {
    #[inline(always)]
    fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        let (mut candidate, reach) = (self.head(data, position), reach.min(self.search.window - 1));
        loop {
            let distance = position.wrapping_sub(candidate as usize);
            if distance.wrapping_sub(1) >= reach {
                return false;
            }
            candidate = *self.links.get(candidate as usize);
            if visit(distance) {
                return true;
            }
        }
    }

    #[inline(always)]
    fn hash_len(&self) -> usize {
        self.hasher.len as usize
    }
}

impl Finder for HashChains {
    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, pace: Pace) -> Option<Match> {
        let word = word_at(data, position);
        if pace == Pace::Steady && self.indexed < position {
            self.heads.prefetch(self.hasher.hash(word));
            let dense_start = self.indexed.max(position.saturating_sub(LONG_MATCH));
            for position in sparse(self.indexed..dense_start) {
                crate::cpu::rarely();
                self.insert(data, position);
            }
            for position in dense_start..position {
                self.insert(data, position);
            }
        }
        self.heads.prefetch(self.hasher.hash(word >> 8));
        self.insert(data, position);
        self.indexed = position + 1;
        self.walk(*self.links.get(position), data, position, 3)
    }
}
