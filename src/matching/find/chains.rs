//! Hash chains: each position links to the one before it with the same hash.
//!
//! Positions are inserted a batch at a time, ahead of the parser. That loop has no branch on the data,
//! and the search of a position then starts from its link, with no hashing.

use super::super::compare::word_at;
use super::ring::Ring;
use super::{Finder, Hasher, MIN_UNINDEXED_STEP, Query, Shape, skip_long_match};
use core::ops::Range;

/// The finder inserts this many positions at a time.
const BATCH_LEN: usize = 128;

#[derive(Clone, Debug)]
pub(crate) struct HashChains {
    hasher: Hasher,
    window: usize,
    /// zlib's `head`: each hash's latest position, plus a [tag](super::hash_table) above `position_mask`.
    heads: Ring<u32>,
    position_mask: u32,
    /// zlib's `prev`, but relative: for each position, its head minus the head that it replaced, minus one.
    links: Ring<u32>,
    indexed: usize,
}

impl HashChains {
    pub fn new(window: usize) -> Self {
        // A head that is older than the mask aliases a recent position, and wastes one candidate.
        let position_mask = ((window as u64).max(1 << 16) * 64 - 1) as u32;
        Self {
            hasher: Hasher::default(),
            window,
            heads: Ring::new(0),
            position_mask,
            links: Ring::new(0),
            indexed: 0,
        }
    }

    /// Switches to the hash of `shape`. Given a `history`, it empties the chains and indexes that range.
    pub fn prepare(&mut self, shape: Shape, data: &[u8], history: Option<Range<usize>>) {
        self.hasher = Hasher::with(shape.hash_len, shape.bits);
        let Some(history) = history else { return };
        self.heads.refill(self.hasher.table_len(), (2 * self.window as u32).wrapping_neg());
        self.links.refill(self.window.max(8 * BATCH_LEN).min(1 << shape.capacity_log), u32::MAX);
        self.indexed = 0;
        self.insert(data, history);
    }

    pub fn slide(&mut self, shift: usize) {
        self.heads.items().iter_mut().for_each(|head| *head = head.wrapping_sub(shift as u32));
        self.indexed = self.indexed.saturating_sub(shift);
    }

    /// Whether the head for `position`, which is not yet indexed, has the same tag and is within the window.
    #[inline(always)]
    pub fn may_have(&self, data: &[u8], position: usize) -> bool {
        let (slot, tag) = self.hasher.slot_and_tag(word_at(data, position));
        let head = (tag & !self.position_mask).wrapping_add(position as u32);
        (head.wrapping_sub(*self.heads.get(slot)) as usize) < self.window
    }

    /// Inserts `positions`, except for any that come before the end of what is already indexed.
    #[inline(always)]
    pub fn insert(&mut self, data: &[u8], positions: Range<usize>) {
        let (hasher, tag_mask) = (self.hasher, !self.position_mask);
        let (mut heads, mut links) = (self.heads.view(), self.links.view());
        let first = self.indexed.max(positions.start);
        let mut insert = {
            #[inline(always)]
            move |word: u64, position: usize| {
                let (slot, tag) = hasher.slot_and_tag(word);
                let head = (tag & tag_mask).wrapping_add(position as u32);
                *links.at(position) = head.wrapping_add(!core::mem::replace(heads.at(slot), head));
            }
        };
        if first + BATCH_LEN == positions.end
            && let Some(bytes) = data[first..].first_chunk::<{ BATCH_LEN + 7 }>()
        {
            for index in 0..BATCH_LEN {
                insert(word_at(bytes, index), first + index);
            }
        } else {
            for position in first..positions.end {
                insert(word_at(data, position), position);
            }
        }
        self.indexed = self.indexed.max(positions.end);
    }
}

impl Finder for HashChains {
    #[inline(always)]
    fn advance(&mut self, data: &[u8], position: usize, step: usize) -> bool {
        if position >= self.indexed {
            crate::cpu::rarely();
            if step >= MIN_UNINDEXED_STEP {
                self.insert(data, position..position + 1);
            } else {
                skip_long_match(
                    self.indexed..position,
                    #[inline(always)]
                    |kept| self.insert(data, kept),
                );
                self.insert(data, position..data.len().min(position + BATCH_LEN));
            }
        }
        (*self.links.get(position) as usize) < self.window
    }

    #[inline(always)]
    fn candidates(&self, query: Query<'_>, mut visit: impl FnMut(usize) -> bool) -> bool {
        let Query { data, position, reach, depth } = query;
        let mut link = if position < self.indexed {
            *self.links.get(position)
        } else {
            (position as u32)
                .wrapping_add(!*self.heads.get(self.hasher.hash(word_at(data, position))))
        };
        let mut distance = 0;
        for _ in 0..depth {
            let step = (link & self.position_mask) as usize;
            if step >= reach - distance {
                break;
            }
            distance += step + 1;
            link = *self.links.get(position - distance);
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
