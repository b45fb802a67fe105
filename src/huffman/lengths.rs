//! Computes optimal code lengths from symbol counts, under a limit on the length.
//!
//! Huffman's algorithm gives the answer if its tree is within the limit. Otherwise Larmore and
//! Hirschberg's package-merge does, in O(k · limit) time for k symbols. Both work on the sorted counts,
//! and return only the number of codes of each length. The rarest symbols then get the longest codes.

use super::canonical::MAX_LEN;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Add;

/// How many codes there are of each length.
type PerLength = [u32; MAX_LEN + 1];

/// A count, wide enough for a symbol number below it and for 32 times the sum of all counts.
pub(crate) trait Weight: Copy + Ord + Default + Add<Output = Self> {
    const MAX: Self;
    /// Sorts as the count does, and then by symbol.
    fn with_symbol(self, symbol: usize) -> Self;
    fn split(self) -> (Self, usize);
    fn halved(self, times: u8) -> Self;
}

macro_rules! weight {
    ($($type:ty: $symbol_bits:expr),+) => {$(
        impl Weight for $type {
            const MAX: Self = Self::MAX;
            fn with_symbol(self, symbol: usize) -> Self {
                self << $symbol_bits | symbol as Self
            }
            fn split(self) -> (Self, usize) {
                (self >> $symbol_bits, self as usize % (1 << $symbol_bits))
            }
            fn halved(self, times: u8) -> Self {
                self >> times
            }
        }
    )+};
}
// Blocks have up to 512 symbols and counts that sum to less than 2²³. Codebooks have no such bounds.
weight!(u32: 9, u128: 16);

/// Finds code lengths, and keeps its working memory for the next time.
#[derive(Debug, Default)]
pub(crate) struct LengthFinder<W> {
    keys: Vec<W>,
    leaves: Vec<W>,
    nodes: Vec<W>,
    packages: Vec<W>,
    links: Vec<u32>,
}

impl<W: Weight> LengthFinder<W> {
    /// Sets `lengths` to the best code for `counts` of at most `limit` bits, which must be enough
    /// for the symbols that occur. A lone symbol gets one bit.
    pub fn find(&mut self, counts: &[W], limit: u8, lengths: &mut [u8]) {
        self.sort(counts);
        let per_length = self.count_lengths(limit);
        self.hand_out(&per_length, limit, lengths);
    }

    /// Sets the keys and the leaves to the symbols that occur, the rarest first.
    fn sort(&mut self, counts: &[W]) {
        self.keys.resize(counts.len(), W::default());
        let mut used = 0;
        for (start, group) in (0..).step_by(16).zip(counts.chunks(16)) {
            if group.iter().fold(W::default(), |most, &count| most.max(count)) != W::default() {
                for (symbol, &count) in (start..).zip(group) {
                    self.keys[used] = count.with_symbol(symbol);
                    used += usize::from(count != W::default());
                }
            }
        }
        self.keys.truncate(used);
        self.keys.sort_unstable();
        self.leaves.clear();
        self.leaves.extend(self.keys.iter().map(|key| key.split().0));
    }

    fn hand_out(&self, per_length: &PerLength, limit: u8, lengths: &mut [u8]) {
        lengths.fill(0);
        let mut rarest_first = self.keys.iter();
        for length in (1..=limit).rev() {
            for key in rarest_first.by_ref().take(per_length[usize::from(length)] as usize) {
                lengths[key.split().1] = length;
            }
        }
    }

    fn count_lengths(&mut self, limit: u8) -> PerLength {
        if self.leaves.len() < 2 {
            return core::array::from_fn(|length| u32::from(length == 1));
        }
        // With a symbol this rare, Huffman's tree is so likely too deep that it is not worth trying.
        let total = self.leaves.iter().fold(W::default(), |sum, &leaf| sum + leaf);
        let promising = self.leaves[0] >= total.halved(limit);
        promising
            .then(|| self.huffman(limit))
            .flatten()
            .unwrap_or_else(|| self.package_merge(limit))
    }

    /// Huffman's algorithm, with two sorted queues in place of a heap. `None` if it passes `limit`.
    fn huffman(&mut self, limit: u8) -> Option<PerLength> {
        let inner_count = self.leaves.len() - 1;
        self.nodes.clear();
        self.nodes.resize(inner_count, W::MAX);
        self.links.resize(inner_count, 0);
        let (leaves, inner, parents) = (&self.leaves[..], &mut self.nodes[..], &mut self.links[..]);
        let (mut next_leaf, mut next_inner) = (0, 0);
        for node in 0..inner_count {
            let mut sum = W::default();
            for _child in 0..2 {
                let (leaf, subtree) =
                    (leaves.get(next_leaf).copied().unwrap_or(W::MAX), inner[next_inner]);
                // Written even if the leaf is taken: the node that does take the subtree writes last.
                parents[next_inner] = node as u32;
                sum = sum + leaf.min(subtree);
                next_leaf += usize::from(leaf <= subtree);
                next_inner += usize::from(leaf > subtree);
            }
            inner[node] = sum;
        }

        // From the root down, each inner node turns a leaf at its depth into two below it.
        let depths = parents;
        depths[inner_count - 1] = 0;
        let mut per_length: PerLength =
            core::array::from_fn(|length| if length == 1 { 2 } else { 0 });
        for node in (0..inner_count - 1).rev() {
            let depth = depths[depths[node] as usize] + 1;
            if depth >= limit.into() {
                return None;
            }
            depths[node] = depth;
            per_length[depth as usize] -= 1;
            per_length[depth as usize + 1] += 2;
        }
        Some(per_length)
    }

    /// Each level, from the deepest up, lists by weight the leaves and the pairs of the level below.
    /// The lightest 2k − 2 items of the top level are chosen, with all that they contain, and a
    /// symbol's length is the number of levels at which it is chosen.
    ///
    /// Fewer than 2ⁿ items of level n are *not* chosen, so only that heavy end is worked out.
    fn package_merge(&mut self, limit: u8) -> PerLength {
        let (count, limit) = (self.leaves.len(), usize::from(limit));
        // Heaviest first; a weight of zero ends each list.
        self.leaves.reverse();
        self.nodes.clone_from(&self.leaves);
        self.leaves.push(W::default());
        self.links.clear();
        // For each level: its full length, and where `links` has, for each position in it, the number
        // of leaves before that.
        let mut levels = [(count, 0); MAX_LEN + 1];
        for level in (1..limit).rev() {
            let below = levels[level + 1].0;
            levels[level] = (count + below / 2, self.links.len());
            self.packages.clear();
            self.packages
                .extend(self.nodes[below % 2..].chunks_exact(2).map(|pair| pair[0] + pair[1]));
            self.packages.push(W::default());
            let len = levels[level].0.min((1 << level.min(20)) - 1);
            self.nodes.resize(len, W::default());
            self.links.resize(levels[level].1 + len + 1, 0);
            merge(
                &self.leaves,
                &self.packages,
                &mut self.nodes,
                &mut self.links[levels[level].1 + 1..],
            );
        }

        let mut per_length = [0; MAX_LEN + 1];
        let mut unchosen = levels[1].0 - (2 * count - 2);
        // The leaves that are not chosen at a level are those whose codes are shorter than it.
        let mut shorter = 0;
        for level in 1..=limit {
            let leaves = if level == limit {
                unchosen
            } else {
                self.links[levels[level].1 + unchosen] as usize
            };
            per_length[level - 1] = (leaves - shorter) as u32;
            shorter = leaves;
            unchosen =
                2 * (unchosen - leaves) + levels.get(level + 1).map_or(0, |below| below.0 % 2);
        }
        per_length[limit] = (count - shorter) as u32;
        per_length
    }
}

/// Coding this many symbols takes several times as long as package-merge.
const MIN_EXACT_TOTAL: u32 = 40_000;

impl LengthFinder<u32> {
    /// As [`find`](Self::find), but if package-merge would take longer than coding the symbols
    /// does, the code may be a little longer than the best.
    ///
    /// The rarest then count as common enough for the longest length. That seldom leaves Huffman's tree
    /// too deep, and costs about a thousandth.
    pub fn find_quickly(&mut self, counts: &[u32], limit: u8, lengths: &mut [u8]) {
        self.sort(counts);
        let total: u32 = self.leaves.iter().sum();
        if total < MIN_EXACT_TOTAL {
            let least = (total >> limit) + u32::from(total >> (limit - 1) > 0);
            self.leaves.iter_mut().take_while(|leaf| **leaf < least).for_each(|leaf| *leaf = least);
            if self.leaves.len() > 1
                && let Some(per_length) = self.huffman(limit)
            {
                return self.hand_out(&per_length, limit, lengths);
            }
        }
        let per_length = self.count_lengths(limit);
        self.hand_out(&per_length, limit, lengths);
    }
}

/// Merges two falling lists into `merged`, and notes after each item how many leaves were taken.
///
/// Each step waits for the one before, so the two halves of `merged` are filled side by side.
fn merge<W: Weight>(leaves: &[W], packages: &[W], merged: &mut [W], leaves_taken: &mut [u32]) {
    let (len, half) = (merged.len(), merged.len() / 2);
    // How many leaves the first half has. Both lists end in a zero that is not theirs.
    let (mut middle, mut most) =
        (half.saturating_sub(packages.len() - 1), half.min(leaves.len() - 1));
    while middle < most {
        let probe = middle.midpoint(most);
        let is_inside = leaves[probe] > packages[half - 1 - probe];
        (middle, most) = select_unpredictable(is_inside, (probe + 1, most), (middle, probe));
    }
    let mut step = |index: usize, next_leaf: &mut usize| {
        let (leaf, package) = (leaves[*next_leaf], packages[index - *next_leaf]);
        *next_leaf += usize::from(leaf > package);
        (merged[index], leaves_taken[index]) = (leaf.max(package), *next_leaf as u32);
    };
    let mut first = 0;
    for index in 0..half {
        step(index, &mut first);
        step(half + index, &mut middle);
    }
    (2 * half..len).for_each(|index| step(index, &mut middle));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_algorithms_cost_the_same_where_both_apply() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut finder = LengthFinder::<u32>::default();
        for _ in 0..500 {
            let skew = rng.u32(1..12);
            let mut weights: Vec<u32> = (0..rng.usize(2..288))
                .map(|_| 1 + (rng.u32(..1 << 12) >> rng.u32(..=skew)))
                .collect();
            weights.sort_unstable();
            let cost = |per_length: PerLength| -> u32 {
                let lengths = (0..=MAX_LEN).rev().flat_map(|length| {
                    core::iter::repeat_n(length as u32, per_length[length] as usize)
                });
                weights.iter().zip(lengths).map(|(weight, length)| weight * length).sum()
            };
            finder.leaves.clone_from(&weights);
            let by_huffman = finder.huffman(30).unwrap();
            let depth = by_huffman.iter().rposition(|&count| count > 0).unwrap() as u8;
            assert_eq!(cost(finder.package_merge(depth + rng.u8(..3))), cost(by_huffman));
        }
    }
}
