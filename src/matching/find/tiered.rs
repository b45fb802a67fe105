//! Hash chains over five bytes, with a table of one probe each for four bytes and for three.
//!
//! Chains over five bytes are far shorter than chains over four, so a search gets further back in
//! fewer steps. Of the shorter matches only the nearest is worth having, and that is all a table holds.

use super::{Finder, HashChains, Match, Search, word_at};
use crate::cpu::prefetch;
use alloc::boxed::Box;
use core::hint::select_unpredictable;
use core::ops::Range;

/// For each hash of `LEN` bytes, the low bits of the latest position.
#[derive(Clone, Debug)]
struct Latest<const LEN: usize, const SLOTS: usize>(Box<[u16; SLOTS]>);

impl<const LEN: usize, const SLOTS: usize> Latest<LEN, SLOTS> {
    fn new() -> Self {
        Self(alloc::vec![0; SLOTS].try_into().expect("the lengths agree"))
    }

    #[inline(always)]
    fn hash(word: u64) -> usize {
        ((word as u32).wrapping_mul(0x9E37_79B1 << (32 - 8 * LEN)) >> (32 - SLOTS.ilog2())) as usize
    }

    /// Records `position`, and returns the distance to the one that it replaces.
    #[inline(always)]
    fn insert(&mut self, word: u64, position: usize) -> usize {
        let earlier = core::mem::replace(&mut self.0[Self::hash(word)], position as u16);
        (position as u16).wrapping_sub(earlier).into()
    }

    /// The match of `LEN` bytes at `distance`, if there is one.
    #[inline(always)]
    fn confirm(
        &self,
        data: &[u8],
        position: usize,
        word: u64,
        distance: usize,
        window: usize,
    ) -> Option<Match> {
        let difference = (word_at(data, position.wrapping_sub(distance)) ^ word) << (64 - 8 * LEN);
        // Whether it is near enough is a coin toss, so that gets no branch of its own.
        let is_near = distance.wrapping_sub(1) < position.min(window - 1);
        (select_unpredictable(is_near, difference, 1) == 0 && position + LEN <= data.len())
            .then_some(Match { distance, length: LEN })
    }
}

type Quads = Latest<4, { 1 << 14 }>;

/// For windows up to 32 KiB.
#[derive(Clone, Debug)]
pub(crate) struct Tiered {
    chains: HashChains<u16>,
    quads: Quads,
    triples: Latest<3, { 1 << 13 }>,
    /// Matches of three bytes are looked for within this distance, and not at all if it is 0.
    pub triple_window: usize,
    window: usize,
}

impl Tiered {
    pub fn new(search: Search) -> Self {
        Self {
            chains: HashChains::new(search),
            quads: Latest::new(),
            triples: Latest::new(),
            triple_window: 0,
            window: search.window,
        }
    }
}

impl Finder for Tiered {
    #[inline(always)]
    fn prepare(&mut self, data: &[u8], start: usize) {
        self.chains.prepare(data, start);
    }

    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, beat: usize, haste: u32) -> Option<Match> {
        let word = word_at(data, position);
        let quad = self.quads.insert(word, position);
        prefetch(&self.quads.0[..], Quads::hash(word >> 8));
        let triple = if self.triple_window > 0 { self.triples.insert(word, position) } else { 0 };
        let found = self.chains.find_word(data, position, word, beat.max(4), haste);
        if found.is_some() || beat >= 4 {
            return found;
        }
        let found = self.quads.confirm(data, position, word, quad, self.window);
        if found.is_some() || beat >= 3 || self.triple_window == 0 {
            return found;
        }
        self.triples.confirm(data, position, word, triple, self.triple_window)
    }

    #[inline(always)]
    fn skip(&mut self, data: &[u8], positions: Range<usize>) {
        let (quads, triples) = (&mut self.quads, &mut self.triples);
        if self.triple_window == 0 {
            self.chains.skip_with(
                data,
                positions,
                #[inline(always)]
                |word, position| _ = quads.insert(word, position),
            );
        } else {
            self.chains.skip_with(
                data,
                positions,
                #[inline(always)]
                |word, position| _ = (quads.insert(word, position), triples.insert(word, position)),
            );
        }
    }

    #[inline(always)]
    fn min_length(&self) -> usize {
        3
    }

    #[inline(always)]
    fn misses_starts(&self) -> bool {
        false
    }

    fn finish(&mut self, end: usize) {
        self.chains.finish(end);
    }

    fn slide(&mut self, shift: usize) {
        self.chains.slide(shift);
    }

    fn reset(&mut self) {
        self.quads.0.fill(0);
        self.triples.0.fill(0);
        self.chains.reset();
    }
}
