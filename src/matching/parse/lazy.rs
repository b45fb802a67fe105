//! The lazy parser. It searches hash chains or rows for the best match at a position. Before it takes that
//! match, it tries the candidates for its [tail](super::choice), and then the repeat offsets.

use super::super::compare::{repeat_delay, word_at};
use super::super::find::{Finder, HashTable, Query};
use super::choice::{Choice, MAX_DELAY};
use super::{Cursor, Job, Sink};
use crate::copy::Match;

/// The second table indexes this many positions at the start of a match. With two, DEFLATE is 0.3% larger.
const SECOND_INDEXED: usize = 8;
/// A match at a repeat offset may replace the current match if it starts at most this many bytes later.
const MAX_REPEAT_DELAY: usize = 4;

pub(crate) fn lazy(
    finder: &mut impl Finder,
    second: Option<&mut HashTable>,
    at: Cursor,
    job: Job<'_>,
    sink: &mut impl Sink,
) -> Cursor {
    job.reserve(&at, sink);
    job.search.tier.run_on(
        finder,
        sink,
        #[inline(always)]
        move |finder, sink| run(finder, second, at, job, sink),
    )
}

#[inline(always)]
fn run<S: Sink>(
    finder: &mut impl Finder,
    second: Option<&mut HashTable>,
    mut at: Cursor,
    job: Job<'_>,
    sink: &mut S,
) -> Cursor {
    let (data, end, mut second) = (job.data, job.end(), second.map(HashTable::view));
    let (mut position, mut misses, mut repeat_start) = (at.position, at.misses, usize::MAX);
    while position < end {
        let (step, mut found) = (1 + (misses >> job.skip_log), Match { distance: 0, length: 0 });
        if let Some(second) = &mut second {
            let distance = second.insert(word_at(data, position), position);
            if distance.wrapping_sub(1) < position.min(job.search.window - 1) {
                found = job.match_at::<S>(position, distance);
            }
        }
        if finder.advance(data, position, step) || found.length > 3 {
            found = longest_match::<S>(finder, position, found, job);
        }
        if !job.cost.pays(found) {
            if position < repeat_start {
                (position, misses) = (repeat_start.min(position + step), misses + 1);
                continue;
            }
            found = job.match_at::<S>(position, at.recent[0]);
        }
        let mut choice = follow_tails::<S>(Choice { position, found }, finder, &at, job);
        if S::REPEATS {
            choice = weigh_repeats::<S>(choice, &at, job);
        }
        if let Some(second) = &mut second {
            for inside in position + 1..(position + SECOND_INDEXED).min(choice.end() - 2) {
                second.insert(word_at(data, inside), inside);
            }
            while let distance = second.insert(word_at(data, choice.end() - 2), choice.end() - 2)
                && distance.wrapping_sub(1) < job.search.window - 1
                && choice.improve::<S>(distance, choice.position + MAX_DELAY, &at, job)
            {
            }
            second.insert(word_at(data, choice.end() - 1), choice.end() - 1);
        }
        (position, misses) = (at.take(choice.position, choice.found, job, sink), 0);
        if S::REPEATS {
            repeat_start = at.next_repeat_start(data, position);
        }
    }
    Cursor { position, misses, ..at }
}

/// Returns the best candidate of four bytes or more that is longer than `best`, or else `best`.
#[inline(always)]
pub(crate) fn longest_match<S: Sink>(
    finder: &impl Finder,
    position: usize,
    mut best: Match,
    job: Job<'_>,
) -> Match {
    let (data, reach) = (job.data, position.min(job.search.window - 1));
    // A longer match agrees on the four bytes that end just past the best, so those are tested first.
    let mut probe = position + best.length.max(3) - 3;
    let mut wanted = word_at(data, probe) as u32;
    finder.candidates(
        Query { data, position, reach, depth: job.search.depth },
        #[inline(always)]
        |distance| {
            if word_at(data, probe - distance) as u32 == wanted
                && let found = job.match_at::<S>(position, distance)
                && found.length > best.length.max(3)
                && (best.length < 3 || job.cost.prefers(found, best, 0))
            {
                (best, probe) = (found, position + found.length - 3);
                wanted = word_at(data, probe) as u32;
            }
            best.length == job.max_length::<S>() || position + best.length == data.len()
        },
    );
    best
}

/// Tries up to `lazy_depth` candidates in all, for the tail of the match and then of each replacement.
#[inline(always)]
fn follow_tails<S: Sink>(mut best: Choice, finder: &impl Finder, at: &Cursor, job: Job) -> Choice {
    let (data, mut tries, mut is_improved) = (job.data, job.lazy_depth, true);
    while is_improved && tries > 0 && best.found.length < job.max_length::<S>() {
        let tail = best.position + (best.found.length + 1).saturating_sub(finder.hash_len()).max(1);
        let latest = tail.min(best.position + MAX_DELAY);
        let (wanted, reach) = (word_at(data, latest) as u32, latest.min(job.search.window - 1));
        is_improved = finder.candidates(
            Query { data, position: tail, reach, depth: tries },
            #[inline(always)]
            |distance| {
                tries = tries.saturating_sub(1);
                word_at(data, latest - distance) as u32 == wanted
                    && best.improve::<S>(distance, latest, at, job)
            },
        );
    }
    best
}

/// Tries the repeat offsets, which may win with a shorter match.
#[inline(always)]
fn weigh_repeats<S: Sink>(mut best: Choice, at: &Cursor, job: Job<'_>) -> Choice {
    for distance in at.recent {
        let delay = repeat_delay::<16>(job.data, best.position, distance);
        if delay <= MAX_REPEAT_DELAY && distance != best.found.distance && distance > 0 {
            let found = job.match_at::<S>(best.position + delay, distance);
            if job.cost.prefers(at.priced::<S>(found), at.priced::<S>(best.found), delay) {
                best = Choice { position: best.position + delay, found };
            }
        }
    }
    best
}
