//! The greedy parser. It takes the first match that saves bits, and indexes only its start and its end.
//!
//! With one hash table this is LZ4 and zstd's `fast`. With a second for longer matches it is zstd's `dfast`.
//! It differs from those in two ways:
//!
//! - It does not try the repeat offset at each position. After a match, one 32-byte comparison at that
//!   match's distance finds where the next repeat starts. Only `LzHuff` has repeat offsets.
//! - It is slightly lazy. An insert returns the slot's old position, so indexing a match yields candidates
//!   with no further lookup: one for its second byte, and one for its [tail](super::choice). The first may
//!   replace the match if `depth` is 2 or more, and the second if `lazy_depth` is 1.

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
    // The loop is compiled twice, for one table and for two.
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

/// To beat a repeat offset, which is cheaper to code, a candidate must be over this many bytes longer.
const REPEAT_HANDICAP: usize = 2;

/// The main hash table, and the optional one that hashes more bytes.
struct Tables<'a> {
    short: TableView<'a>,
    long: Option<TableView<'a>>,
    window: usize,
}

impl Tables<'_> {
    /// Indexes a position in each table. Returns a candidate's distance, preferring the long table's.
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
    // `stride` is the skip step in fixed point, with `skip_log` bits after the point.
    let mut stride = at.misses + (1 << job.skip_log);
    'parse: while position < end {
        // Probe until a match saves bits, or until the repeat offset matches at the next byte.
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
        // Index the end of the match. The entry that this replaces is a candidate for the tail.
        while let Some(distance) =
            tables.insert(data, best.end() - 2 + usize::from(tables.long.is_some()), best.end() - 2)
            && job.lazy_depth > 0
            && best.improve::<S>(distance, best.position + MAX_DELAY, &at, job)
        {}
        (position, stride) = (at.take(best.position, best.found, job, sink), 1 << job.skip_log);

        if S::REPEATS {
            // Try the older repeat offset at once. Two distances often alternate, as in a table's columns.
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
