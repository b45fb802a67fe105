//! Finds the matches at each position once, and keeps them for every pass of the near-optimal parser.
//!
//! The parser may take a match above the *nice length* at once, as zlib and zstd do. It neither searches nor
//! prices the positions inside that match, so runs and repeated lines cost little time. That loses a few
//! bits, so where such matches are rare, a *budget* lets the finder search inside them too.

use super::super::SharedIndex;
use super::super::compare::{common_length, length_before};
use super::super::find::{NICE_LENGTH, Search, Tree};
use crate::copy::Match;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

/// The most matches that are kept for a position, which bounds the memory.
const MAX_MATCHES: usize = 10;
/// How many positions in a row must have a nice match before one is taken. By then a run of pixels has
/// shown its own period, which is cheaper than the distance to an earlier run.
const STREAK: usize = 4;
/// If none is taken then, the decision is made again after this many positions.
const RETRY: usize = 64;
/// How many distances of nice matches are remembered. With 1, a flat image is 19 to 56% larger.
const RECENT: usize = 4;
/// Each ordinary position adds 1 to the budget, and each one searched in a nice match takes this much.
/// With 8, JSON and tar files are up to 0.45% larger. With 1, padded noise takes twice as long.
const SEARCH_COST: usize = 4;
/// The greatest budget, which bounds the time that text can lend to a long stretch of runs.
const MAX_BUDGET: usize = 64 << 10;
/// A match of this many bytes is taken whatever the budget. With 512, JSON is 0.3% larger, and 4096
/// gains nothing.
const ALWAYS_NICE: usize = 2048;

/// A [`Match`] in half the space: its distance and its length.
pub(super) type CachedMatch = (u32, u32);

#[derive(Clone, Debug)]
pub(crate) struct MatchCache {
    pub search: Search,
    /// The dictionary that the data starts with after each reset.
    pub dictionary: Option<Arc<SharedIndex>>,
    /// The bytes of dictionary that are left out of `tree`, because their shared tree is searched.
    attached_len: usize,
    tree: Tree,
    /// The tree has seen the positions before this one. It is `None` after a reset.
    indexed: Option<usize>,
    /// It pays for searches within nice matches: see [`SEARCH_COST`].
    budget: usize,
    /// The distances of the last nice matches, or zeros. Their sources may not be in the tree.
    recent: [usize; RECENT],
    /// The first position whose matches are kept.
    first: usize,
    /// For each position from there, how many matches it has. Those within a nice match have none.
    counts: Vec<u8>,
    matches: Vec<CachedMatch>,
    /// Each nice match that was taken, after its position.
    nice: Vec<(usize, Match)>,
}

impl MatchCache {
    pub fn new(search: Search, dictionary: Option<Arc<SharedIndex>>) -> Self {
        Self {
            search,
            attached_len: dictionary.as_ref().map_or(0, |dictionary| dictionary.len),
            dictionary,
            tree: Tree::new(search),
            indexed: None,
            budget: 0,
            recent: [0; RECENT],
            first: 0,
            counts: Vec::new(),
            matches: Vec::new(),
            nice: Vec::new(),
        }
    }

    /// Drops the matches of the positions before `position`.
    pub fn forget_before(&mut self, position: usize) {
        let positions = position.saturating_sub(self.first).min(self.counts.len());
        self.counts.drain(..positions);
        self.matches.drain(..self.matches.len() - total(&self.counts));
        self.nice.retain(|&(start, _)| start >= position);
        self.first = position;
    }

    /// Finds the matches at the positions of `range`, which follow any that are kept.
    pub fn gather(&mut self, data: &[u8], range: Range<usize>) {
        if self.first + self.counts.len() != range.start {
            self.forget_before(usize::MAX);
            self.first = range.start;
        }
        self.prepare(data, range.start);
        let mut start = range.start;
        while let Some(distances) = self.search_until_nice(data, start..range.end) {
            start = self.take_nice(data, start..range.end, distances);
        }
        self.indexed = Some(range.end);
    }

    /// Searches the positions of `range` up to a nice match that is to be taken, and returns the
    /// distances of the last few.
    fn search_until_nice(&mut self, data: &[u8], range: Range<usize>) -> Option<[usize; STREAK]> {
        let Self { search, recent, counts, budget, .. } = self;
        let attached = self.dictionary.as_ref().filter(|_| self.attached_len > 0);
        let attached = attached.map(|dictionary| dictionary.tree(data, *search));
        let (Search { max_length, tier, .. }, recent) = (*search, *recent);
        tier.run_on(
            &mut self.tree,
            &mut self.matches,
            #[inline(always)]
            move |tree, matches| {
                let (limit, mut streak, mut distances) =
                    (max_length.min(NICE_LENGTH), 0, [0; STREAK]);
                for position in range.clone() {
                    let (start, left) = (matches.len(), range.end - position);
                    let mut keep = |Match { distance, length }| {
                        matches.truncate(start + MAX_MATCHES - 1);
                        matches.push((distance as u32, length as u32));
                    };
                    // Only the search before a decision compares whole matches. The nearest nice
                    // match may be far from the longest: the Thue-Morse sequence would be 2.5
                    // times as large.
                    let decides = streak % RETRY == STREAK - 1;
                    let compared = if decides { max_length } else { limit };
                    let mut longest = tree.insert(data, position, compared, &mut keep);
                    if let Some(attached) = attached {
                        longest = attached.search(data, position, longest, &mut keep);
                    }
                    // A nice match often resumes soon after a change, from a source that was skipped.
                    if position < range.start + NICE_LENGTH {
                        for distance in recent.into_iter().take_while(|&distance| distance > 0) {
                            let length = common_length::<16>(data, position, distance, limit);
                            if length > longest {
                                keep(Match { distance, length });
                                longest = length;
                            }
                        }
                    }
                    counts.push((matches.len() - start) as u8);
                    if longest.min(left) < NICE_LENGTH {
                        (streak, *budget) = (0, MAX_BUDGET.min(*budget + 1));
                        continue;
                    }
                    let distance = matches[matches.len() - 1].0 as usize;
                    distances[streak % STREAK] = distance;
                    (streak, *budget) = (streak + 1, budget.saturating_sub(SEARCH_COST));
                    let enough = (*budget / SEARCH_COST).min(ALWAYS_NICE).min(left);
                    if decides && common_length::<32>(data, position, distance, enough) == enough {
                        return Some(distances);
                    }
                }
                None
            },
        )
    }

    /// Takes the best match within `bounds` around the end of the search, at one of these `distances`
    /// or a recent one. Drops the matches that it covers, and returns its end.
    fn take_nice(
        &mut self,
        data: &[u8],
        bounds: Range<usize>,
        distances: [usize; STREAK],
    ) -> usize {
        let (searched, max_length) = (self.first + self.counts.len(), self.search.max_length);
        let length_at = |position: usize, distance: usize, limit: usize| {
            common_length::<32>(data, position, distance, limit.min(bounds.end - position))
        };
        let extent = |distance: usize, limit: usize| {
            let before = length_before(data, searched, distance, searched - bounds.start);
            searched - before..searched + length_at(searched, distance, limit)
        };
        let candidates = distances.into_iter().chain(self.recent).filter(|&distance| distance > 0);
        // Each byte of length is worth about six bits of distance.
        let worth = |&distance: &usize| {
            let length = extent(distance, max_length).len();
            (6 * length + distance.leading_zeros() as usize, usize::MAX - distance)
        };
        let distance = candidates.clone().max_by_key(worth).unwrap_or(distances[0]);
        let Range { start, end } = extent(distance, usize::MAX);
        // A format that splits the match pays for the distance in each piece. So the search resumes at
        // the first piece that a nearer match covers.
        let has_nearer = |&piece: &usize| {
            let mut nearer = candidates.clone().filter(|&near| near < distance);
            let length = max_length.min(end - piece);
            piece >= searched && nearer.any(|near| length_at(piece, near, length) == length)
        };
        let end = (start..end).step_by(max_length).find(has_nearer).unwrap_or(end);

        self.matches.truncate(self.matches.len() - total(&self.counts[start - self.first..]));
        self.counts.truncate(start - self.first);
        self.counts.resize(end - self.first, 0);
        self.nice.push((start, Match { distance, length: end - start }));
        let age = self.recent[..RECENT - 1].iter().take_while(|&&old| old != distance).count();
        self.recent.copy_within(..age, 1);
        self.recent[0] = distance;
        // Only strings that run on past the end of the match differ from those of its source.
        self.tree.insert_range(data, searched.max(end.saturating_sub(NICE_LENGTH))..end);
        end
    }

    /// What is kept for `range`, which starts and ends where gathered ranges do: the number of matches at
    /// each position, the matches from its start on, and its nice matches.
    pub(super) fn get(&self, range: Range<usize>) -> (&[u8], &[CachedMatch], &[(usize, Match)]) {
        let (passed, counts) = self.counts.split_at(range.start - self.first);
        let skipped = if passed.is_empty() { 0 } else { self.matches.len() - total(counts) };
        let nice_before = |position| self.nice.partition_point(|&(start, _)| start < position);
        let nice = &self.nice[nice_before(range.start)..nice_before(range.end)];
        (&counts[..range.len()], &self.matches[skipped..], nice)
    }

    /// Sizes the tree for `data`, and indexes what it has not seen of the window before `start`.
    fn prepare(&mut self, data: &[u8], start: usize) {
        let own_len = data.len() - self.attached_len;
        if self.indexed.is_none() || !self.tree.suits(own_len) {
            // Once the data outgrows its dictionary, indexing that anew costs less than a second search.
            if own_len > self.attached_len {
                self.attached_len = 0;
            }
            self.tree.clear(self.attached_len..data.len());
            self.indexed = None;
        }
        self.tree.reserve(data.len() - self.attached_len);
        let first = self.indexed.replace(start).unwrap_or(self.attached_len);
        self.tree.insert_range(data, first.max(start.saturating_sub(self.search.window))..start);
    }

    /// The data has lost its first `shift` bytes.
    pub fn slide(&mut self, shift: usize) {
        if shift > 0 {
            self.forget_before(self.first.max(shift));
            self.first -= shift;
            self.nice.iter_mut().for_each(|(start, _)| *start -= shift);
            self.indexed = self.indexed.map(|indexed| indexed.saturating_sub(shift));
            self.attached_len = 0;
            self.tree.slide(shift);
        }
    }

    /// Forgets all data but the dictionary.
    pub fn reset(&mut self) {
        self.forget_before(usize::MAX);
        (self.first, self.indexed, self.budget, self.recent) = (0, None, 0, [0; RECENT]);
        self.attached_len = self.dictionary.as_ref().map_or(0, |dictionary| dictionary.len);
    }
}

fn total(counts: &[u8]) -> usize {
    counts.iter().copied().map(u32::from).sum::<u32>() as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cpu::Tier;

    const WINDOW: usize = 64 << 10;

    fn cache(max_length: usize, dictionary: Option<Arc<SharedIndex>>) -> MatchCache {
        let tier = Tier::detect();
        let search =
            Search { window: WINDOW, max_length, hash_len: 4, hash_bits: 16, depth: 24, tier };
        MatchCache::new(search, dictionary)
    }

    fn letters(len: usize, seed: u64) -> Vec<u8> {
        let mut rng = fastrand::Rng::with_seed(seed);
        (0..len).map(|_| rng.u8(b'a'..b'i')).collect()
    }

    #[test]
    fn runs_and_repeated_lines_are_not_searched() {
        for (period, max_length) in [(1, 258), (47, 258), (3, usize::MAX), (700, usize::MAX)] {
            let (data, mut cache) =
                (letters(period, 1).repeat(200_000 / period), cache(max_length, None));
            cache.gather(&data, 0..data.len());
            let skipped: usize = cache.nice.iter().map(|(_, found)| found.length).sum();
            assert!(data.len() - skipped <= period, "{period}: {:?}", cache.nice);
        }
    }

    #[test]
    fn a_message_is_searched_beside_its_dictionary() {
        let mut data = letters(20_000, 1);
        data.extend_from_within(5_000..5_100);
        let mut cache = cache(usize::MAX, Some(SharedIndex::new(20_000)));
        cache.gather(&data, 20_000..data.len());
        assert!(cache.matches.contains(&(15_000, 100)));
        assert!(!cache.tree.suits(1_000), "the message's own tree holds the dictionary");
    }

    #[test]
    fn sliding_changes_no_match() {
        const BLOCK: usize = WINDOW / 2;
        let data: Vec<u8> =
            (0..200).flat_map(|seed| letters(2_000, seed % 13 + seed / 70 * 5)).collect();
        let [mut fixed, mut sliding] =
            [(); 2].map(|()| cache(usize::MAX, Some(SharedIndex::new(BLOCK))));
        let mut shift = 0;
        // Some blocks are left out, as those are that get another kind of coding.
        for start in [1, 2, 3, 4, 5, 10, 11].map(|block| block * BLOCK) {
            let more = (start - shift).saturating_sub(WINDOW) / WINDOW * WINDOW;
            sliding.slide(more);
            shift += more;
            let found = [(&mut fixed, 0), (&mut sliding, shift)].map(|(cache, shift)| {
                let range = start - shift..start - shift + BLOCK;
                cache.gather(&data[shift..start + BLOCK], range.clone());
                let (counts, matches, nice) = cache.get(range);
                let nice: Vec<_> =
                    nice.iter().map(|&(start, found)| (start + shift, found)).collect();
                alloc::format!("{counts:?} {matches:?} {nice:?}")
            });
            assert!(found[0] == found[1], "at {start}");
        }
    }
}
