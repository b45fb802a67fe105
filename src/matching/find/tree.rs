//! Binary trees: for each hash, the positions of the window, sorted by the bytes that follow them.
//!
//! The newest position is the root. Inserting the next one walks down to where its bytes belong,
//! and hangs what it passes to its left or right. That walk meets the strings that are most like
//! the new one, the nearest first, and so yields the nearest match of every length.

use super::super::compare::{common_length, word_at};
use super::ring::Ring;
use super::{HashTable, Hasher, Index, Match, Search};
use crate::cpu::prefetch;

/// The trees hash four bytes. Shorter matches come from a table of so many bits.
const TRIPLE_BITS: u32 = 16;

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    search: Search,
    /// The default until the tables are filled.
    hasher: Hasher,
    /// Nodes are named by their position plus this, which keeps 0 outside the window.
    origin: u32,
    roots: Ring<u32>,
    /// For each node, the subtrees of lesser and of greater strings.
    children: Ring<[u32; 2]>,
    triples: HashTable,
    indexed: usize,
}

impl Tree {
    pub fn new(search: Search) -> Self {
        Self {
            search,
            hasher: Hasher::default(),
            origin: 0,
            roots: Ring::new(0),
            children: Ring::new([0; 2]),
            triples: HashTable::new(),
            indexed: 0,
        }
    }

    /// Indexes the next position, which is `position`, and calls `visit` with ever longer matches there.
    #[inline(always)]
    pub fn insert(&mut self, data: &[u8], position: usize, mut visit: impl FnMut(Match)) {
        let reach = position.min(self.search.window - 1);
        let limit = self.search.max_length.min(data.len() - position);
        let mut longest = 2;
        let distance = self.triples.view().insert(word_at(data, position), position);
        if distance.wrapping_sub(1) < reach {
            let length = common_length::<16>(data, position, distance, limit);
            if length > longest {
                visit(Match { distance, length });
                longest = length;
            }
        }

        let is_wide = self.search.window > 64 << 10;
        if is_wide {
            self.fetch_ahead(data, position);
        }
        let new = self.origin.wrapping_add(position as u32);
        let mut node =
            core::mem::replace(self.roots.at(self.hasher.hash(word_at(data, position))), new);
        // For either side, the node and the branch that await a subtree, and what all there have in
        // common.
        let (mut hooks, mut shared) = ([(new, 0), (new, 1)], [0, 0]);
        let mut subtrees = [0, 0];
        for _ in 0..self.search.depth {
            let distance = new.wrapping_sub(node) as usize;
            if distance.wrapping_sub(1) >= reach {
                break;
            }
            let children = *self.children.get(node as usize);
            if is_wide {
                for child in children {
                    self.children.prefetch(child as usize);
                    prefetch(data, child.wrapping_sub(self.origin) as usize);
                }
            }
            let known = shared[0].min(shared[1]);
            let (length, is_greater) = order(data, position + known, distance, limit - known);
            let length = known + length;
            // Strings that ended with the data may be out of order, so `known` is no proof.
            if length > longest
                && (known == 0 || common_length::<32>(data, position, distance, known) == known)
            {
                visit(Match { distance, length });
                longest = length;
            }
            if length == limit {
                subtrees = children;
                break;
            }
            let side = usize::from(is_greater);
            self.children.at(hooks[side].0 as usize)[hooks[side].1 % 2] = node;
            (hooks[side], shared[side]) = ((node, 1 - side), length);
            node = children[1 - side];
        }
        for ((parent, branch), subtree) in hooks.into_iter().zip(subtrees) {
            self.children.at(parent as usize)[branch % 2] = subtree;
        }
        self.indexed = position + 1;
    }

    /// Each step of a walk misses the cache, so the first of later walks are set going now.
    #[inline(always)]
    fn fetch_ahead(&self, data: &[u8], position: usize) {
        self.roots.prefetch(self.hasher.hash(word_at(data, position + 4)));
        let root = *self.roots.get(self.hasher.hash(word_at(data, position + 2)));
        self.children.prefetch(root as usize);
        prefetch(data, root.wrapping_sub(self.origin) as usize);
        for &child in self
            .children
            .get(*self.roots.get(self.hasher.hash(word_at(data, position + 1))) as usize)
        {
            self.children.prefetch(child as usize);
            prefetch(data, child.wrapping_sub(self.origin) as usize);
        }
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

impl Index for Tree {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let (hasher, window) = (Hasher::new(&self.search, data.len()), self.search.window);
        if self.hasher != hasher {
            self.roots.refill(hasher.table_len(), 0);
            (self.hasher, self.origin, self.indexed) = (hasher, window as u32, 0);
        }
        // The ring grows only while it has not wrapped, so its entries stay where they are.
        let ring_len = data.len().min(window).next_power_of_two();
        if self.children.items().len() < ring_len {
            self.children.resize(ring_len, [0; 2]);
        }
        let first = self.indexed.max(start.saturating_sub(window));
        self.triples.prepare(3, TRIPLE_BITS.min(64 - hasher.shift));
        (first..start).for_each(|position| self.insert(data, position, |_| {}));
    }

    fn slide(&mut self, shift: usize) {
        (self.origin, self.indexed) =
            (self.origin.wrapping_add(shift as u32), self.indexed - shift);
        self.triples.slide(shift);
    }

    fn reset(&mut self) {
        self.hasher = Hasher::default();
        self.triples.reset();
    }
}
