//! Delta-coded literals: each is stored as its difference from the byte at the last match's distance.
//!
//! Byte planes do not apply to a table whose rows differ in length. But the byte that ends a match there
//! is often close in value to the one that would have continued it. This makes an SQLite file 8% smaller.

use super::fields::LiteralForm;
use super::sequences::Parse;
use crate::huffman::entropy::entropy;

/// Fewer literals do not show which form is shorter.
const MIN_LITERALS: usize = 1024;
/// About this many of them are looked at.
const SAMPLE_LEN: usize = 1024;
/// Differences decode more slowly, so they must save this many bits a sequence, and a literal.
const SEQUENCE_CHARGE: f32 = 0.75;
const LITERAL_CHARGE: f32 = 0.25;

/// The form in which a sample of the literals is shorter.
#[inline(always)]
pub(super) fn choose_form(parse: Parse<'_>) -> LiteralForm {
    let (literals, data) = (parse.literal_count(), parse.data);
    if literals < MIN_LITERALS || parse.sequences.is_empty() {
        return LiteralForm::Plain;
    }
    let [mut plain, mut differences] = [[0; 256]; 2];
    parse.sample_literals(
        SAMPLE_LEN,
        #[inline(always)]
        |run, distance| {
            for position in run.filter(|_| distance > 0) {
                plain[usize::from(data[position])] += 1;
                differences[usize::from(data[position].wrapping_sub(data[position - distance]))] +=
                    1;
            }
        },
    );
    let saved = (entropy(&plain) - entropy(&differences)) / plain.iter().sum::<u32>().max(1) as f32;
    let pays = (saved - LITERAL_CHARGE) * literals as f32
        >= SEQUENCE_CHARGE * parse.sequences.len() as f32;
    if pays { LiteralForm::Differences } else { LiteralForm::Plain }
}

/// Turns the `literals` of `parse` into differences.
#[inline(always)]
pub(super) fn apply(parse: Parse<'_>, mut literals: &mut [u8]) {
    let (mut position, mut distance) = (parse.start, 0);
    let mut subtract = |count: usize, position: usize, distance: usize| {
        let run;
        (run, literals) = core::mem::take(&mut literals).split_at_mut(count);
        for (literal, base) in
            run.iter_mut().zip(&parse.data[position - distance..]).filter(|_| distance > 0)
        {
            *literal = literal.wrapping_sub(*base);
        }
    };
    for sequence in parse.sequences {
        subtract(sequence.literals as usize, position, distance);
        (position, distance) = (position + sequence.len(), sequence.distance as usize);
    }
    subtract(parse.data.len() - position, position, distance);
}
