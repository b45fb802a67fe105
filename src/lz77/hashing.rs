//! How many bytes the finder hashes, which is the shortest match that it finds.
//!
//! A record takes about three bytes. So where long matches cover the data, short ones save little, and
//! slow both sides. But where most of a block is literals, short matches may be all there is.

use super::block::Sequence;

/// What the parse of a block came to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Yield {
    literals: usize,
    sequences: usize,
    /// The matches that a hash of one byte more would miss.
    shortest: usize,
    /// Those from less than [`NEAR`] back.
    near: usize,
}

/// For a hash of five, six and seven bytes, the percentage of a payload that its literals may be. For
/// seven, half the percentage of near matches counts too.
pub(super) type Tolerance = [usize; 3];

/// Data whose long matches are mostly this near has many short ones too, even among few literals.
const NEAR: u32 = 4 << 10;

/// A hash that proved too long is tried again after so many blocks.
const RETRY_WAIT: u32 = 12;
/// Fewer literals are no sign of missed matches, whatever their share of a payload.
const MIN_LITERALS: usize = 64;
/// It suits the first block, whatever the data.
const FIRST_LEN: u32 = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Hashing {
    pub len: u32,
    longest: u32,
    tolerance: Tolerance,
    wait: u32,
}

impl Yield {
    /// For a parse with a hash of `hash_len` bytes. Every eighth sequence stands for its neighbours.
    #[inline(always)]
    pub fn of(sequences: &[Sequence], literals: usize, hash_len: u32) -> Self {
        let (mut shortest, mut near) = (0, 0);
        for [sequence, ..] in sequences.as_chunks::<8>().0 {
            shortest += 8 * usize::from(sequence.length <= hash_len);
            near += 8 * usize::from(sequence.distance < NEAR);
        }
        Self { literals, sequences: sequences.len(), shortest, near }
    }
}

impl Hashing {
    pub fn new(longest: u32, tolerance: Tolerance) -> Self {
        Self { len: longest.min(FIRST_LEN), longest, tolerance, wait: 0 }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.longest, self.tolerance);
    }

    /// Chooses the hash for the next block by the `last`.
    pub fn adapt(&mut self, last: Yield) {
        let share =
            |literals: usize, sequences: usize| 100 * literals / (literals + 3 * sequences + 1);
        let tolerated = |len: u32| match len {
            ..5 => 100,
            5 | 6 => self.tolerance[len as usize - 5],
            _ => self.tolerance[2].saturating_sub(50 * last.near / (last.sequences + 1)),
        };
        let now = share(last.literals, last.sequences);
        // At worst. Many of those matches would only give way to longer ones.
        let then = share(
            last.literals + self.len as usize * last.shortest,
            last.sequences - last.shortest,
        );
        self.wait = self.wait.saturating_sub(1);
        if now > tolerated(self.len) && last.literals >= MIN_LITERALS {
            (self.len, self.wait) = (self.len - 1, RETRY_WAIT);
        } else if self.len < self.longest
            && self.wait == 0
            && (now + then) / 2 < tolerated(self.len + 1)
            && then < 95
        {
            self.len += 1;
        }
    }
}
