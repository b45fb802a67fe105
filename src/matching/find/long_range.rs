//! Long-distance matching: finds long repeats anywhere in the window, at little cost.
//!
//! The other finders lose old positions to newer ones, and skip most positions of incompressible data.
//! So they miss a file that an archive holds twice. This one samples the data instead:
//!
//! 1. It indexes every `stride`-th position, where `stride` is a power of two.
//! 2. It looks up positions that are an odd step apart. Any `stride` of those in a row fall on every
//!    remainder modulo `stride`, so within a repeat one of them meets an indexed position.
//! 3. It extends that match both ways.
//!
//! A repeat of `stride`² bytes is therefore found unless its entry was overwritten, and a shorter one
//! with a chance in proportion to its length.

use super::super::compare::{common_length, length_before};
use super::ring::Ring;
use crate::copy::Match;
use alloc::vec::Vec;
use core::ops::Range;

/// How many bytes are hashed. Strings this long seldom recur unless they are part of a long repeat.
const KEY_LEN: usize = 32;
/// Shorter matches, in bytes, are left to the parser, which may find nearer ones.
const MIN_LENGTH: usize = 512;
/// A match of this many bytes suggests an edited copy, which resumes soon. The step then falls to 1.
const EDITED_COPY_LENGTH: usize = 4 << 10;
/// A shorter block, in bytes, does not repay indexing a dictionary or the blocks before it.
const MIN_BLOCK_LEN: usize = 16 << 10;
/// How many rounds of remainders are looked up at the end of a block.
const END_ROUNDS: usize = 4;

/// A match and where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LongMatch {
    pub position: usize,
    pub found: Match,
}

impl LongMatch {
    pub fn end(self) -> usize {
        self.position + self.found.length
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LongRange {
    window: usize,
    stride: usize,
    /// Each entry is a multiple of the stride, plus a tag: more bits of the hash, which rule out most
    /// collisions with no look at the data.
    table: Ring<u32>,
    /// The next position to index. It is 0 until the table is filled.
    indexed: usize,
    matches: Vec<LongMatch>,
    /// How many of those have been handed out.
    taken: usize,
}

impl LongRange {
    pub fn new(window: usize, stride: usize) -> Self {
        Self { window, stride, table: Ring::new(0), indexed: 0, matches: Vec::new(), taken: 0 }
    }

    pub fn reset(&mut self) {
        self.indexed = 0;
    }

    pub fn slide(&mut self, shift: usize) {
        self.table.items().iter_mut().for_each(|entry| *entry = entry.wrapping_sub(shift as u32));
        self.indexed = self.indexed.saturating_sub(shift);
    }

    /// Hands out the next match of the last search, if it starts before `position`.
    pub fn next_before(&mut self, position: usize) -> Option<LongMatch> {
        let long = self.matches.get(self.taken).filter(|long| long.position < position)?;
        self.taken += 1;
        Some(*long)
    }

    /// What the last search found, in order and with no overlap.
    pub fn matches(&self) -> &[LongMatch] {
        &self.matches
    }

    /// Finds the long matches of the block `data[start..]`.
    pub fn search(&mut self, data: &[u8], start: usize) {
        self.matches.clear();
        self.taken = 0;
        if data.len() - start >= MIN_BLOCK_LEN {
            self.search_any_length(data, start);
        }
    }

    /// As [`search`](Self::search), also for a short block. It must be longer than a stride and a key.
    pub fn search_any_length(&mut self, data: &[u8], start: usize) {
        self.matches.clear();
        self.taken = 0;
        let table_len = 2 * data.len().min(self.window).next_power_of_two() / self.stride;
        if self.indexed == 0 || self.table.len() < table_len {
            self.table.refill(table_len, 0);
            self.indexed = 0;
        }
        self.indexed = self.indexed.max(start.saturating_sub(self.window) & !(self.stride - 1));
        let end = data.len() - KEY_LEN;
        self.scan(data, start..end, start);
        // A repeat that the end of the block cuts short has had too few look-ups.
        // Each round meets one entry, which may have been overwritten.
        for round in (1..=END_ROUNDS).rev() {
            let anchor = self.matches.last().map_or(start, |last| last.end());
            let from = end.saturating_sub(round * self.stride);
            self.scan(data, anchor.max(from)..end.min(from + self.stride), anchor);
        }
    }

    /// Looks up `positions` with a step that starts at 1, and grows after each round of remainders.
    /// No match starts before `anchor`.
    fn scan(&mut self, data: &[u8], positions: Range<usize>, mut anchor: usize) {
        let (mut position, mut step, mut left) = (positions.start, 1, self.stride);
        while position < positions.end {
            while self.indexed < position {
                let (slot, tag) = self.slot_and_tag(data, self.indexed);
                *self.table.at(slot) = (self.indexed | tag) as u32;
                self.indexed += self.stride;
            }
            if let Some(long) = self.look_up(data, position, anchor) {
                self.matches.push(long);
                (position, anchor) = (long.end(), long.end());
                if long.found.length >= EDITED_COPY_LENGTH {
                    (step, left) = (1, self.stride);
                }
                continue;
            }
            (position, left) = (position + step, left - 1);
            if left == 0 {
                (step, left) = ((4 * step + 3).min(self.stride - 1), self.stride);
            }
        }
    }

    #[inline(always)]
    fn look_up(&self, data: &[u8], position: usize, anchor: usize) -> Option<LongMatch> {
        let (slot, tag) = self.slot_and_tag(data, position);
        let earlier = *self.table.get(slot) as usize ^ tag;
        let distance = position.wrapping_sub(earlier);
        if earlier & (self.stride - 1) != 0
            || distance.wrapping_sub(1) >= position.min(self.window - 1)
        {
            return None;
        }
        let after = common_length::<32>(data, position, distance, usize::MAX);
        (after >= KEY_LEN).then_some(())?;
        // Runs give a short match at every look-up. One comparison rules it out, with no slow extension.
        let lacking = MIN_LENGTH.saturating_sub(after);
        (lacking <= (position - anchor).min(earlier)
            && data[position - lacking..position] == data[earlier - lacking..earlier])
            .then_some(())?;
        let before = length_before(data, position, distance, position - anchor);
        let found = Match { distance, length: before + after };
        Some(LongMatch { position: position - before, found })
    }

    #[inline(always)]
    fn slot_and_tag(&self, data: &[u8], position: usize) -> (usize, usize) {
        let words = data[position..position + KEY_LEN].as_chunks().0.iter();
        let hash = words.fold(0u64, |hash, &word| {
            (hash.rotate_left(29) ^ u64::from_le_bytes(word)).wrapping_mul(super::MULTIPLIER)
        });
        let slot = hash >> (64 - self.table.len().ilog2());
        (slot as usize, (hash >> 32) as usize & (self.stride - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeat_is_found_whole_at_any_alignment_and_only_within_the_window() {
        let mut rng = fastrand::Rng::with_seed(1);
        let noise: Vec<u8> = (0..100_000).map(|_| rng.u8(..)).collect();
        for gap in 0..70 {
            let data = [&noise[..60_000 + gap], &noise[500..20_500], &noise[70_000..]].concat();
            let search = |window: usize| {
                let mut finder = LongRange::new(window, 64);
                finder.search(&data, 0);
                finder.matches().to_vec()
            };
            let [long] = search(1 << 16)[..] else { panic!("after a gap of {gap}") };
            assert!(long.position <= 60_000 + gap && long.end() >= 80_000 + gap);
            assert_eq!(long.found.distance, 59_500 + gap);
            assert_eq!(search(1 << 15), []);
        }
    }
}
