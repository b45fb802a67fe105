//! Literals as differences from the bytes at the last match's distance.
//!
//! In an array of numbers, the byte that ends a match is most often near to the one that would have
//! gone on with it. The differences are then few and small where the bytes themselves look random.

use super::fields::LiteralForm;
use super::sequences::Sequences;
use crate::copy::Match;
use crate::huffman::entropy::entropy;
use core::ops::Range;

/// Fewer literals do not tell which form is shorter.
const MIN_LITERALS: usize = 1024;
/// About so many of them are looked at.
const SAMPLE_LEN: usize = 1024;
/// Differences decode more slowly, so they must save this many bits a sequence, and a literal.
const SEQUENCE_CHARGE: f32 = 0.75;
const LITERAL_CHARGE: f32 = 0.25;

/// Each run of literals after the first match, with the distance of the match before it.
#[inline(always)]
fn runs(
    sequences: impl Iterator<Item = (usize, Match)>,
    range: Range<usize>,
    mut visit: impl FnMut(Range<usize>, usize),
) {
    let (mut position, mut distance) = (range.start, 0);
    for (literals, found) in sequences {
        if distance > 0 {
            visit(position..position + literals, distance);
        }
        (position, distance) = (position + literals + found.length, found.distance);
    }
    visit(position..range.end, distance);
}

/// Turns the literals of `sequences`, the parse of `data[start..]`, into differences if a sample says that those are shorter.
#[inline(always)]
pub(super) fn apply_if_shorter(
    sequences: &mut Sequences,
    data: &[u8],
    start: usize,
) -> LiteralForm {
    let count = sequences.len();
    let (literals, sequences) = sequences.split();
    let Some((first_run, _)) = sequences.clone().next().filter(|_| literals.len() >= MIN_LITERALS)
    else {
        return LiteralForm::Plain;
    };
    let difference =
        |position: usize, distance: usize| data[position].wrapping_sub(data[position - distance]);

    let [mut plain, mut differences] = [[0; 256]; 2];
    // An odd stride visits every column of a table.
    let (stride, mut wait) = ((literals.len() / SAMPLE_LEN) | 1, 0);
    runs(
        sequences.clone(),
        start..data.len(),
        #[inline(always)]
        |run, distance| {
            while wait < run.len() {
                plain[usize::from(data[run.start + wait])] += 1;
                differences[usize::from(difference(run.start + wait, distance))] += 1;
                wait += stride;
            }
            wait -= run.len();
        },
    );
    let saved = (entropy(&plain) - entropy(&differences)) * stride as f32;
    if saved < SEQUENCE_CHARGE * count as f32 + LITERAL_CHARGE * literals.len() as f32 {
        return LiteralForm::Plain;
    }

    let mut rest = literals[first_run..].iter_mut();
    runs(
        sequences,
        start..data.len(),
        #[inline(always)]
        |run, distance| {
            run.zip(&mut rest)
                .for_each(|(position, literal)| *literal = difference(position, distance));
        },
    );
    LiteralForm::Differences
}

/// Makes the literals the bytes of `data[start..]` again.
pub(super) fn undo(sequences: &mut Sequences, data: &[u8], start: usize) {
    let (literals, sequences) = sequences.split();
    let mut rest = &mut literals[sequences.clone().next().map_or(0, |(first_run, _)| first_run)..];
    runs(sequences, start..data.len(), |run, _| {
        rest.split_off_mut(..run.len())
            .into_iter()
            .for_each(|own| own.copy_from_slice(&data[run.clone()]));
    });
}
