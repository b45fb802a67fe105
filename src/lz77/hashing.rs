//! How many bytes the finder hashes, which is the shortest match that it finds.
//!
//! A record takes about three bytes. So where long matches cover the data, short ones save little, and
//! slow both sides. But where most of a block is literals, short matches may be all there is.

use super::block::{Sequence, literal_count};
use core::ops::Range;

/// What the parse of a block came to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Yield {
    literals: usize,
    sequences: usize,
    /// The matches that a hash of one byte more would miss.
    shortest: usize,
    /// Those from less than [`NEAR`] back.
    near: usize,
}

/// For a hash of five, six and seven bytes, the percentage of a payload that its literals may be. For
/// seven it is less where many matches are near.
pub(super) type Tolerance = [usize; 3];

/// Data whose long matches are mostly this near has many short ones too, even among few literals.
const NEAR: u32 = 4 << 10;
/// So many percent of the matches are near in any data.
const USUAL_NEAR: usize = 20;

/// A hash that proved too long is tried again after so many blocks.
const RETRY_WAIT: u32 = 12;
/// Shorter blocks are taken together, as another hash means indexing the window anew.
const MIN_JUDGED_LEN: usize = 32 << 10;
/// Fewer literals are no sign of missed matches, whatever their share of a payload.
const MIN_LITERALS: usize = 64;
/// It suits the first block of most data.
const FIRST_LEN: u32 = 6;
/// A parse whose payload has a higher percentage of literals took little time.
const QUICK_SHARE: usize = 75;
pub(super) const SHORTEST_LEN: u32 = 4;

#[derive(Clone, Debug)]
pub(super) struct Hashing {
    pub len: u32,
    longest: u32,
    tolerance: Tolerance,
    wait: u32,
    /// The blocks that have had this hash. Older ones fade, but one odd block changes nothing.
    recent: Yield,
    /// Those since the last choice, and their length.
    unjudged: (Yield, usize),
    /// The lengths of the next payload that would show the hash, just lengthened, to be too long. A
    /// longer payload still would be the data's doing.
    failure: Range<usize>,
}

impl Yield {
    /// For a parse with a hash of `hash_len` bytes. Every eighth sequence stands for its neighbours.
    #[inline(always)]
    pub fn of(sequences: &[Sequence], last_literals: usize, hash_len: u32) -> Self {
        let (mut shortest, mut near) = (0, 0);
        for [sequence, ..] in sequences.as_chunks::<8>().0 {
            shortest += 8 * usize::from(sequence.length <= hash_len);
            near += 8 * usize::from(sequence.distance < NEAR);
        }
        let literals = literal_count(sequences) + last_literals;
        Self { literals, sequences: sequences.len(), shortest, near }
    }

    /// The sum of `next` and so many `quarters` of this one.
    fn followed_by(self, next: Self, quarters: usize) -> Self {
        let sum = |older: usize, newer: usize| quarters * older / 4 + newer;
        Self {
            literals: sum(self.literals, next.literals),
            sequences: sum(self.sequences, next.sequences),
            shortest: sum(self.shortest, next.shortest),
            near: sum(self.near, next.near),
        }
    }

    /// About the length of the payload.
    fn len(self) -> usize {
        self.literals + 3 * self.sequences
    }

    /// The percentage of the payload that is literals.
    fn share(self) -> usize {
        100 * self.literals / (self.len() + 1)
    }

    /// What a hash of more than `hash_len` bytes would come to at worst. Many of the shortest matches
    /// would only give way to longer ones.
    fn without_shortest(self, hash_len: u32) -> Self {
        let literals = self.literals + hash_len as usize * self.shortest;
        Self { literals, sequences: self.sequences.saturating_sub(self.shortest), ..self }
    }
}

impl Hashing {
    pub fn new(longest: u32, tolerance: Tolerance) -> Self {
        Self {
            len: longest.min(FIRST_LEN),
            longest,
            tolerance,
            wait: 0,
            recent: Yield::default(),
            unjudged: Default::default(),
            failure: 0..0,
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.longest, self.tolerance);
    }

    /// Whether the `first` block had so few matches that it is to be parsed again, with the hash that
    /// is now set.
    pub fn starts_over(&mut self, first: Yield) -> bool {
        let starts_over = self.len > SHORTEST_LEN
            && first.literals >= MIN_LITERALS
            && first.share() > self.tolerated(self.len, first).max(QUICK_SHARE);
        if starts_over {
            self.len = SHORTEST_LEN;
        }
        starts_over
    }

    /// Takes note of a `block` of `len` bytes, and may choose another hash for the next.
    pub fn learn(&mut self, block: Yield, len: usize) {
        let (sum, sum_len) = &mut self.unjudged;
        (*sum, *sum_len) = (sum.followed_by(block, 4), *sum_len + len);
        if *sum_len >= MIN_JUDGED_LEN {
            let (last, _) = core::mem::take(&mut self.unjudged);
            self.adapt(last);
        }
    }

    fn adapt(&mut self, last: Yield) {
        let has_failed = core::mem::take(&mut self.failure).contains(&last.len());
        let now = self.recent.followed_by(last, 3);
        let then = now.without_shortest(self.len);
        (self.recent, self.wait) = (now, self.wait.saturating_sub(1));
        if has_failed
            || (now.share() > self.tolerated(self.len, now) && last.literals >= MIN_LITERALS)
        {
            (self.len, self.wait, self.recent) = (self.len - 1, RETRY_WAIT, Yield::default());
        } else if self.len < self.longest
            && self.wait == 0
            && (now.share() + then.share()) / 2 < self.tolerated(self.len + 1, now)
            && then.share() < 95
        {
            self.failure = last.len() + last.len() / 8..last.without_shortest(self.len).len();
            (self.len, self.recent) = (self.len + 1, Yield::default());
        }
    }

    fn tolerated(&self, len: u32, parse: Yield) -> usize {
        match len {
            ..=SHORTEST_LEN => 100,
            5 | 6 => self.tolerance[len as usize - 5],
            _ => {
                let near = 100 * parse.near / (parse.sequences + 1);
                self.tolerance[2].saturating_sub(near.saturating_sub(USUAL_NEAR) / 2)
            }
        }
    }
}
