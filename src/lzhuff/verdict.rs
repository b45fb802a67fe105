//! Decides whether byte planes or sequences code a span of records in fewer bytes. A trial of both is
//! slow, so this module also remembers recent results, and decides when a trial can be skipped.

use core::ops::Range;

/// A parse starts with empty tables, so its later stages may be up to this share cheaper.
const WARM_UP: f32 = 1.0 / 6.0;
/// Planes must save this share, as sequences are only estimated and keep their matches for later blocks.
const LEAST_GAIN: f32 = 0.02;
/// Sequences under this share of the planes' rough cost win with no search for a layout. Programs and
/// archives in messages of 4 KiB then encode up to twice as fast, and grow by under 0.1%.
const ROUGH_MARGIN: f32 = 0.9;
/// How many spans of a segment may lose before only those that fill their block are tried. Object
/// files have many tables, on which planes never win, and trying all of them halves the speed.
const FIRST_CREDIT: u32 = 2;
/// Once planes have won several trials in a row, up to this many spans go without one. That makes scans,
/// whose blocks differ too much to count as similar, half as fast again.
const MAX_RESTS: u32 = 5;
/// After this many blocks in a row with no planes, short blocks are probed for records only once in this
/// many bytes, as long ones are. That saves 12% of the time of a stream that is flushed every 4 KiB.
const MAX_IDLE_BLOCKS: u32 = 8;
const PROBE_INTERVAL: u64 = 32 << 10;
/// After sequences win clearly, this many spans skip the trial. The data may drift while it stays similar.
const SEQUENCE_RESTS: u32 = 15;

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

impl Trial {
    /// Whether the parse is too cheap for planes whose [rough cost](crate::planes::rough_cost) is
    /// `bits_per_byte`.
    pub fn rules_out(self, bits_per_byte: f32) -> bool {
        self.bits < ROUGH_MARGIN * bits_per_byte * self.len as f32
    }
}

/// What the spans of a segment have shown so far.
#[derive(Debug)]
pub(super) struct Verdicts {
    /// The last winner, if it won by so much that it would again on the same kind of data.
    clear_winner: Option<Winner>,
    /// How many trials in a row planes have won on records of `record_len` bytes.
    streak: u32,
    record_len: usize,
    /// How many spans have come since the last trial.
    rested: u32,
    credit: u32,
    /// How many blocks have come since planes last won.
    idle_blocks: u32,
}

impl Verdicts {
    pub const NONE: Self = Self {
        clear_winner: None,
        streak: 0,
        record_len: 0,
        rested: 0,
        credit: FIRST_CREDIT,
        idle_blocks: 0,
    };

    /// Whether to look for records in the block that takes up `positions` of its segment.
    pub fn probes(&mut self, positions: Range<u64>) -> bool {
        self.idle_blocks = self.idle_blocks.saturating_add(1);
        self.idle_blocks <= MAX_IDLE_BLOCKS
            || positions.start / PROBE_INTERVAL != positions.end / PROBE_INTERVAL
    }

    /// Whether no span has had a layout yet. The next one then needs a trial.
    pub fn has_none(&self) -> bool {
        self.record_len == 0
    }

    /// Whether to try a span of `len` bytes, in a block of `block_len`.
    pub fn admits(&mut self, len: usize, block_len: usize) -> bool {
        let admits = self.credit > 0 || len >= block_len / 8 * 7;
        self.credit = self.credit.saturating_sub(1);
        admits
    }

    /// The winner of the next span, if it needs no trial. `is_similar` compares its data with the last.
    pub fn foregone(&mut self, record_len: usize, is_similar: bool) -> Option<Winner> {
        if core::mem::replace(&mut self.record_len, record_len) != record_len {
            self.streak = 0;
        }
        self.rested = self.rested.saturating_add(1);
        let has_lapsed =
            self.clear_winner == Some(Winner::Sequences) && self.rested > SEQUENCE_RESTS;
        self.clear_winner = self.clear_winner.filter(|_| is_similar && !has_lapsed);
        let is_resting = self.rested < self.streak.min(MAX_RESTS + 1);
        self.clear_winner.or(is_resting.then_some(Winner::Planes))
    }

    pub fn planes_won(&mut self) {
        (self.credit, self.idle_blocks) = (2 * FIRST_CREDIT, 0);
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
        let winner = self.clear_winner.or((trial.len == len).then_some(narrowly))?;
        self.streak = if winner == Winner::Planes { self.streak.saturating_add(1) } else { 0 };
        self.rested = 0;
        Some(winner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers of the spans, of 30, that get a trial if sequences take `bits` a byte and planes 4.
    fn trials(
        bits: f32,
        is_similar: bool,
        record_len: impl Fn(usize) -> usize,
    ) -> alloc::vec::Vec<usize> {
        let (mut verdicts, trial) =
            (Verdicts::NONE, Trial { len: 800, literals: 400, bits: 800.0 * bits });
        let mut is_tried = |&span: &usize| {
            verdicts.foregone(record_len(span), is_similar).is_none()
                && verdicts.judge(trial, 800, 400).is_some()
        };
        (0..30).filter(&mut is_tried).collect()
    }

    #[test]
    fn short_blocks_are_probed_seldom_until_planes_win() {
        let mut verdicts = Verdicts::NONE;
        let probed = (0..30).filter(|&block| {
            let is_probed = verdicts.probes(block * 4_000..(block + 1) * 4_000);
            if block == 24 {
                verdicts.planes_won();
            }
            is_probed
        });
        assert!(probed.eq((0..=8).chain([16]).chain(24..30)));
    }

    #[test]
    fn only_a_clearly_cheaper_parse_rules_planes_out() {
        let trial = Trial { len: 1_000, literals: 500, bits: 4_000.0 };
        assert_eq!([3.0, 4.2, 5.0].map(|bits| trial.rules_out(bits)), [false, false, true]);
    }

    #[test]
    fn trials_grow_rare_while_their_winner_stays() {
        assert_eq!(trials(8.0, true, |_| 4), [0]);
        assert_eq!(trials(8.0, false, |_| 4), [0, 1, 3, 6, 10, 15, 21, 27]);
        assert_eq!(trials(8.0, false, |span| 2 + span % 2).len(), 30);
        assert_eq!(trials(2.0, true, |_| 4), [0, 16]);
        assert_eq!(trials(2.0, false, |_| 4).len(), 30);
    }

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
