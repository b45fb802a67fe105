//! A parse of records that needs no search: every match copies from the record before.
//!
//! Its distances cost a bit each, and its literals, as [differences](super::differences), are what
//! changes from record to record. A search finds longer matches, but at many distances, after each of
//! which the differences are other ones. So it is often far worse, and the deeper the worse.

use super::fields::{Array, MIN_MATCH};
use super::sequences::{Fields, Sequences};
use crate::copy::Match;
use crate::frame::RawBlock;
use crate::huffman::entropy::entropy;
use crate::matching::parse::follow_distance;
use crate::matching::records::{Records, sample_len};

/// In percent, as [`Records::likeness`].
const MIN_LIKENESS: usize = 50;
/// The length of the payload is estimated from pieces of this length, at most so many.
const PIECE_LEN: usize = 256;
const MAX_PIECES: usize = 16;
/// The length of the records is found anew for each stretch.
const STRETCH_LEN: usize = 8 << 10;
/// Shorter blocks have too few literals for differences.
const MIN_BLOCK_LEN: usize = 2 << 10;

/// Whether it is worth looking for records before a search. A message must be quick, so there that waits
/// until the search has done badly.
pub(super) fn is_long(block: RawBlock<'_>) -> bool {
    block.bytes().len() >= 16 << 10
}

#[inline(always)]
pub(super) fn has_records(block: RawBlock<'_>) -> bool {
    is_long(block) && Records::find(block.bytes(), MIN_LIKENESS).is_some()
}

/// The parse by records that a block could have.
#[derive(Clone, Copy, Debug)]
pub(super) struct ByRecords {
    distance: usize,
    /// Where the first match starts. Only after it can literals be differences.
    first_match: usize,
    /// The length of the payload, to within a few percent.
    pub estimate: usize,
}

impl ByRecords {
    /// `None` unless `block` has records or samples. `sequences` and `fields` are scratch space.
    #[inline(always)]
    pub fn weigh(
        block: RawBlock<'_>,
        sequences: &mut Sequences,
        fields: &mut Fields,
    ) -> Option<Self> {
        let (data, len) = (block.data, block.bytes().len());
        (len >= MIN_BLOCK_LEN).then_some(())?;
        let distance = match Records::find(block.bytes(), MIN_LIKENESS) {
            Some(records) => records.len,
            None => sample_len(block.bytes())?,
        };
        let first_match = (block.start + distance..)
            .take(len / 2)
            .find(|&start| data[start..][..MIN_MATCH] == data[start - distance..][..MIN_MATCH])?;

        let pieces = (len / (4 * PIECE_LEN)).min(MAX_PIECES);
        let mut differences = [0; 256];
        sequences.start(len);
        for piece in 0..pieces {
            let start = block.start + distance + piece * (len / pieces);
            let data = &data[..start + PIECE_LEN];
            let anchor = follow_distance(data, start, start, distance, sequences);
            sequences.push_literals(data, anchor..data.len());
            for position in start..data.len() {
                differences[usize::from(data[position].wrapping_sub(data[position - distance]))] +=
                    1;
            }
        }
        // The bytes of the matches were counted too, as zeros.
        differences[0] -= (pieces * PIECE_LEN - sequences.literals().len()) as u32;
        let mut counts = [[0; 256]; Array::COUNT];
        fields.fill(sequences);
        fields.count_with(sequences, &mut counts);
        let [literals, others @ ..] = &counts;
        let bits = coded_bits(literals).min(coded_bits(&differences))
            + others.iter().map(coded_bits).sum::<f32>();
        let estimate = bits / 8.0 * len as f32 / (pieces * PIECE_LEN) as f32;
        Some(Self { distance, first_match, estimate: estimate as usize })
    }

    pub fn may_beat(self, len: usize) -> bool {
        self.estimate < len + len / 32
    }

    #[inline(always)]
    pub fn parse(self, block: RawBlock<'_>, sequences: &mut Sequences) {
        let (data, Self { distance, first_match, .. }) = (block.data, self);
        sequences.start(block.bytes().len());
        sequences.push(data, block.start..first_match, Match { distance, length: MIN_MATCH });
        let (mut anchor, mut distance) = (first_match + MIN_MATCH, distance);
        for start in (anchor..data.len()).step_by(STRETCH_LEN) {
            let data = &data[..data.len().min(start + STRETCH_LEN)];
            let records = Records::find(&data[start..], MIN_LIKENESS);
            distance = records.map_or(distance, |records| records.len.min(start));
            anchor = follow_distance(data, anchor, start, distance, sequences);
        }
        sequences.push_literals(data, anchor..data.len());
    }
}

/// About what an array takes: at least a bit for each symbol, unless it is a run.
#[inline(always)]
fn coded_bits(counts: &[u32; 256]) -> f32 {
    let (total, most) =
        (counts.iter().sum::<u32>(), counts.iter().fold(0, |most, &count| count.max(most)));
    let ideal = entropy(counts);
    if 2 * most <= total || most == total {
        ideal
    } else {
        ideal - entropy(&[most, total - most]) + total as f32
    }
}
