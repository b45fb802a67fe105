//! Builds the finder that a level's parameters name, keeps it in step with the data, and runs its parser.

use super::find::{Attached, HashChains, HashTable, LongRange, Rows, Search, Shape};
use super::parse::{Cursor, Job, Sink, greedy, lazy};
use super::{Cost, Params, SharedIndex, Strategy};
use crate::cpu::Tier;
use alloc::sync::Arc;

/// The dictionary's shared index is used if the dictionary is at least this many times as long as the data.
/// For longer data, indexing the dictionary again costs less than searching two indexes.
const MIN_DICTIONARY_RATIO: usize = 2;
/// From this many bytes, a fast level hashes up to five bytes of a message, and so misses its 4-byte matches.
/// The index is the lazy depth, 0 or 1. On 256 bytes, `Lz77` 1 is then 30% faster and 6% larger.
const MIN_LENS_FOR_LONG_HASH: [usize; 2] = [128, 1 << 10];
/// The other levels find 4-byte matches if `capacity_log` is at most this, which means that the data or the
/// window is at most 32 KiB. That gains 5% on a short program.
const SHORT_FILE_LOG: u32 = 16;
/// The minimum match stays between the shortest matches that save bits at these two distances, in bytes. The
/// gap is hysteresis: each change of the hash length makes the table's entries stale.
const HASH_DISTANCES: [usize; 2] = [512, 4096];
/// The long-distance finder indexes one position in this many, and so finds repeats of 1 KiB or more.
const LONG_RANGE_STRIDE: usize = 32;

#[derive(Clone, Debug)]
enum Finder {
    Table(HashTable),
    Chains(HashChains),
    Rows(Rows),
}

#[derive(Clone, Debug)]
pub(crate) struct Engine {
    params: Params,
    search: Search,
    finder: Finder,
    second: HashTable,
    /// The table sizes that the finder was last built with, or `None` after a reset.
    shape: Option<Shape>,
    /// The minimum match in bytes, according to the cost model: see [`HASH_DISTANCES`].
    min_length: u32,
    /// The dictionary's index, and chains for the data after it.
    dictionary: Option<(Arc<SharedIndex>, HashChains)>,
    /// The data is short, so the parser searches the two indexes of `dictionary` in place of `finder`.
    is_attached: bool,
    /// This exists if the window is wider than the level's default, as `finder` would miss its far end.
    long_range: Option<LongRange>,
    /// How many bytes have slid out of the data.
    dropped: usize,
    /// The distance of the last match, or 0.
    last_distance: usize,
}

impl Engine {
    pub fn new(params: Params, search: Search, dictionary: Option<Arc<SharedIndex>>) -> Self {
        let Search { window, max_length, .. } = search;
        let finder = match params.strategy {
            Strategy::Greedy => Finder::Table(HashTable::new()),
            Strategy::Chains | Strategy::Optimal => Finder::Chains(HashChains::new(window)),
            Strategy::Rows => Finder::Rows(Rows::new()),
        };
        let is_wide = window > 1 << params.window_log && max_length == usize::MAX;
        Self {
            params,
            search,
            finder,
            second: HashTable::new(),
            shape: None,
            min_length: 0,
            dictionary: dictionary.map(|index| (index, HashChains::new(window))),
            is_attached: false,
            long_range: is_wide.then(|| LongRange::new(window, LONG_RANGE_STRIDE)),
            dropped: 0,
            last_distance: 0,
        }
    }

    pub fn tier(&self) -> Tier {
        self.search.tier
    }

    /// Forgets all data but the dictionary.
    pub fn reset(&mut self) {
        (self.shape, self.min_length, self.dropped, self.last_distance) = (None, 0, 0, 0);
        self.long_range.iter_mut().for_each(LongRange::reset);
    }

    /// Rebases the indexes after the data drops `shift` bytes: see [`SLIDE_UNIT`](super::SLIDE_UNIT).
    pub fn slide(&mut self, shift: usize) {
        match &mut self.finder {
            Finder::Table(table) => table.slide(shift),
            Finder::Chains(chains) => chains.slide(shift),
            Finder::Rows(rows) => rows.slide(shift),
        }
        self.second.slide(shift);
        self.long_range.iter_mut().for_each(|finder| finder.slide(shift));
        self.dropped = self.dropped.saturating_add(shift);
    }

    /// Prepares the finders for the block `data[start..]`, and returns the cursor to parse it from.
    pub fn begin<S: Sink>(
        &mut self,
        data: &[u8],
        start: usize,
        cost: &Cost,
        sink: &mut S,
    ) -> Cursor {
        self.prepare(data, start, cost);
        self.long_range.iter_mut().for_each(|finder| finder.search(data, start));
        let mut at = Cursor::new(start);
        at.resume(self.last_distance, self.job(data, start, cost), sink);
        at
    }

    /// Sizes the tables for the data. If that changes them, it indexes the window before `start` anew.
    fn prepare(&mut self, data: &[u8], start: usize, cost: &Cost) {
        let dictionary_len = self.dictionary.as_ref().map_or(0, |(index, _)| index.len);
        let origin = if self.dropped == 0 { dictionary_len } else { 0 };
        let is_attached = (data.len() - origin).saturating_mul(MIN_DICTIONARY_RATIO) <= origin;
        let first = if is_attached { origin } else { 0 };
        let len = (data.len() - first).saturating_add(self.dropped);
        let has_long_hash =
            self.is_fast() && len >= MIN_LENS_FOR_LONG_HASH[self.params.lazy_depth.min(1) as usize];
        let shape = Shape::new(&self.search, len, 4 + u32::from(has_long_hash));
        let was_attached = core::mem::replace(&mut self.is_attached, is_attached);
        let old = self.shape.replace(shape).filter(|_| was_attached == is_attached);
        let [hash_len, second_len] = self.hash_lens(shape, cost);
        // Data past the old capacity was never parsed, as a format may code it in another way.
        let end = old.map_or(start, |old| start.min(first + (1 << old.capacity_log)));
        let history = (old != Some(shape))
            .then(|| first.max(start.saturating_sub(self.search.window)).min(end)..end);
        let (shape, second_bits) =
            (Shape { hash_len, ..shape }, self.params.second_log.min(shape.capacity_log));
        match (&mut self.dictionary, &mut self.finder) {
            (Some((_, chains)), _) if is_attached => return chains.prepare(shape, data, history),
            (_, Finder::Table(table)) => {
                table.prepare_for(hash_len, shape.bits, data, history.clone())
            }
            (_, Finder::Chains(chains)) => chains.prepare(shape, data, history.clone()),
            (_, Finder::Rows(rows)) => rows.prepare(shape, data, history.clone()),
        }
        if self.has_second() {
            self.second.prepare_for(second_len, second_bits, data, history);
        }
    }

    /// Returns each table's hash length. Both grow equally, up to 8, until the shorter is the minimum match.
    fn hash_lens(&mut self, shape: Shape, cost: &Cost) -> [u32; 2] {
        let [near, far] = HASH_DISTANCES.map(|distance| cost.min_length_at(distance));
        self.min_length = self.min_length.clamp(near, far);
        let mut lens =
            [shape.hash_len, if self.has_second() { self.params.second_match } else { 8 }];
        if shape.capacity_log <= SHORT_FILE_LOG && !self.is_fast() {
            let shorter = usize::from(lens[1] < lens[0]);
            lens[shorter] = lens[shorter].min(4);
        }
        let growth = self.min_length.saturating_sub(lens[0].min(lens[1]));
        lens.map(|len| (len + growth).min(8))
    }

    fn is_fast(&self) -> bool {
        self.params.strategy == Strategy::Greedy && self.params.depth < 8
    }

    fn is_message(&self) -> bool {
        self.shape.is_some_and(Shape::is_message)
    }

    /// On a message, a second table gains too little for its time.
    fn has_second(&self) -> bool {
        self.params.second_match > 0 && !self.is_message()
    }

    /// Parses from `at` to `until`, which the last match may run past. The literals after that match stay
    /// pending in the returned cursor.
    pub fn parse(
        &mut self,
        data: &[u8],
        mut at: Cursor,
        until: usize,
        cost: &Cost,
        sink: &mut impl Sink,
    ) -> Cursor {
        let job = self.job(data, until, cost);
        while let Some(long) = self.long_range.as_mut().and_then(|far| far.next_before(until)) {
            at = self.run_parser(at, Job { until: long.position, ..job }, sink);
            at.take_long(long, job, sink);
        }
        at = self.run_parser(at, job, sink);
        self.last_distance = at.last_distance();
        at
    }

    fn job<'a>(&self, data: &'a [u8], until: usize, cost: &'a Cost) -> Job<'a> {
        let Params { strategy, mut depth, mut lazy_depth, skip_log, .. } = self.params;
        if self.is_attached && strategy == Strategy::Greedy {
            // A dictionary always uses the lazy parser. These depths keep it as fast as the greedy level.
            (depth, lazy_depth) = (depth.max(2).ilog2(), depth.max(2).ilog2() / 2);
        } else if self.is_message() && strategy == Strategy::Greedy {
            // A message has few candidates to choose from. This saves 6% of its time for 0.3% of size.
            depth = depth.div_ceil(2);
        }
        Job { data, search: Search { depth, ..self.search }, lazy_depth, skip_log, until, cost }
    }

    fn run_parser(&mut self, at: Cursor, job: Job<'_>, sink: &mut impl Sink) -> Cursor {
        let second = self.has_second().then_some(&mut self.second);
        if let Some((index, own)) = self.dictionary.as_mut().filter(|_| self.is_attached) {
            let dictionary = index.chains(job.data, self.search);
            return lazy(&mut Attached { dictionary, own }, None, at, job, sink);
        }
        match &mut self.finder {
            Finder::Table(table) => greedy(table, second, at, job, sink),
            Finder::Chains(chains) => lazy(chains, second, at, job, sink),
            Finder::Rows(rows) => lazy(rows, second, at, job, sink),
        }
    }
}
