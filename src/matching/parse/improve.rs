//! Looking for a better match than the one in hand, which is what makes a parse lazy.
//!
//! A better match that starts a byte or two later must end later too. So it has the *tail* of the
//! match in hand: the last bytes, and the one after them. The textbook parse searches again at each
//! of the next positions. This one looks once among the candidates for the tail, and extends those
//! backwards. That also turns up what a first search misses where many strings start alike, as the
//! lines of a log do.

use super::super::compare::{common_length, length_before, next_repeat, word_at};
use super::super::find::{Candidates, Tables};
use super::{Cursor, Parser, Sink};
use crate::copy::Match;

/// A repeat that starts so many bytes into a match is still weighed against it.
const MAX_REPEAT_DELAY: usize = 4;

/// A candidate at the next position that is so many times nearer may be better, though it ends no later.
pub(super) const FAR_NEARER: usize = 128;

/// The best match so far.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub position: usize,
    pub found: Match,
}

impl Choice {
    /// Tries the other candidates for its own position.
    #[inline(always)]
    pub fn deepen<S: Sink>(
        self,
        parser: Parser,
        index: &impl Candidates,
        data: &[u8],
        sink: &S,
    ) -> Self {
        let (Self { position, mut found }, mut tries) = (self, parser.depth);
        // A longer match agrees on the four bytes that end just past the best, so test those first.
        let mut probe = position + found.length.max(3) - 3;
        let mut wanted = word_at(data, probe) as u32;
        index.candidates(
            data,
            position,
            position,
            #[inline(always)]
            |distance| {
                if word_at(data, probe - distance) as u32 == wanted {
                    let other = Match {
                        distance,
                        length: common_length::<16>(data, position, distance, parser.max_length),
                    };
                    if other.length > found.length && sink.prefers(other, found, 0) {
                        (found, probe) = (other, position + other.length.max(3) - 3);
                        wanted = word_at(data, probe) as u32;
                    }
                }
                tries -= 1;
                tries == 0 || found.length == parser.max_length
            },
        );
        Self { position, found }
    }

    /// Tries the candidates for its tail, and then for that of each better match.
    #[inline(always)]
    pub fn follow_tails<S: Sink>(
        mut self,
        parser: Parser,
        index: &impl Candidates,
        data: &[u8],
        at: &Cursor,
        sink: &S,
    ) -> Self {
        let (mut tries, mut least_shift) = (parser.tail_depth, 1);
        while tries > 0 && self.found.length < parser.max_length {
            let Self { position: start, found } = self;
            let tail = start + (found.length + 1).saturating_sub(index.hash_len()).max(least_shift);
            let latest = tail.min(start + parser.lookahead);
            let (wanted, mut is_improved) = (word_at(data, latest) as u32, false);
            index.candidates(
                data,
                tail,
                latest,
                #[inline(always)]
                |distance| {
                    tries -= 1;
                    if word_at(data, latest - distance) as u32 == wanted {
                        let before = length_before(data, latest, distance, latest - start);
                        let after =
                            common_length::<16>(data, latest, distance, parser.max_length - before);
                        let (later, delay) =
                            (Match { distance, length: before + after }, latest - before - start);
                        if latest + after > start + found.length
                            && sink.prefers(at.priced::<S>(later), at.priced::<S>(found), delay)
                        {
                            (self, is_improved) =
                                (Self { position: start + delay, found: later }, true);
                        }
                    }
                    is_improved || tries == 0
                },
            );
            if !is_improved && tail >= start + parser.least_lookahead {
                break;
            }
            least_shift = if is_improved { 1 } else { least_shift + 1 };
        }
        self
    }

    /// Tries the candidates at the next two positions, which need not have its tail.
    #[inline(always)]
    pub fn weigh_later(
        self,
        parser: Parser,
        tables: &Tables,
        data: &[u8],
        sink: &impl Sink,
    ) -> Self {
        for delay in 1..=2 {
            let (position, distance) =
                (self.position + delay, tables.later_candidate(data, self.position + delay));
            if distance > 0 {
                let found = Match {
                    distance,
                    length: common_length::<16>(data, position, distance, parser.max_length),
                };
                let is_far_nearer = delay == 1 && distance < self.found.distance / FAR_NEARER;
                if found.length
                    >= self.found.length - usize::from(is_far_nearer && self.found.length > 4)
                    && sink.prefers(found, self.found, delay)
                {
                    return Self { position, found };
                }
            }
        }
        self
    }

    /// Tries the recent distances.
    #[inline(always)]
    pub fn weigh_repeats<S: Sink>(mut self, data: &[u8], at: &Cursor, sink: &S) -> Self {
        for distance in at.recent {
            if S::REPEATS
                && distance != self.found.distance
                && let Some((delay, repeat)) =
                    next_repeat::<16>(data, self.position, distance, MAX_REPEAT_DELAY)
                && sink.prefers(Match { distance: 0, ..repeat }, at.priced::<S>(self.found), delay)
            {
                self = Self { position: self.position + delay, found: repeat };
            }
        }
        self
    }
}
