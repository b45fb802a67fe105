//! The finder that does least: the latest position for each hash, and one probe.
//!
//! It indexes only the positions that the parser asks about, and one more of each match.

use super::super::compare::{common_length, word_at};
use super::ring::{Ring, RingView};
use super::{Candidates, Finder, Hasher, Index, LONG_MATCH, Match, Pace, Search, sparse};

/// For windows up to 64 KiB.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    search: Search,
    /// The default until the table is filled.
    hasher: Hasher,
    /// The low bits of positions. One that is too old then passes for a recent one, and fails the
    /// comparison like any collision.
    latest: Ring<u16>,
    indexed: usize,
}

impl Probe {
    pub const MAX_WINDOW: usize = 1 << 16;

    pub fn new(search: Search) -> Self {
        Self { search, hasher: Hasher::default(), latest: Ring::new(0), indexed: 0 }
    }

    #[inline(always)]
    pub fn table(&mut self) -> ProbeTable<'_> {
        ProbeTable { hasher: self.hasher, window: self.search.window, latest: self.latest.view() }
    }

    #[inline(always)]
    fn insert(&mut self, word: u64, position: usize) -> usize {
        self.table().insert(word, position)
    }
}

/// What a loop needs of a [`Probe`], by value, so that it stays in registers.
pub(crate) struct ProbeTable<'a> {
    hasher: Hasher,
    window: usize,
    latest: RingView<'a, u16>,
}

impl ProbeTable<'_> {
    /// Records `position`, which has `word`, and returns the distance to the one that it replaces.
    #[inline(always)]
    pub fn insert(&mut self, word: u64, position: usize) -> usize {
        self.swap(self.slot(word), position)
    }

    #[inline(always)]
    pub fn slot(&self, word: u64) -> usize {
        self.hasher.hash(word)
    }

    /// As [`insert`](Self::insert), for a word whose slot is known.
    #[inline(always)]
    pub fn swap(&mut self, slot: usize, position: usize) -> usize {
        let earlier = core::mem::replace(self.latest.at(slot), position as u16);
        (position as u16).wrapping_sub(earlier).into()
    }

    #[inline(always)]
    pub fn reaches(&self, distance: usize) -> bool {
        distance.wrapping_sub(1) < self.window - 1
    }
}

impl Index for Probe {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let (hasher, first) = (
            Hasher::of_len(self.search.hash_len, &self.search, data.len()),
            start.saturating_sub(self.search.window),
        );
        let old = core::mem::replace(&mut self.hasher, hasher);
        if old.shift != hasher.shift {
            self.latest.refill(hasher.table_len(), 0);
        }
        if old != hasher {
            self.indexed = first;
        }
        // Of the data itself, every third position is about what a parse would have indexed.
        let step = if old == Hasher::default() { 1 } else { 3 };
        (self.indexed.max(first)..start)
            .step_by(step)
            .for_each(|position| _ = self.insert(word_at(data, position), position));
        self.indexed = data.len();
    }

    fn aim(&mut self, length: u32) {
        self.search.hash_len = length;
    }

    fn reset(&mut self) {
        self.hasher = Hasher::default();
    }
}

impl Candidates for Probe {
    #[inline(always)]
    fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        let earlier = *self.latest.get(self.hasher.hash(word_at(data, position)));
        let distance = usize::from((position as u16).wrapping_sub(earlier));
        distance.wrapping_sub(1) < reach.min(self.search.window - 1) && visit(distance)
    }

    #[inline(always)]
    fn hash_len(&self) -> usize {
        self.hasher.len as usize
    }
}

impl Finder for Probe {
    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, _: Pace) -> Option<Match> {
        let word = word_at(data, position);
        let distance = self.insert(word, position);
        let difference = word_at(data, position.wrapping_sub(distance)) ^ word;
        if difference as u32 != 0 || !self.table().reaches(distance) {
            return None;
        }
        let length = common_length::<32>(data, position, distance, self.search.max_length);
        (length >= 4).then_some(Match { distance, length })
    }

    #[inline(always)]
    fn pass(&mut self, data: &[u8], covered: core::ops::Range<usize>) {
        if covered.end - covered.start > LONG_MATCH {
            crate::cpu::rarely();
            sparse(covered.clone())
                .for_each(|position| _ = self.insert(word_at(data, position), position));
        }
        self.insert(word_at(data, covered.end - 2), covered.end - 2);
    }
}
