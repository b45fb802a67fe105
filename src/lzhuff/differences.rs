//! Literals as differences from the bytes at the last match's distance.
//!
//! In an array of numbers, the byte that ends a match is most often near to the one that would have
//! gone on with it. The differences are then few and small where the bytes themselves look random.

use super::fields::LiteralForm;
use super::sequences::Sequences;
use crate::copy::Match;
use crate::frame::RawBlock;
use crate::huffman::entropy::entropy;
use core::ops::Range;

/// Fewer literals do not tell which form is shorter.
const MIN_LITERALS: usize = 1024;
/// About so many runs of literals are looked at, and at most so many bytes of each.
const SAMPLED_RUNS: usize = 512;
const SAMPLED_RUN_LEN: usize = 16;
/// Differences decode more slowly, so they must save this many bits a sequence, and a literal.
const SEQUENCE_CHARGE: f32 = 0.75;
const LITERAL_CHARGE: f32 = 0.25;

/// Each run of literals after the first match, with the distance of the match before it.
#[inline(always)]
fn runs(
    sequences: impl Iterator<Item = (usize, Match)>,
    block: RawBlock<'_>,
    mut visit: impl FnMut(Range<usize>, usize),
) {
    let (mut position, mut distance) = (block.start, 0);
    for (literals, found) in sequences {
        if distance > 0 {
            visit(position..position + literals, distance);
        }
        (position, distance) = (position + literals + found.length, found.distance);
    }
    visit(position..block.data.len(), distance);
}

/// Turns the literals of `sequences` into differences if a sample says that those are shorter.
#[inline(always)]
pub(super) fn apply_if_shorter(sequences: &mut Sequences, block: RawBlock<'_>) -> LiteralForm {
    let (count, data) = (sequences.len(), block.data);
    let (literals, sequences) = sequences.split();
    let Some((first_run, _)) = sequences.clone().next().filter(|_| literals.len() >= MIN_LITERALS)
    else {
        return LiteralForm::Plain;
    };
    let difference =
        |position: usize, distance: usize| data[position].wrapping_sub(data[position - distance]);

    let ([mut plain, mut differences], mut sampled) = ([[0; 256]; 2], 0);
    let (step, mut wait) = (count / SAMPLED_RUNS, 0);
    // A lone run is sampled throughout. An odd stride visits every column of a table.
    let (stride, run_len) = if count == 1 {
        ((literals.len() / MIN_LITERALS) | 1, usize::MAX)
    } else {
        (1, SAMPLED_RUN_LEN)
    };
    runs(
        sequences.clone(),
        block,
        #[inline(always)]
        |run, distance| {
            if wait > 0 {
                wait -= 1;
                return;
            }
            wait = step;
            for position in run.step_by(stride).take(run_len) {
                plain[usize::from(data[position])] += 1;
                differences[usize::from(difference(position, distance))] += 1;
                sampled += 1;
            }
        },
    );
    // Only the starts of long runs were seen, and their ends gain less.
    let represented = literals.len().min(sampled * stride * (step + 1)) as f32;
    let saved = (entropy(&plain) - entropy(&differences)) / sampled.max(1) as f32 * represented;
    if saved < SEQUENCE_CHARGE * count as f32 + LITERAL_CHARGE * literals.len() as f32 {
        return LiteralForm::Plain;
    }

    let mut rest = literals[first_run..].iter_mut();
    runs(
        sequences,
        block,
        #[inline(always)]
        |run, distance| {
            run.zip(&mut rest)
                .for_each(|(position, literal)| *literal = difference(position, distance));
        },
    );
    LiteralForm::Differences
}
