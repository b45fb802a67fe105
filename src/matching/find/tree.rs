//! A binary tree match finder, as in LZMA and zstd: for each hash, the positions of the window, sorted
//! by the bytes that follow them.
//!
//! The newest position is the root. Inserting the next one walks down to where its bytes belong,
//! and hangs what it passes to its left or right. That walk meets the strings that are most like
//! the new one, the nearest first, and so yields the nearest match of every length.

use super::super::compare::{common_length, word_at};
use super::ring::Ring;
use super::{Hasher, Search};
use crate::copy::Match;
use crate::cpu::prefetch;
use core::hint::select_unpredictable as select;
use core::ops::Range;

/// The trees hash four bytes. Matches of three come from a plain hash table with this many bits.
const HASH3_BITS: u32 = 16;
/// A match of this many bytes may be taken with no search within it. It is DEFLATE's longest.
pub(crate) const NICE_LENGTH: usize = 258;
/// The last bytes of a skipped match that are still inserted, for the matches that run on after it.
const DENSE_TAIL: usize = 16;
/// Once the nodes of more than this many bytes are in use, a walk misses the cache.
const CACHED_LEN: usize = 64 << 10;

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    search: Search,
    hasher: Hasher,
    hasher3: Hasher,
    /// A node's number is its position plus this, which keeps the empty node 0 outside the window.
    origin: u32,
    roots: Ring<u32>,
    latest3: Ring<u32>,
    /// For each node, the subtrees of lesser and of greater strings.
    children: Ring<[u32; 2]>,
    is_wide: bool,
}

impl Tree {
    pub fn new(search: Search) -> Self {
        Self {
            search: Search { hash_len: 4, ..search },
            hasher: Hasher::default(),
            hasher3: Hasher::default(),
            origin: 0,
            roots: Ring::new(0),
            latest3: Ring::new(0),
            children: Ring::new([0; 2]),
            is_wide: false,
        }
    }

    /// Whether the tables suit `len` bytes, so that [`clear`](Self::clear) would not enlarge them.
    pub fn suits(&self, len: usize) -> bool {
        Hasher::new(&self.search, len).table_len() <= self.roots.len()
    }

    /// Empties the tree, and sizes its tables for the positions of `range`.
    pub fn clear(&mut self, range: Range<usize>) {
        self.hasher = Hasher::new(&self.search, range.len());
        self.hasher3 = Hasher::with(3, HASH3_BITS.min(self.hasher.table_len().ilog2()));
        self.roots.refill(self.hasher.table_len(), 0);
        self.latest3.refill(self.hasher3.table_len(), 0);
        self.origin = self.search.window.wrapping_sub(range.start) as u32;
        self.reserve(range.len());
    }

    /// Makes room for the nodes of `len` bytes in all.
    pub fn reserve(&mut self, len: usize) {
        let len = len.min(self.search.window);
        self.is_wide = len > CACHED_LEN;
        // The ring grows only while it has not wrapped, so its entries stay where they are.
        if self.children.len() < len {
            self.children.resize(len.next_power_of_two(), [0; 2]);
        }
    }

    /// The data has lost its first `shift` bytes.
    pub fn slide(&mut self, shift: usize) {
        self.reserve(self.search.window);
        self.origin = self.origin.wrapping_add(shift as u32);
    }

    /// Inserts the positions of `range` with no search, but skips most of any nice match or run, whose
    /// strings the tree already has.
    #[inline(never)]
    pub fn insert_range(&mut self, data: &[u8], range: Range<usize>) {
        let (mut position, max_length) = (range.start, self.search.max_length.min(NICE_LENGTH));
        while position < range.end {
            let mut distance = 0;
            let length = self.insert(data, position, max_length, |found| distance = found.distance);
            let skipped =
                if length == NICE_LENGTH { length } else { length.saturating_sub(distance) };
            position += skipped.saturating_sub(DENSE_TAIL).max(1);
        }
    }

    /// Inserts `position`, and calls `visit` with ever longer matches there, of up to `max_length`
    /// bytes. Returns the last length, or 2 if there is no match. Positions must rise from call to call.
    #[inline(always)]
    pub fn insert(
        &mut self,
        data: &[u8],
        position: usize,
        max_length: usize,
        mut visit: impl FnMut(Match),
    ) -> usize {
        let (word, new) = (word_at(data, position), self.origin.wrapping_add(position as u32));
        let mut walk = self.start_walk(data, position, max_length, 2);
        walk.try_hash3(
            core::mem::replace(self.latest3.at(self.hasher3.hash(word)), new),
            &mut visit,
        );
        if self.is_wide {
            self.prefetch_ahead(data, position);
        }
        let mut node = core::mem::replace(self.roots.at(self.hasher.hash(word)), new);
        // For either side, the place that awaits a subtree: twice a node, plus the branch.
        let (mut hooks, mut subtrees) = ([2 * u64::from(new), 2 * u64::from(new) + 1], [0, 0]);
        for _ in 0..self.search.depth {
            let Some(distance) = walk.distance_to(node) else { break };
            let children = *self.children.get(node as usize);
            if self.is_wide {
                children.into_iter().for_each(|child| self.prefetch(data, child));
            }
            let Some(side) = walk.compare(distance, &mut visit) else {
                // The new node takes the place of its equal.
                subtrees = children;
                break;
            };
            // The side is unpredictable, so nothing may branch on it.
            let (hook, below) = (select(side == 0, hooks[0], hooks[1]), 2 * u64::from(node));
            self.children.at((hook / 2) as usize)[hook as usize % 2] = node;
            hooks = [select(side == 0, below + 1, hooks[0]), select(side == 0, hooks[1], below)];
            node = select(side == 0, children[1], children[0]);
        }
        for (hook, subtree) in hooks.into_iter().zip(subtrees) {
            self.children.at((hook / 2) as usize)[hook as usize % 2] = subtree;
        }
        walk.longest
    }

    /// As [`insert`](Self::insert), for matches of more than `longest` bytes, but the tree stays as it is.
    #[inline(always)]
    pub fn search(
        &self,
        data: &[u8],
        position: usize,
        longest: usize,
        mut visit: impl FnMut(Match),
    ) -> usize {
        let word = word_at(data, position);
        let mut walk =
            self.start_walk(data, position, NICE_LENGTH.min(self.search.max_length), longest);
        walk.try_hash3(*self.latest3.get(self.hasher3.hash(word)), &mut visit);
        let mut node = *self.roots.get(self.hasher.hash(word));
        for _ in 0..self.search.depth {
            let Some(distance) = walk.distance_to(node) else { break };
            let children = *self.children.get(node as usize);
            let Some(side) = walk.compare(distance, &mut visit) else { break };
            node = children[1 - side];
        }
        walk.longest
    }

    #[inline(always)]
    fn start_walk<'a>(
        &self,
        data: &'a [u8],
        position: usize,
        max_length: usize,
        longest: usize,
    ) -> Walk<'a> {
        Walk {
            data,
            position,
            node: self.origin.wrapping_add(position as u32),
            max_distance: position.min(self.search.window - 1),
            limit: max_length.min(data.len() - position),
            longest,
            shared: [0, 0],
        }
    }

    /// Each step of a walk misses the cache, so the first steps of the next walks are started now.
    #[inline(always)]
    fn prefetch_ahead(&self, data: &[u8], position: usize) {
        let hash = |ahead: usize| self.hasher.hash(word_at(data, position + ahead));
        self.roots.prefetch(hash(4));
        self.prefetch(data, *self.roots.get(hash(2)));
        for &child in self.children.get(*self.roots.get(hash(1)) as usize) {
            self.prefetch(data, child);
        }
    }

    #[inline(always)]
    fn prefetch(&self, data: &[u8], node: u32) {
        self.children.prefetch(node as usize);
        prefetch(data, node.wrapping_sub(self.origin) as usize);
    }
}

/// A descent in search of the string at `position`, whose number is `node`.
struct Walk<'a> {
    data: &'a [u8],
    position: usize,
    node: u32,
    max_distance: usize,
    limit: usize,
    longest: usize,
    /// How many bytes the string shares with the last lesser one that it passed, and the last greater.
    shared: [usize; 2],
}

impl Walk<'_> {
    #[inline(always)]
    fn distance_to(&self, node: u32) -> Option<usize> {
        let distance = self.node.wrapping_sub(node) as usize;
        (distance.wrapping_sub(1) < self.max_distance).then_some(distance)
    }

    #[inline(always)]
    fn try_hash3(&mut self, node: u32, visit: &mut impl FnMut(Match)) {
        if let Some(distance) = self.distance_to(node) {
            let limit = self.limit.min(NICE_LENGTH);
            let length = common_length::<16>(self.data, self.position, distance, limit);
            if length > self.longest {
                visit(Match { distance, length });
                self.longest = length;
            }
        }
    }

    /// Visits the match at `distance` if it is the longest yet. Returns 0 if the string there is the
    /// lesser, 1 if it is the greater, and `None` if the two are equal up to the limit.
    #[inline(always)]
    fn compare(&mut self, distance: usize, visit: &mut impl FnMut(Match)) -> Option<usize> {
        let (data, known) = (self.data, self.shared[0].min(self.shared[1]));
        let (length, is_greater) = order(data, self.position + known, distance, self.limit - known);
        let length = known + length;
        // Strings that were sorted by their first bytes alone may be out of order, so `known` is no proof.
        if length > self.longest
            && (known == 0 || common_length::<32>(data, self.position, distance, known) == known)
        {
            visit(Match { distance, length });
            self.longest = length;
        }
        self.shared[usize::from(is_greater)] = length;
        (length < self.limit).then_some(is_greater.into())
    }
}

/// The length of the match at `position` and `distance`, and whether the earlier string is the greater.
#[inline(always)]
fn order(data: &[u8], position: usize, distance: usize, limit: usize) -> (usize, bool) {
    // The next step of the walk waits for this, and words give it sooner than vectors.
    let (earlier, here) = (word_at(data, position - distance), word_at(data, position));
    if earlier != here {
        return (
            limit.min((earlier ^ here).trailing_zeros() as usize / 8),
            earlier.swap_bytes() > here.swap_bytes(),
        );
    }
    let length = common_length::<32>(data, position, distance, limit);
    (length, length < limit && data[position - distance + length] > data[position + length])
}
