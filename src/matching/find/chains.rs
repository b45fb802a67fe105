//! Hash chains: each position links to the one before it with the same hash.

use super::ring::Ring;
use super::{Finder, Hasher, LONG_MATCH, Match, Search, Slot, common_length, sparse, word_at};
use core::ops::Range;

/// Its tables hold the low bits of positions. A chain ends with one outside the window.
#[derive(Clone, Debug)]
pub(crate) struct HashChains<S> {
    search: Search,
    /// The default until the tables are filled.
    hasher: Hasher,
    /// For each hash, its latest position.
    heads: Ring<S>,
    /// For each position of the window, the next in its chain.
    links: Ring<S>,
    indexed: usize,
    /// How far `indexed` has moved since the tables were last aged.
    unaged: usize,
}

impl<S: Slot> HashChains<S> {
    pub fn new(search: Search) -> Self {
        debug_assert!(search.window - 1 <= S::MAX / 2);
        Self {
            search,
            hasher: Hasher::default(),
            heads: Ring::new(),
            links: Ring::new(),
            indexed: 0,
            unaged: 0,
        }
    }

    /// Puts `position` at the head of its chain, and returns the next in the chain.
    #[inline(always)]
    fn insert(&mut self, word: u64, position: usize) -> S {
        let next = core::mem::replace(self.heads.at(self.hasher.hash(word)), S::wrap(position));
        *self.links.at(position) = next;
        next
    }

    /// Moves old entries up to just outside the window, before their low bits come round again and
    /// lead searches astray.
    #[inline(always)]
    fn age(&mut self) {
        let (now, window) = (S::wrap(self.indexed), S::wrap(self.search.window));
        for table in [self.heads.items(), self.links.items()] {
            table.iter_mut().for_each(|entry| *entry = now.minus(now.minus(*entry).min(window)));
        }
        self.unaged = 0;
    }

    /// As [`Finder::skip`], and calls `also` with the word at each position that it indexes.
    #[inline(always)]
    pub(super) fn skip_with(
        &mut self,
        data: &[u8],
        positions: Range<usize>,
        mut also: impl FnMut(u64, usize),
    ) {
        self.heads.prefetch(self.hasher.hash(word_at(data, positions.end)));
        let dense_start = positions.start.max(positions.end.saturating_sub(LONG_MATCH));
        for position in sparse(positions.start..dense_start) {
            crate::cpu::rarely();
            self.insert(word_at(data, position), position);
        }
        for position in dense_start..positions.end {
            let word = word_at(data, position);
            self.insert(word, position);
            also(word, position);
        }
    }

    /// As [`Finder::find`], given the `word` at the position. `beat` is at least 3.
    #[inline(always)]
    pub(super) fn find_word(
        &mut self,
        data: &[u8],
        position: usize,
        word: u64,
        beat: usize,
        haste: u32,
    ) -> Option<Match> {
        let mut candidate = self.insert(word, position);
        self.heads.prefetch(self.hasher.hash(word >> 8));
        let reach = position.min(self.search.window - 1);
        let oldest = position - reach;
        let place = |candidate: S| candidate.minus(S::wrap(oldest)).get();
        if place(candidate) >= reach {
            return None;
        }
        let limit = self.search.max_length.min(data.len() - position);
        let mut best = Match { distance: 0, length: beat };
        let mut tries = (self.search.depth >> haste).max(1);
        'search: while best.length < limit {
            // A longer match agrees on the four bytes that end just past the best, so test those
            // first. A candidate that is not in `tails` has left the window.
            let (tails, wanted) = (
                &data[oldest + best.length - 3..position + best.length],
                word_at(data, position + best.length - 3) as u32,
            );
            let earlier = loop {
                let at = place(candidate);
                let Some(&tail) = tails
                    .get(at..at.wrapping_add(4))
                    .and_then(<[u8]>::first_chunk)
                    .filter(|_| tries > 0)
                else {
                    break 'search;
                };
                tries -= 1;
                candidate = *self.links.at(candidate.get());
                if u32::from_le_bytes(tail) == wanted {
                    break oldest + at;
                }
            };
            let length = common_length(data, earlier, position, limit);
            if length > best.length {
                best = Match { distance: position - earlier, length };
                if length >= self.search.nice_length {
                    break;
                }
            }
        }
        (best.distance > 0).then_some(best)
    }
}

impl<S: Slot> Finder for HashChains<S> {
    #[inline(always)]
    fn prepare(&mut self, data: &[u8], start: usize) {
        let hasher = Hasher::new(&self.search, data.len());
        if self.hasher != hasher {
            let first = start.saturating_sub(self.search.window);
            self.heads.refill(hasher.table_len(), S::wrap(first.wrapping_sub(1)));
            (self.hasher, self.indexed, self.unaged) = (hasher, first, 0);
        }
        // The ring grows only while it has not wrapped, so its entries stay where they are.
        let ring_len = data.len().min(self.search.window).next_power_of_two();
        if self.links.items().len() < ring_len {
            self.links.resize(ring_len, S::default());
        }
        for position in self.indexed.max(start.saturating_sub(self.search.window))..start {
            self.insert(word_at(data, position), position);
        }
        self.finish(start);
        if self.unaged + (data.len() - start) > S::MAX - self.search.window
            && S::MAX < u32::MAX as usize
        {
            self.age();
        }
    }

    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, beat: usize, haste: u32) -> Option<Match> {
        self.find_word(data, position, word_at(data, position), beat, haste)
    }

    #[inline(always)]
    fn skip(&mut self, data: &[u8], positions: Range<usize>) {
        self.skip_with(data, positions, |_, _| {});
    }

    #[inline(always)]
    fn min_length(&self) -> usize {
        self.hasher.len as usize
    }

    fn finish(&mut self, end: usize) {
        self.unaged += end.saturating_sub(self.indexed);
        self.indexed = end;
    }

    fn slide(&mut self, shift: usize) {
        self.indexed -= shift;
    }

    fn reset(&mut self) {
        self.hasher = Hasher::default();
    }
}
