//! Every distance of a block is as wide as the widest, so a few far matches may cost more than they save.

use crate::matching::parse::Sequence;
use alloc::vec::Vec;

/// About the bits of a record, less those of the escape that a longer run of literals may need.
const DROPPED_BITS: usize = 16;
/// One sequence in so many tells whether a look at all is worth its time.
const SAMPLE_STEP: usize = 16;

/// Turns the farthest matches into literals, if the others then gain more by a narrower field. Returns
/// how many literals that adds after the last sequence.
pub(crate) fn drop_far_matches(sequences: &mut Vec<Sequence>) -> usize {
    let widest = width(sequences.iter().fold(0, |bits, sequence| bits | sequence.distance));
    let is_promising = sequences.len() < 32 * SAMPLE_STEP
        || best_width(sequences.iter().step_by(SAMPLE_STEP), widest) < widest;
    let best = if is_promising { best_width(sequences.iter(), widest) } else { widest };
    let mut literals = 0;
    if best < widest {
        sequences.retain_mut(|sequence| {
            sequence.literals += core::mem::take(&mut literals);
            let is_far = width(sequence.distance) > best;
            if is_far {
                literals = sequence.literals + sequence.length;
            }
            !is_far
        });
    }
    literals as usize
}

fn width(distance: u32) -> usize {
    (u32::BITS - distance.leading_zeros()) as usize
}

/// The width of distances, up to the `widest` there is, that makes the shortest payload.
fn best_width<'a>(sequences: impl Iterator<Item = &'a Sequence>, widest: usize) -> usize {
    // By width: how many sequences, and the bits that dropping them would add.
    let (mut by_width, mut kept) = ([(0, 0); u32::BITS as usize + 1], 0);
    for sequence in sequences {
        let (count, loss) = &mut by_width[width(sequence.distance)];
        *count += 1;
        *loss += 8 * sequence.length as usize - DROPPED_BITS;
        kept += 1;
    }
    let (mut loss, mut best) = (0, (0, widest));
    for narrower in (1..widest).rev() {
        let dropped = by_width[narrower + 1];
        (kept, loss) = (kept - dropped.0, loss + dropped.1);
        best = best.max((((widest - narrower) * kept).saturating_sub(loss), narrower));
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_matches_go_only_if_they_save_less_than_they_cost() {
        let near = Sequence { literals: 2, length: 6, distance: 20 };
        for (length, is_dropped) in [(8, true), (4_000, false)] {
            let far = Sequence { literals: 1, length, distance: 100_000 };
            let mut sequences = alloc::vec![near; 1_000];
            (sequences[500], sequences[999]) = (far, far);
            let last_literals = drop_far_matches(&mut sequences);
            let expected = if is_dropped { (998, 11, 9) } else { (1_000, 1, 0) };
            assert_eq!((sequences.len(), sequences[500].literals, last_literals), expected);
        }
    }
}
