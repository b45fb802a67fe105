//! Whether planes or sequences suit some records, and when the question is worth asking.

/// A parse starts with empty tables, so its later stages may be up to this share cheaper.
const WARM_UP: f32 = 1.0 / 6.0;
/// Planes must save this share, as sequences are only estimated and keep their matches for later blocks.
const LEAST_GAIN: f32 = 0.02;
/// How many spans of a segment may lose before only those that fill their block are tried. Object
/// files have many tables, on which planes never win, and trying all of them halves the speed.
const FIRST_CREDIT: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Planes,
    Sequences,
}

/// The parse of the first part of a span.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trial {
    pub len: usize,
    pub literals: usize,
    pub bits: f32,
}

/// What the spans of a segment have shown so far.
#[derive(Debug)]
pub(super) struct Verdicts {
    /// The last winner, if it won by so much that it would again on the same kind of data.
    pub clear_winner: Option<Winner>,
    credit: u32,
}

impl Verdicts {
    pub const NONE: Self = Self { clear_winner: None, credit: FIRST_CREDIT };

    /// Whether to try a span of `len` bytes, in a block of `block_len`.
    pub fn admits(&mut self, len: usize, block_len: usize) -> bool {
        let admits = self.credit > 0 || len >= block_len / 8 * 7;
        self.credit = self.credit.saturating_sub(1);
        admits
    }

    pub fn planes_won(&mut self) {
        self.credit = 2 * FIRST_CREDIT;
    }

    /// The winner for a span of `len` bytes whose planes take `planes_len`, or `None` if the `trial`
    /// must go on.
    pub fn judge(&mut self, trial: Trial, len: usize, planes_len: usize) -> Option<Winner> {
        let planes = 8.0 * planes_len as f32 / len as f32 / (1.0 - LEAST_GAIN);
        let sequences = trial.bits / trial.len as f32;
        // With next to no matches so far, there is nothing to warm up.
        let matched = (trial.len - trial.literals) as f32 / trial.len as f32;
        self.clear_winner = if sequences * (1.0 - WARM_UP.min(2.0 * matched)) > planes {
            Some(Winner::Planes)
        } else {
            (trial.len == len && sequences < planes * (1.0 - WARM_UP)).then_some(Winner::Sequences)
        };
        let narrowly = if sequences > planes { Winner::Planes } else { Winner::Sequences };
        self.clear_winner.or((trial.len == len).then_some(narrowly))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trial_ends_early_only_if_it_cannot_catch_up() {
        use Winner::{Planes, Sequences};
        // The planes take 4 bits a byte.
        for (len, literals, bits_per_byte, winner, is_clear) in [
            (1_000, 1_000, 4.2, Some(Planes), true),
            (1_000, 500, 4.5, None, false),
            (1_000, 500, 5.0, Some(Planes), true),
            (1_000, 100, 1.0, None, false),
            (8_000, 4_000, 4.5, Some(Planes), false),
            (8_000, 4_000, 4.0, Some(Sequences), false),
            (8_000, 4_000, 3.0, Some(Sequences), true),
        ] {
            let (mut verdicts, bits) = (Verdicts::NONE, bits_per_byte * len as f32);
            assert_eq!(verdicts.judge(Trial { len, literals, bits }, 8_000, 4_000), winner);
            assert_eq!(verdicts.clear_winner.is_some(), is_clear, "{bits_per_byte}");
        }
    }
}
