//! A row hash, as zstd's middle levels have: each hash has a *row* of its latest positions.
//!
//! A chain through megabytes misses the cache at every link, and each miss waits for the last. A row
//! has its candidates side by side, each with a tag of eight more bits of hash. One vector comparison
//! picks those with the right tag, and the CPU fetches them all at once.

use super::super::compare::word_at;
use super::ring::Ring;
use super::{Finder, Hasher, MIN_UNINDEXED_STEP, Query, Shape, skip_long_match};
use crate::cpu::{Mask, prefetch};
use core::ops::Range;

/// How many positions a row holds.
const WIDTH: usize = 32;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Positions([u32; WIDTH]);

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Tags([u8; WIDTH]);

#[derive(Clone, Debug)]
pub(crate) struct Rows {
    /// Gives the number of a row.
    hasher: Hasher,
    /// For each row, the place of its newest position. Older ones follow it, and wrap around.
    newest: Ring<u8>,
    tags: Ring<Tags>,
    positions: Ring<Positions>,
    indexed: usize,
}

impl Rows {
    pub fn new() -> Self {
        Self {
            hasher: Hasher::default(),
            newest: Ring::new(0),
            tags: Ring::new(Tags([0; WIDTH])),
            positions: Ring::new(Positions([0; WIDTH])),
            indexed: 0,
        }
    }

    /// Takes the hash of `shape`. Given a `history`, it empties the rows and indexes that.
    pub fn prepare(&mut self, shape: Shape, data: &[u8], history: Option<Range<usize>>) {
        self.hasher = Hasher::with(shape.hash_len, shape.bits - WIDTH.ilog2());
        let Some(history) = history else { return };
        self.newest.refill(self.hasher.table_len(), 0);
        self.tags.refill(self.hasher.table_len(), Tags([0; WIDTH]));
        self.positions.refill(self.hasher.table_len(), Positions([u32::MAX; WIDTH]));
        self.indexed = history.end;
        self.insert(data, history);
    }

    pub fn slide(&mut self, shift: usize) {
        let positions = self.positions.items().iter_mut().flat_map(|row| &mut row.0);
        positions.for_each(|position| *position = position.wrapping_sub(shift as u32));
        self.indexed = self.indexed.saturating_sub(shift);
    }

    #[inline(always)]
    fn row_and_tag(hasher: Hasher, data: &[u8], position: usize) -> (usize, u8) {
        let (row, tag) = hasher.slot_and_tag(word_at(data, position));
        (row, (tag >> 24) as u8)
    }

    #[inline(always)]
    fn insert(&mut self, data: &[u8], new: Range<usize>) {
        let (mut newest, mut tags, mut positions) =
            (self.newest.view(), self.tags.view(), self.positions.view());
        for position in new {
            let (row, tag) = Self::row_and_tag(self.hasher, data, position);
            let place = newest.at(row).wrapping_sub(1) % WIDTH as u8;
            *newest.at(row) = place;
            tags.at(row).0[usize::from(place)] = tag;
            positions.at(row).0[usize::from(place)] = position as u32;
        }
    }

    #[inline(always)]
    fn fetch_row(&self, data: &[u8], position: usize) {
        let row = self.hasher.hash(word_at(data, position));
        self.tags.prefetch(row);
        self.positions.prefetch(row);
    }
}

impl Finder for Rows {
    #[inline(always)]
    fn advance(&mut self, data: &[u8], position: usize, step: usize) -> bool {
        self.fetch_row(data, position + step);
        let mut passed = core::mem::replace(&mut self.indexed, position)..position;
        if step >= MIN_UNINDEXED_STEP {
            passed.end = position.min(passed.start + 1);
        }
        self.fetch_row(data, position);
        skip_long_match(
            passed,
            #[inline(always)]
            |kept| self.insert(data, kept),
        );
        true
    }

    #[inline(always)]
    fn candidates(&self, query: Query<'_>, mut visit: impl FnMut(usize) -> bool) -> bool {
        let Query { data, position, reach, depth } = query;
        let (row, tag) = Self::row_and_tag(self.hasher, data, position);
        let (newest, positions) = (usize::from(*self.newest.get(row)), &self.positions.get(row).0);
        // The places that have the tag, the newest first.
        let mut places = Mask::equal(&self.tags.get(row).0, &[tag; WIDTH]).rotate(newest);
        let first = |places: Mask| positions[(newest + places.first()) % WIDTH] as usize;
        let (mut earlier, mut tries) = (first(places), depth);
        while !places.is_empty() && tries > 0 {
            let distance = position.wrapping_sub(earlier);
            if distance.wrapping_sub(1) >= reach {
                break;
            }
            (places, tries) = (places.without_first(), tries - 1);
            earlier = first(places);
            prefetch(data, earlier);
            if visit(distance) {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn hash_len(&self) -> usize {
        self.hasher.len as usize
    }
}
