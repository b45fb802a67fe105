//! The lazy parse: before it takes a match, it looks for a better one that starts a little later.
//!
//! It indexes every position, searches each for its longest match, and then tries the candidates for
//! that match's [tail](super::choice).

use super::super::compare::{common_length, repeat_delay, word_at};
use super::super::find::{Finder, HashTable, longest_match};
use super::choice::{Choice, MAX_DELAY};
use super::{Cursor, Effort, Sink};
use crate::copy::Match;

/// The second table gets this many positions at the start of a match. With only two, DEFLATE is 0.3% larger.
const SECOND_INDEXED: usize = 12;
/// A repeat offset that starts this many bytes into a match is still weighed against it.
const MAX_REPEAT_DELAY: usize = 4;

pub(crate) fn lazy(
    finder: &mut impl Finder,
    second: Option<&mut HashTable>,
    data: &[u8],
    at: Cursor,
    effort: Effort<'_>,
    sink: &mut impl Sink,
) -> Cursor {
    sink.reserve(effort.span(data, &at));
    effort.search.tier.run_on(
        finder,
        sink,
        #[inline(always)]
        move |finder, sink| run(finder, second, data, at, effort, sink),
    )
}

#[inline(always)]
fn run<S: Sink>(
    finder: &mut impl Finder,
    second: Option<&mut HashTable>,
    data: &[u8],
    mut at: Cursor,
    effort: Effort<'_>,
    sink: &mut S,
) -> Cursor {
    let (end, max_length, mut second) =
        (effort.end(data), effort.max_length::<S>(), second.map(HashTable::view));
    let (mut position, mut misses, mut repeat_start) = (at.position, at.misses, usize::MAX);
    while position < end {
        let (step, reach) =
            (1 + (misses >> effort.skip_log), position.min(effort.search.window - 1));
        let mut found = Match { distance: 0, length: 0 };
        if let Some(second) = &mut second {
            let distance = second.insert(word_at(data, position), position);
            if distance.wrapping_sub(1) < reach {
                found = Match {
                    distance,
                    length: common_length::<32>(data, position, distance, max_length),
                };
            }
        }
        if finder.advance(data, position, step) || found.length > 3 {
            found = longest_match(
                finder,
                data,
                position,
                found,
                (reach, max_length),
                effort.search.depth,
                effort.cost,
            );
        }
        if !effort.cost.pays(found) {
            if position < repeat_start {
                (position, misses) = (repeat_start.min(position + step), misses + 1);
                continue;
            }
            found = at.repeat_at(data, position);
        }
        let mut choice = follow_tails::<S>(Choice { position, found }, finder, data, &at, effort);
        if S::REPEATS {
            choice = weigh_repeats::<S>(choice, data, &at, effort);
        }
        if let Some(second) = &mut second {
            for inside in position + 1..(position + SECOND_INDEXED).min(choice.end() - 2) {
                second.insert(word_at(data, inside), inside);
            }
            while let distance = second.insert(word_at(data, choice.end() - 2), choice.end() - 2)
                && distance.wrapping_sub(1) < effort.search.window - 1
                && choice.improve::<S>(distance, choice.position + MAX_DELAY, data, &at, effort)
            {
            }
            second.insert(word_at(data, choice.end() - 1), choice.end() - 1);
        }
        (position, misses) = (at.take(data, choice.position, choice.found, max_length, sink), 0);
        if S::REPEATS {
            repeat_start = at.next_repeat_start(data, position);
        }
    }
    Cursor { position, misses, ..at }
}

/// Tries the candidates for the tail of the match, and then for that of each better match.
#[inline(always)]
fn follow_tails<S: Sink>(
    mut best: Choice,
    finder: &impl Finder,
    data: &[u8],
    at: &Cursor,
    effort: Effort<'_>,
) -> Choice {
    let (mut tries, max_length) = (effort.lazy_depth, effort.max_length::<S>());
    let mut is_improved = true;
    while is_improved && tries > 0 && best.found.length < max_length {
        let tail = best.position + (best.found.length + 1).saturating_sub(finder.hash_len()).max(1);
        let latest = tail.min(best.position + MAX_DELAY);
        let (wanted, reach) = (word_at(data, latest) as u32, latest.min(effort.search.window - 1));
        is_improved = finder.candidates(
            data,
            tail,
            reach,
            tries,
            #[inline(always)]
            |distance| {
                tries = tries.saturating_sub(1);
                word_at(data, latest - distance) as u32 == wanted
                    && best.improve::<S>(distance, latest, data, at, effort)
            },
        );
    }
    best
}

/// Tries the repeat offsets, which may win with a shorter match.
#[inline(always)]
fn weigh_repeats<S: Sink>(
    mut best: Choice,
    data: &[u8],
    at: &Cursor,
    effort: Effort<'_>,
) -> Choice {
    for distance in at.recent {
        let delay = repeat_delay::<16>(data, best.position, distance);
        if delay <= MAX_REPEAT_DELAY && distance != best.found.distance && distance > 0 {
            let (position, limit) = (best.position + delay, usize::MAX);
            let found =
                Match { distance, length: common_length::<32>(data, position, distance, limit) };
            if effort.cost.prefers(at.priced::<S>(found), at.priced::<S>(best.found), delay) {
                best = Choice { position, found };
            }
        }
    }
    best
}
