//! The greedy parse: it takes the first match that pays, and indexes only a few positions of it.
//!
//! With one table this is LZ4 and zstd's `fast`. With a second over eight bytes it is zstd's `dfast`.
//! It differs from those in two ways:
//!
//! - It does not try the repeat offset at each position. One vector comparison after a match says where
//!   the next repeat starts.
//! - Indexing the end of a match turns up a candidate for its [tail](super::choice). So the parse can be
//!   a little lazy at the cost of no further look-up.

use super::super::compare::word_at;
use super::super::find::{HashTable, Search, TableView};
use super::choice::{Choice, MAX_DELAY};
use super::{Cursor, Job, Sink};
use core::hint::select_unpredictable;

pub(crate) fn greedy(
    table: &mut HashTable,
    long: Option<&mut HashTable>,
    at: Cursor,
    job: Job<'_>,
    sink: &mut impl Sink,
) -> Cursor {
    job.reserve(&at, sink);
    let Search { window, tier, .. } = job.search;
    // Each case gets a loop of its own.
    match long.map(HashTable::view) {
        None => tier.run_on(
            table,
            sink,
            #[inline(always)]
            move |table, sink| {
                run(Tables { short: table.view(), long: None, window }, at, job, sink)
            },
        ),
        Some(long) => tier.run_on(
            table,
            sink,
            #[inline(always)]
            move |table, sink| {
                run(Tables { short: table.view(), long: Some(long), window }, at, job, sink)
            },
        ),
    }
}

/// A candidate must be more than this many bytes longer than a repeat offset, which is cheaper.
const REPEAT_HANDICAP: usize = 2;

/// The table, and perhaps a second over more bytes.
struct Tables<'a> {
    short: TableView<'a>,
    long: Option<TableView<'a>>,
    window: usize,
}

impl Tables<'_> {
    /// Indexes a position in each table. Returns the distance of a candidate, the long table's first.
    #[inline(always)]
    fn insert(&mut self, data: &[u8], in_short: usize, in_long: usize) -> Option<usize> {
        let mut distance = self.short.insert(word_at(data, in_short), in_short);
        if let Some(long) = &mut self.long {
            let far = long.insert(word_at(data, in_long), in_long);
            distance = select_unpredictable(far < self.window, far, distance);
        }
        (distance.wrapping_sub(1) < self.window - 1).then_some(distance)
    }
}

#[inline(always)]
fn run<S: Sink>(mut tables: Tables<'_>, mut at: Cursor, job: Job<'_>, sink: &mut S) -> Cursor {
    let (data, end) = (job.data, job.end());
    let (mut position, mut repeat_start) = (at.position, usize::MAX);
    // The step to the next position, with `skip_log` bits after the point.
    let mut stride = at.misses + (1 << job.skip_log);
    'parse: while position < end {
        // Probe until a match pays, or the repeat offset has one by the next byte.
        let stop = end.min(repeat_start - 1);
        let found = loop {
            if position >= stop {
                if repeat_start > end {
                    break 'parse;
                }
                position = repeat_start;
                let repeat = job.match_at::<S>(position, at.recent[0]);
                let Some(distance) = tables.insert(data, position, position) else { break repeat };
                let found = job.match_at::<S>(position, distance);
                break select_unpredictable(
                    found.length > repeat.length + REPEAT_HANDICAP,
                    found,
                    repeat,
                );
            }
            if let Some(distance) = tables.insert(data, position, position)
                && let found = job.match_at::<S>(position, distance)
                && job.cost.pays(found)
            {
                break found;
            }
            (position, stride) = (position + (stride >> job.skip_log), stride + 1);
        };

        // Index the start of the match. A longer match at the next position is worth a literal.
        let mut best = Choice { position, found };
        let next = if job.search.depth > 0 {
            tables.insert(data, position + 1, position + 1)
        } else {
            None
        };
        if job.search.depth > 1 {
            if let Some(distance) = next.filter(|&distance| distance != found.distance) {
                let later = Choice {
                    position: position + 1,
                    found: job.match_at::<S>(position + 1, distance),
                };
                best = select_unpredictable(later.found.length > found.length, later, best);
            }
            for inside in position + 2..(position + job.search.depth as usize).min(best.end() - 2) {
                tables.insert(data, inside, inside);
            }
        }
        // Index its end, which turns up candidates for its tail.
        while let Some(distance) =
            tables.insert(data, best.end() - 2 + usize::from(tables.long.is_some()), best.end() - 2)
            && job.lazy_depth > 0
            && best.improve::<S>(distance, best.position + MAX_DELAY, &at, job)
        {}
        (position, stride) = (at.take(best.position, best.found, job, sink), 1 << job.skip_log);

        if S::REPEATS {
            // Two sources often take turns, as the columns of a table do.
            while word_at(data, position) as u32 == word_at(data, position - at.recent[1]) as u32
                && position + 4 <= end
                && at.recent[1] > 0
            {
                tables.insert(data, position, position);
                position = at.take(position, job.match_at::<S>(position, at.recent[1]), job, sink);
            }
            repeat_start = at.next_repeat_start(data, position);
        }
    }
    Cursor { position, misses: stride - (1 << job.skip_log), ..at }
}
