//! A table of the latest position for each hash, which is *swept* a batch of positions at a time.
//!
//! A sweep hashes the whole batch with vector instructions. Then it swaps each position into the table,
//! and notes the distance to the one that was there.
//!
//! An entry is its position plus the hash bits that the index leaves over, in the top bits. Two entries
//! for the same bytes then differ by their distance, and two that merely collide by some number that is
//! hardly ever within the window. So collisions are ruled out with no look at the data.
//!
//! No branch here depends on the data, and the cache misses overlap. So indexing every position takes
//! about as long as indexing a few between matches would.

mod keys;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
mod vector;

use super::super::compare::word_at;
use super::ring::Ring;
use super::{BATCH_LEN, DENSE_END, LONG_MATCH, Pace, sparse};
use crate::cpu::Tier;
use keys::{GROUP_LEN, Keys};

/// When the hash changes, so many bytes are indexed again.
const MAX_REHASHED: usize = 64 << 10;
/// It puts an empty entry out of reach, whichever bits a link keeps. As position 0, such an entry would
/// link that position to itself.
const FIRST_ORIGIN: u32 = 1 << 31 | 1 << 21;

#[derive(Clone, Debug)]
pub(super) struct Sweep {
    keys: Keys,
    entries: Ring<u32>,
    /// The positions of the last batch. All before its end have been dealt with.
    pub start: usize,
    pub end: usize,
    /// For each of them, the distance to its candidate, or else most likely a huge number.
    pub distances: [u32; BATCH_LEN],
    /// If it chains, the same for each position of the window. Past the window, a chain ends.
    links: Option<Ring<u32>>,
    tier: Tier,
}

impl Sweep {
    pub fn new(tier: Tier) -> Self {
        Self {
            keys: Keys::default(),
            entries: Ring::new(0),
            start: 0,
            end: 0,
            distances: [0; BATCH_LEN],
            links: None,
            tier,
        }
    }

    pub fn thin(&mut self) {
        self.keys.is_thin = true;
    }

    /// Has it chain positions. Where two that collide are less than `reach` apart, a power of two, the
    /// chain goes on through both. That costs a step, but loses nothing.
    pub fn chain(&mut self, reach: usize) {
        self.keys.position_mask = reach as u32 - 1;
        self.links = Some(Ring::new(0));
    }

    /// Makes room for `len` links.
    pub fn reserve_links(&mut self, len: usize) {
        let (len, is_new) = (len.next_power_of_two().max(BATCH_LEN), self.keys.bits == 0);
        match &mut self.links {
            Some(links) if is_new => links.refill(len, u32::MAX),
            // The ring grows only while it has not wrapped, so its entries stay where they are.
            Some(links) if links.len() < len => links.resize(len, u32::MAX),
            _ => {}
        }
    }

    /// As [`Candidates::candidates`](super::Candidates::candidates), with a `reach` within the window.
    #[inline(always)]
    pub fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        let Some(links) = &self.links else { return false };
        let mut distance = if position < self.end {
            *links.get(position)
        } else {
            self.keys.link(self.look_up(data, position) as u32)
        } as usize;
        while distance.wrapping_sub(1) < reach {
            let further = distance.saturating_add(*links.get(position - distance) as usize);
            if visit(distance) {
                return true;
            }
            distance = further;
        }
        false
    }

    /// Asks for the second link of each chain that starts in the batch.
    #[inline(always)]
    pub fn fetch_links(&self) {
        if let Some(links) = &self.links {
            for (index, &distance) in self.distances.iter().enumerate() {
                links.prefetch((self.start + index).wrapping_sub(distance as usize));
            }
        }
    }

    /// Hashes `len` bytes to `bits` from now on, and if that is new to it, indexes `history`.
    pub fn prepare(&mut self, data: &[u8], history: core::ops::Range<usize>, len: u32, bits: u32) {
        let mask = u64::MAX >> (64 - 8 * len);
        let masks = [mask as u32, (mask >> 32) as u32];
        let is_new =
            core::mem::replace(&mut self.keys.masks, masks) != masks || self.keys.bits != bits;
        if is_new {
            self.end = history.end.saturating_sub(MAX_REHASHED);
        }
        if self.keys.bits != bits {
            self.entries.refill(1 << bits, 0);
            (self.keys.bits, self.keys.origin, self.start, self.end) = (bits, FIRST_ORIGIN, 0, 0);
        }
        self.end = self.end.max(history.start);
        // Otherwise what it has not seen is a long match, which the next batch deals with.
        while is_new && self.end < history.end {
            self.sweep(data);
        }
    }

    /// Indexes up to `reach` bytes before where `leader` is, so that their next batches are the same.
    pub fn follow(&mut self, data: &[u8], leader: &Self, reach: usize) {
        if (self.start, self.end) != (leader.start, leader.end) {
            self.end = self.end.max(leader.end.saturating_sub(reach));
            while self.end < leader.end {
                self.sweep(data);
            }
            self.skip_to(leader.start, leader.end);
        }
    }

    /// Makes `start..end` the batch, with no candidates and without indexing it.
    #[inline(always)]
    pub fn skip_to(&mut self, start: usize, end: usize) {
        (self.start, self.end) = (start, end);
        self.distances[..(end - start).min(BATCH_LEN)].fill(u32::MAX);
    }

    pub fn slide(&mut self, shift: usize) {
        self.keys.origin = self.keys.origin.wrapping_add(shift as u32);
        (self.start, self.end) = (self.start.saturating_sub(shift), self.end.saturating_sub(shift));
    }

    pub fn reset(&mut self) {
        self.keys.bits = 0;
    }

    /// Brings `position` into the batch, if it is within the data.
    #[inline(always)]
    pub fn advance(&mut self, data: &[u8], position: usize, pace: Pace) {
        if position < self.end {
            return;
        }
        match pace {
            Pace::Steady => self.catch_up(data, position),
            Pace::Leaping => {
                (self.start, self.end) = (position, position + 1);
                self.distances[0] = self.insert(data, position);
            }
        }
    }

    /// The distance to the candidate for `position`, which is in the batch. Any other gives some number.
    #[inline(always)]
    pub fn distance(&self, position: usize) -> usize {
        self.distances[position.wrapping_sub(self.start) % BATCH_LEN] as usize
    }

    /// The distance to the candidate for a `position` after the batch.
    #[inline(always)]
    pub fn look_up(&self, data: &[u8], position: usize) -> usize {
        let (index, entry) = self.keys.of(word_at(data, position), position as u32);
        entry.wrapping_sub(*self.entries.get(index)) as usize
    }

    #[inline(always)]
    fn insert(&mut self, data: &[u8], position: usize) -> u32 {
        let distance =
            self.keys.swap_in(word_at(data, position), position as u32, true, self.entries.items());
        if let Some(links) = &mut self.links {
            *links.at(position) = self.keys.link(distance);
        }
        distance
    }

    #[inline(never)]
    fn catch_up(&mut self, data: &[u8], position: usize) {
        if position > self.end + LONG_MATCH {
            sparse(self.end..position - DENSE_END)
                .for_each(|position| _ = self.insert(data, position));
            self.end = position - DENSE_END;
        }
        while self.end <= position && self.end < data.len() {
            self.sweep(data);
        }
    }

    /// Indexes the next batch.
    fn sweep(&mut self, data: &[u8]) {
        self.start = self.end;
        let rest = &data[self.start..];
        let len = rest.len().min(BATCH_LEN);
        self.end += len;
        let mut padded;
        let bytes: &[u8; BATCH_LEN + 8] = match rest.first_chunk() {
            Some(bytes) => bytes,
            None => {
                padded = [0; BATCH_LEN + 8];
                padded[..rest.len()].copy_from_slice(rest);
                &padded
            }
        };
        let (keys, start) = (self.keys, self.start as u32);
        let (table, len) = (self.entries.items(), len.next_multiple_of(GROUP_LEN));
        if !vector::swap_in(self.tier, bytes, start, keys, table, &mut self.distances[..len]) {
            for (index, distance) in self.distances[..len].iter_mut().enumerate() {
                *distance = keys.swap_in(
                    word_at(bytes, index),
                    start.wrapping_add(index as u32),
                    !keys.is_thin || index % 2 == 0,
                    table,
                );
            }
        }
        if let Some(links) = &mut self.links {
            let (distances, place) =
                (&self.distances[..self.end - self.start], self.start & (links.len() - 1));
            let (front, back) = links.items().split_at_mut(place);
            let (first, wrapped) = distances.split_at(distances.len().min(back.len()));
            for (links, distances) in [(back, first), (front, wrapped)] {
                links
                    .iter_mut()
                    .zip(distances)
                    .for_each(|(link, &distance)| *link = keys.link(distance));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_has_each_earlier_position_once() {
        let data = b"\0\0\0\0-\0\0\0\0+\0\0\0\0=\0\0\0\0 and more";
        for reach in [1, 1 << 22] {
            let (mut sweep, mut distances) = (Sweep::new(Tier::detect()), alloc::vec::Vec::new());
            sweep.chain(reach);
            sweep.reserve_links(data.len());
            sweep.prepare(data, 0..0, 4, 12);
            sweep.advance(data, 15, Pace::Steady);
            sweep.candidates(data, 15, 15, |distance| {
                distances.push(distance);
                distances.len() > 9
            });
            assert_eq!(distances, [5, 10, 15]);
        }
    }

    #[test]
    fn every_tier_finds_the_same_candidates() {
        let mut rng = fastrand::Rng::with_seed(1);
        let data: alloc::vec::Vec<u8> = (0..5_000).map(|_| rng.u8(..2)).collect();
        for len in 3..=8 {
            let mut found = Tier::available().into_iter().map(|tier| {
                let mut sweep = Sweep::new(tier);
                if len == 5 {
                    sweep.thin();
                }
                sweep.prepare(&data, 0..0, len, 10);
                let distances = (0..data.len()).map(|position| {
                    sweep.advance(&data, position, Pace::Steady);
                    sweep.distance(position)
                });
                distances.collect::<alloc::vec::Vec<_>>()
            });
            let first = found.next().unwrap();
            let len = len as usize;
            let sound = (4_000..4_500).filter(|&here| {
                first[here] <= here && data[here..][..len] == data[here - first[here]..][..len]
            });
            assert!(sound.count() > 400);
            assert!(found.all(|other| other == first));
        }
    }
}
