//! The deep finder for wide windows: each hash has a *row* of its latest positions.
//!
//! A chain through megabytes misses the cache at every link, and each miss waits for the last. A row
//! has its candidates side by side, each with a tag. One vector comparison picks those with the right
//! tag, and the CPU fetches them all at once.
//!
//! A row soon fills with the same few common strings. So a table over eight bytes adds a candidate.

use super::super::compare::{common_length, word_at};
use super::ring::Ring;
use super::sweep::Sweep;
use super::{Candidates, DENSE_END, Finder, Hasher, Index, Match, Pace, Search, sparse};
use crate::cpu::{equal_places, prefetch, rarely};

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Positions<const WIDTH: usize>([u32; WIDTH]);

#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Tags<const WIDTH: usize>([u8; WIDTH]);

/// Rows of `WIDTH` positions: 16, 32 or 64. Matches have no greatest length.
#[derive(Clone, Debug)]
pub(crate) struct Rows<const WIDTH: usize> {
    search: Search,
    /// Gives the number of a row. The default until the tables are filled.
    hasher: Hasher,
    /// For each row, the place of its newest position. Older ones follow it, and wrap around.
    newest: Ring<u8>,
    tags: Ring<Tags<WIDTH>>,
    positions: Ring<Positions<WIDTH>>,
    long: Sweep,
    indexed: usize,
}

impl<const WIDTH: usize> Rows<WIDTH> {
    pub fn new(search: Search) -> Self {
        Self {
            search,
            hasher: Hasher::default(),
            newest: Ring::new(0),
            tags: Ring::new(Tags([0; WIDTH])),
            positions: Ring::new(Positions([0; WIDTH])),
            long: Sweep::new(search.tier),
            indexed: 0,
        }
    }

    #[inline(always)]
    fn insert(&mut self, (row, tag): (usize, u8), position: usize) {
        let newest = self.newest.at(row);
        *newest = newest.wrapping_sub(1);
        let place = usize::from(*newest) % WIDTH;
        self.tags.at(row).0[place] = tag;
        self.positions.at(row).0[place] = position as u32;
    }

    #[inline(always)]
    fn index(&mut self, data: &[u8], position: usize) {
        self.insert(self.hasher.hash_and_tag(word_at(data, position)), position);
    }

    #[inline(always)]
    fn fetch_row(&self, data: &[u8], position: usize) {
        let row = self.hasher.hash(word_at(data, position));
        self.tags.prefetch(row);
        self.positions.prefetch(row);
    }

    /// A bit for each position of the row that has the tag, the newest lowest.
    #[inline(always)]
    fn tagged(&self, row: usize, tag: u8, newest: usize) -> u64 {
        let mut places = 0;
        for (index, tags) in self.tags.get(row).0.as_chunks().0.iter().enumerate() {
            places |= u64::from(equal_places(tags, &[tag; 16])) << (16 * index);
        }
        match WIDTH {
            16 => (places as u16).rotate_right(newest as u32).into(),
            32 => (places as u32).rotate_right(newest as u32).into(),
            _ => places.rotate_right(newest as u32),
        }
    }
}

impl<const WIDTH: usize> Index for Rows<WIDTH> {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let Hasher { len, shift, .. } = Hasher::new(&self.search, data.len());
        let first = start.saturating_sub(self.search.window);
        let hasher = Hasher::with(len, 64 - shift - WIDTH.ilog2());
        if core::mem::replace(&mut self.hasher, hasher).shift != hasher.shift {
            self.newest.refill(hasher.table_len(), 0);
            self.tags.refill(hasher.table_len(), Tags([0; WIDTH]));
            self.positions.refill(hasher.table_len(), Positions([0; WIDTH]));
            (first..start).for_each(|position| self.index(data, position));
            self.indexed = start;
        }
        self.long.prepare(data, first..start, 8, 64 - shift - 2);
    }

    fn aim(&mut self, length: u32) {
        self.search.hash_len = length;
    }

    fn reset(&mut self) {
        self.hasher = Hasher::default();
        self.long.reset();
    }
}

impl<const WIDTH: usize> Rows<WIDTH> {
    /// Indexes what lies before `position`.
    #[inline(always)]
    fn advance(&mut self, data: &[u8], position: usize, pace: Pace) {
        self.long.advance(data, position, pace);
        prefetch(data, position.wrapping_sub(self.long.distance(position)));
        self.fetch_row(data, position + 2);
        if position > self.indexed + 1 {
            if pace == Pace::Leaping {
                self.index(data, self.indexed);
                self.indexed = position;
                return;
            }
            self.fetch_row(data, position);
            self.fetch_row(data, position + 1);
            if position > self.indexed + 3 * DENSE_END {
                rarely();
                let middle = self.indexed + DENSE_END..position - DENSE_END;
                for position in (self.indexed..middle.start).chain(sparse(middle.clone())) {
                    self.index(data, position);
                }
                self.indexed = middle.end;
            }
        }
        for position in self.indexed..position {
            self.index(data, position);
        }
        self.indexed = position;
    }
}

impl<const WIDTH: usize> Finder for Rows<WIDTH> {
    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, pace: Pace) -> Option<Match> {
        self.advance(data, position, pace);
        let mut best = Match { distance: 0, length: 3 };
        let distance = self.long.distance(position);
        if distance.wrapping_sub(1) < self.search.window - 1 {
            let length = common_length::<16>(data, position, distance, usize::MAX);
            if length > best.length {
                best = Match { distance, length };
            }
        }
        let mut tries = self.search.depth;
        // A longer match agrees on the four bytes that end just past the best, so test those first.
        let mut wanted = word_at(data, position + best.length - 3) as u32;
        self.candidates(
            data,
            position,
            position,
            #[inline(always)]
            |distance| {
                if word_at(data, position - distance + best.length - 3) as u32 == wanted {
                    let length = common_length::<16>(data, position, distance, usize::MAX);
                    if length > best.length {
                        best = Match { distance, length };
                        wanted = word_at(data, position + length - 3) as u32;
                    }
                }
                tries -= 1;
                tries == 0
            },
        );
        (best.distance > 0).then_some(best)
    }
}

impl<const WIDTH: usize> Candidates for Rows<WIDTH> {
    #[inline(always)]
    fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        let (row, tag) = self.hasher.hash_and_tag(word_at(data, position));
        let newest = usize::from(*self.newest.get(row));
        let (mut places, positions) = (self.tagged(row, tag, newest), &self.positions.get(row).0);
        let first =
            |places: u64| positions[(newest + places.trailing_zeros() as usize) % WIDTH] as usize;
        let (reach, mut earlier) = (reach.min(self.search.window - 1), first(places));
        while places != 0 {
            let distance = position.wrapping_sub(earlier);
            if distance.wrapping_sub(1) >= reach {
                break;
            }
            places &= places - 1;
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
