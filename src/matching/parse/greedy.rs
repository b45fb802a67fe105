//! The greedy parse: it takes the first match that pays, and indexes only a few positions of it.

use super::super::compare::{common_length, next_repeat, word_at};
use super::super::find::HashTable;
use super::{Cursor, Sink};
use crate::copy::Match;

/// A repeat offset is tried for this many bytes after a match, which one comparison covers.
const REPEAT_REACH: usize = 28;

/// Parses on from `at` to `until`. Each miss lengthens the step by 1 / 2^`skip_log` bytes.
#[inline(always)]
pub(crate) fn greedy(
    table: &mut HashTable,
    data: &[u8],
    mut at: Cursor,
    until: usize,
    skip_log: u32,
    sink: &mut impl Sink,
) -> Cursor {
    let (mut table, end) = (table.view(), until.min(data.len().saturating_sub(8)));
    let (mut position, mut misses) = (at.position, at.misses);
    let mut repeat = None;
    while position < end {
        let (start, found) = match repeat {
            Some((start, found)) if position + 1 >= start => (start, found),
            _ => {
                let distance = table.insert(word_at(data, position), position);
                let mut found = Match { distance, length: 0 };
                if distance.wrapping_sub(1) < position {
                    found.length = common_length::<32>(data, position, distance, usize::MAX);
                }
                if found.length < 4 || !sink.pays(data, position, found) {
                    (position, misses) = (position + 1 + (misses >> skip_log), misses + 1);
                    continue;
                }
                (position, found)
            }
        };
        (position, misses) = (at.take(data, start, found, usize::MAX, sink), 0);
        table.insert(word_at(data, start + 2), start + 2);
        table.insert(word_at(data, position - 2), position - 2);
        repeat = next_repeat::<32>(data, position, found.distance, REPEAT_REACH)
            .map(|(delay, found)| (position + delay, found))
            .filter(|&(start, found)| sink.pays(data, start, Match { distance: 1, ..found }));
    }
    Cursor { position, misses, ..at }
}
