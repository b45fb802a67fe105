//! From batches of sequences to the data.

use super::batch::{Batch, NO_DISTANCE};
use super::fields::{LiteralForm, REPEATS, length_of};
use super::short::{Cursor, copy_sequences};
use crate::bits::{Lsb, Words};
use crate::copy::{Match, copy_literals, copy_match};
use crate::error::Corruption;

const LITERALS_RUN_OUT: Corruption =
    Corruption::Other("the sequences use more literals than their block has");

/// A block that is being decoded.
pub(super) struct Expander<'a> {
    /// Padded to the length of the block.
    pub literals: &'a [u8],
    pub literal_count: usize,
    pub form: LiteralForm,
    /// What follows the arrays in the payload. The bytes of wide lengths are taken from its end.
    pub tail: &'a [u8],
    pub window: usize,
    pub at: Cursor,
}

impl Expander<'_> {
    #[inline(always)]
    pub fn expand(&mut self, batch: &Batch, data: &mut [u8]) -> Result<(), Corruption> {
        let farthest = batch.distances[REPEATS..][..batch.len]
            .iter()
            .fold(0, |most, &distance| distance.max(most));
        self.at.index = 0;
        loop {
            self.at = match self.form {
                _ if farthest as usize > self.window => self.at,
                LiteralForm::Plain => copy_sequences::<false>(batch, self.at, self.literals, data),
                LiteralForm::Differences => {
                    copy_sequences::<true>(batch, self.at, self.literals, data)
                }
            };
            if self.at.literal > self.literal_count {
                return Err(LITERALS_RUN_OUT);
            }
            if self.at.index == batch.len {
                return Ok(());
            }
            self.expand_one(batch, data)?;
        }
    }

    /// The plain version, for any one sequence.
    #[inline(always)]
    fn expand_one(&mut self, batch: &Batch, data: &mut [u8]) -> Result<(), Corruption> {
        let Cursor { index, position, .. } = self.at;
        let mut widen = |code: u8| {
            length_of(code, || self.tail.split_off_last().copied())
                .ok_or(Corruption::Other("a length runs past the end of its block"))
        };
        let (run, length) = (widen(batch.counts[index])?, widen(batch.lengths[index])?);
        let [previous, distance] = [0, 1].map(|step| batch.distances[REPEATS - 1 + index + step]);
        if self.at.literal + run > self.literal_count {
            return Err(LITERALS_RUN_OUT);
        }
        Corruption::check_range(
            "the length of a sequence",
            run + length,
            0,
            data.len() - position,
        )?;
        if distance == NO_DISTANCE {
            return Err(Corruption::Other(
                "a distance repeats that of a sequence that does not exist",
            ));
        }
        // No more than the window counts, as a reader may have kept no more.
        Corruption::check_distance(distance as usize, self.window.min(position + run))?;
        self.put_literals(run, previous, data);
        copy_match(data, position + run, Match { distance: distance as usize, length });
        self.at.position += length;
        self.at.index += 1;
        Ok(())
    }

    /// Writes the literals after the last match, whose distance is `previous`.
    #[inline(always)]
    pub fn finish(
        &mut self,
        previous: u32,
        data: &mut [u8],
        start: usize,
        name: &'static str,
    ) -> Result<(), Corruption> {
        let run = self.literal_count - self.at.literal;
        Corruption::check_length(name, data.len() - start, self.at.position + run - start)?;
        self.put_literals(run, previous, data);
        Ok(())
    }

    #[inline(always)]
    fn put_literals(&mut self, run: usize, previous: u32, data: &mut [u8]) {
        let Cursor { literal, position, .. } = self.at;
        if self.form == LiteralForm::Plain || previous == NO_DISTANCE {
            copy_literals(&self.literals[literal..], &mut data[position..], run);
        } else {
            let (data, differences) = (
                &mut data[position - previous as usize..position + run],
                &self.literals[literal..][..run],
            );
            match previous {
                2 => add_by_records::<2>(data, differences),
                4 => add_by_records::<4>(data, differences),
                8 => add_by_records::<8>(data, differences),
                _ => add(data, differences),
            }
        }
        (self.at.literal, self.at.position) = (literal + run, position + run);
    }
}

/// Fills the end of `data` with `differences`, each added to the byte as far back as `data` is longer.
#[inline(always)]
fn add(data: &mut [u8], differences: &[u8]) {
    let distance = data.len() - differences.len();
    for (index, difference) in differences.iter().enumerate() {
        data[distance + index] = difference.wrapping_add(data[index]);
    }
}

/// As [`add`] at a distance of two, four or eight, a word at a time and with the last record in a register.
#[inline(always)]
fn add_by_records<const N: usize>(data: &mut [u8], differences: &[u8]) {
    const TOPS: u64 = u64::MAX / 255 * 0x80;
    let add_bytes = |a: u64, b: u64| ((a & !TOPS) + (b & !TOPS)) ^ ((a ^ b) & TOPS);
    let (words, rest) = differences.as_chunks::<8>();
    let mut last = Words::<Lsb>::new(&data[..N]).at_byte(0);
    for (target, &word) in data[N..].as_chunks_mut::<8>().0.iter_mut().zip(words) {
        let word = u64::from_le_bytes(word);
        let sums = match N {
            2 => {
                let pairs = add_bytes(word, word << 16);
                add_bytes(add_bytes(pairs, pairs << 32), last * 0x0001_0001_0001_0001)
            }
            4 => add_bytes(add_bytes(word, word << 32), last << 32 | last),
            _ => add_bytes(word, last),
        };
        (*target, last) = (sums.to_le_bytes(), sums >> (64 - 8 * N));
    }
    add(&mut data[size_of_val(words)..], rest);
}
