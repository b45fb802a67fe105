//! From symbol counts to code lengths that respect a limit.
//!
//! [`package_merge`] is optimal, and serves [`Codebook`](super::Codebook). [`quick_lengths`] is
//! within a fraction of a percent of it in a tenth of the time, and serves codecs that build a code
//! for every block.

use alloc::vec;
use alloc::vec::Vec;

/// The optimal lengths of at most `limit` bits, by Larmore and Hirschberg's package-merge, in
/// O(k · limit) after sorting. `limit` bits must be enough for the symbols that occur.
pub(super) fn package_merge(counts: &[u64], limit: u8) -> Vec<u8> {
    let mut lengths = vec![0; counts.len()];
    let mut symbols: Vec<usize> = (0..counts.len()).filter(|&symbol| counts[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);
    if symbols.len() < 2 {
        symbols.iter().for_each(|&symbol| lengths[symbol] = 1);
        return lengths;
    }
    // Each level, from the deepest up, lists by weight the leaves and the pairs of the level below.
    let mut levels: Vec<Vec<bool>> = Vec::new();
    let mut weights: Vec<u128> = Vec::new();
    for _ in 0..limit {
        let mut leaves = symbols.iter().map(|&symbol| u128::from(counts[symbol])).peekable();
        let mut level: Vec<(u128, bool)> = Vec::with_capacity(2 * symbols.len());
        for pair in weights.chunks_exact(2) {
            let package = pair[0] + pair[1];
            while let Some(leaf) = leaves.next_if(|&leaf| leaf <= package) {
                level.push((leaf, true));
            }
            level.push((package, false));
        }
        level.extend(leaves.map(|leaf| (leaf, true)));
        let is_leaf;
        (weights, is_leaf) = level.into_iter().unzip();
        levels.push(is_leaf);
    }
    // A symbol's length is the number of levels at which it is among the items chosen.
    let mut chosen = 2 * symbols.len() - 2;
    for is_leaf in levels.iter().rev() {
        let leaves = is_leaf[..chosen].iter().filter(|&&leaf| leaf).count();
        symbols[..leaves].iter().for_each(|&symbol| lengths[symbol] += 1);
        chosen = 2 * (chosen - leaves);
    }
    lengths
}

/// The largest alphabet of [`quick_lengths`]: DEFLATE's.
const QUICK_ALPHABET: usize = 288;
const SYMBOL_BITS: u32 = 9;

/// Sets `lengths` to a complete code of at most `limit` bits, which is at most 15.
///
/// At least two symbols must occur, and the counts must sum to less than 2²³.
pub(crate) fn quick_lengths(counts: &[u32], limit: u8, lengths: &mut [u8]) {
    // A symbol rarer than the longest code's share gets that code anyway. Raising its count says so
    // to Huffman's algorithm, which then finds the cheapest place to make room.
    let floor = counts.iter().sum::<u32>() >> limit;
    let mut keys = [0u32; QUICK_ALPHABET + 1];
    let mut used = 0;
    for (symbol, &count) in counts.iter().enumerate() {
        keys[used] = count << SYMBOL_BITS | symbol as u32;
        used += usize::from(count > 0);
    }
    let keys = &mut keys[..used];
    keys.sort_unstable();

    let per_length =
        leaves_per_depth(keys.iter().map(|key| (key >> SYMBOL_BITS).max(floor)), limit);
    lengths.fill(0);
    let mut rarest_first = keys.iter();
    for length in (1..=limit).rev() {
        for key in rarest_first.by_ref().take(per_length[usize::from(length)].into()) {
            lengths[(key & ((1 << SYMBOL_BITS) - 1)) as usize] = length;
        }
    }
}

/// Huffman's algorithm on ascending `weights`, with two queues in place of a heap. Returns how many
/// leaves lie at each depth, once those below `limit` are moved up.
fn leaves_per_depth(weights: impl ExactSizeIterator<Item = u32>, limit: u8) -> [u16; 16] {
    // A power of two, so that masking stands in for bounds checks. `u32::MAX` ends each queue.
    const SLOTS: usize = QUICK_ALPHABET.next_power_of_two();
    let inner_count = weights.len() - 1;
    let mut leaves = [u32::MAX; SLOTS];
    leaves.iter_mut().zip(weights).for_each(|(slot, weight)| *slot = weight);
    let mut inner = [u32::MAX; SLOTS];
    let mut parent = [0u16; SLOTS];
    let (mut next_leaf, mut next_inner) = (0, 0);
    for node in 0..inner_count {
        let mut sum = 0;
        for _child in 0..2 {
            let (leaf, subtree) = (leaves[next_leaf % SLOTS], inner[next_inner % SLOTS]);
            // Written even if the leaf is taken: the node that does take the subtree writes last.
            parent[next_inner % SLOTS] = node as u16;
            sum += leaf.min(subtree);
            next_leaf += usize::from(leaf <= subtree);
            next_inner += usize::from(leaf > subtree);
        }
        inner[node % SLOTS] = sum;
    }

    // From the root down, each inner node turns a leaf at its depth into two below it. Where that
    // would pass the limit, it splits the deepest leaf that can still be split.
    let mut per_depth = [0u16; 16];
    per_depth[1] = 2;
    let mut depths = [0u8; SLOTS];
    for node in (0..inner_count - 1).rev() {
        depths[node] = depths[usize::from(parent[node]) % SLOTS] + 1;
        let mut depth = usize::from(depths[node].min(limit - 1));
        while per_depth[depth] == 0 {
            depth -= 1;
        }
        per_depth[depth] -= 1;
        per_depth[depth + 1] += 2;
    }
    per_depth
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(counts: &[u32], lengths: &[u8]) -> u64 {
        counts
            .iter()
            .zip(lengths)
            .map(|(&count, &length)| u64::from(count) * u64::from(length))
            .sum()
    }

    #[test]
    fn quick_lengths_are_complete_limited_and_close_to_optimal() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut quick_total, mut best_total) = (0, 0);
        for round in 0..600 {
            let (size, limit) = [(256, 11), (288, 15), (19, 7)][round % 3];
            let skew = rng.u32(1..14);
            let mut counts: Vec<u32> =
                (0..size).map(|_| rng.u32(..1 << 14) >> rng.u32(..=skew)).collect();
            counts[..2].fill(1);
            let mut lengths = vec![0; size];
            quick_lengths(&counts, limit, &mut lengths);

            assert!(
                counts.iter().zip(&lengths).all(|(&count, &length)| (count > 0) == (length > 0))
            );
            let kraft: u32 = lengths
                .iter()
                .filter(|&&length| length > 0)
                .map(|length| 1 << (limit - length))
                .sum();
            assert_eq!(kraft, 1 << limit);
            let wide: Vec<u64> = counts.iter().map(|&count| count.into()).collect();
            let (quick, best) =
                (cost(&counts, &lengths), cost(&counts, &package_merge(&wide, limit)));
            assert!(best <= quick && quick <= best + best / 100, "{quick} against {best}");
            quick_total += quick;
            best_total += best;
        }
        assert!(quick_total <= best_total + best_total / 2000);
    }

    #[test]
    fn fibonacci_counts_are_limited() {
        let mut counts = vec![1u32, 1];
        (2..30).for_each(|index| counts.push(counts[index - 1] + counts[index - 2]));
        let mut lengths = vec![0; counts.len()];
        quick_lengths(&counts, 11, &mut lengths);
        assert_eq!(lengths.iter().map(|length| 1u32 << (11 - length)).sum::<u32>(), 1 << 11);
    }
}
