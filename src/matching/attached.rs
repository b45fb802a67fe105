//! An attached dictionary, as zstd calls it: one that is searched without copying its index.

use super::SharedIndex;
use super::find::{Candidates, Finder, HashChains, Index, Pace, Probe, Search};
use super::parse::{Cursor, Parser, Sink};
use crate::copy::Match;
use alloc::sync::Arc;

/// Data that is this many times shorter than its preset is searched beside it. For more, indexing
/// the preset anew costs less than asking two indexes at every position.
const MIN_PRESET_RATIO: usize = 2;
/// Up to this long, data has most of its matches in the preset.
const MAX_QUICK_LEN: usize = 2 << 10;

/// Parses short data that follows a preset, in time that does not depend on the preset's length.
#[derive(Clone, Debug)]
pub(crate) struct PresetSearch {
    preset: Arc<SharedIndex>,
    search: Search,
    /// Indexes the data alone.
    own: HashChains,
    /// Does so more quickly for a message, if the level is greedy.
    quick: Option<Probe>,
}

impl PresetSearch {
    pub fn new(preset: Arc<SharedIndex>, search: Search) -> Self {
        let window = search.window.min(Probe::MAX_WINDOW);
        let quick =
            (search.depth == 0).then(|| Probe::new(Search { hash_len: 5, window, ..search }));
        let search = Search { depth: search.depth + u32::from(search.depth < 2), ..search };
        Self { preset, search, own: HashChains::new(search), quick }
    }

    pub fn reset(&mut self) {
        self.own.reset();
        self.quick.iter_mut().for_each(Probe::reset);
    }

    /// Whether `data`, which starts with the preset, is short enough.
    pub fn suits(&self, data: &[u8]) -> bool {
        let preset_len = self.preset.len;
        (data.len() - preset_len) * MIN_PRESET_RATIO <= preset_len
    }

    /// As [`Parser::lazy`].
    pub fn parse(
        &mut self,
        parser: Parser,
        data: &[u8],
        at: Cursor,
        until: usize,
        sink: &mut impl Sink,
    ) -> Cursor {
        let origin = self.preset.len;
        let (preset, tier) = (self.preset.chains(data, self.search), self.search.tier);
        match &mut self.quick {
            Some(own) if data.len() - origin <= MAX_QUICK_LEN => {
                let parser = Parser { long_match: 16, ..parser };
                parser.lazy(&mut Both { preset, own, origin }, data, at, until, sink, tier)
            }
            _ => parser.lazy(
                &mut Both { preset, own: &mut self.own, origin },
                data,
                at,
                until,
                sink,
                tier,
            ),
        }
    }
}

/// The index of the preset, and that of the data, which starts at `origin`.
struct Both<'a, F> {
    preset: &'a HashChains,
    own: &'a mut F,
    origin: usize,
}

impl<F: Finder> Index for Both<'_, F> {
    fn prepare(&mut self, data: &[u8], start: usize) {
        self.own.prepare(&data[self.origin..], start - self.origin);
    }

    fn reset(&mut self) {
        self.own.reset();
    }
}

impl<F: Finder> Finder for Both<'_, F> {
    #[inline(always)]
    fn find(&mut self, data: &[u8], position: usize, pace: Pace) -> Option<Match> {
        let near = self.own.find(&data[self.origin..], position - self.origin, pace);
        self.preset.look_up(data, position, near.map_or(3, |near| near.length)).or(near)
    }

    #[inline(always)]
    fn pass(&mut self, data: &[u8], covered: core::ops::Range<usize>) {
        self.own.pass(&data[self.origin..], covered.start - self.origin..covered.end - self.origin);
    }
}

impl<F: Finder> Candidates for Both<'_, F> {
    #[inline(always)]
    fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        mut visit: impl FnMut(usize) -> bool,
    ) -> bool {
        let near = reach.min(position - self.origin);
        self.own.candidates(&data[self.origin..], position - self.origin, near, &mut visit)
            || self.preset.candidates(data, position, reach, visit)
    }

    #[inline(always)]
    fn hash_len(&self) -> usize {
        self.preset.hash_len()
    }
}
