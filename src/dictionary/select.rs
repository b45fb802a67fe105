//! Chooses the content of a dictionary, much as zstd's COVER algorithm does.
//!
//! 1. The selector counts in how many messages each *gram*, a string of six bytes, occurs.
//! 2. It divides the messages into groups, called *stretches*. From each it takes the substring, or
//!    *piece*, whose grams are the most common.
//! 3. It sets the counts of those grams to zero, so that no later piece repeats them.

use crate::bits::{Lsb, Words};
use alloc::vec;
use alloc::vec::Vec;

const GRAM_LEN: usize = 6;
/// Grams are counted by a hash of this many bits, or of fewer for few samples.
const MAX_HASH_BITS: u32 = 21;
/// The stretches are gone through at most this many times, which keeps the time linear.
const MAX_ROUNDS: usize = 6;

pub(super) struct Selector<'a> {
    messages: &'a [&'a [u8]],
    len: usize,
    hash_bits: u32,
    /// For each hash, how many messages have it, but for the first.
    counts: Vec<u32>,
}

impl<'a> Selector<'a> {
    pub fn new(messages: &'a [&'a [u8]]) -> Self {
        let len = messages.iter().map(|message| message.len()).sum::<usize>();
        let hash_bits = MAX_HASH_BITS.min(len.max(64).ilog2() + 4);
        let mut selector = Self { messages, len, hash_bits, counts: vec![0; 1 << hash_bits] };
        let mut last_message = vec![0; 1 << hash_bits];
        for (number, message) in (1u32..).zip(messages) {
            for position in 0..grams_in(message) {
                let hash = selector.hash(message, position);
                let last = core::mem::replace(&mut last_message[hash], number);
                // With one message, there is nothing to go by but what that has.
                selector.counts[hash] +=
                    u32::from(last != number && (last > 0 || messages.len() == 1));
            }
        }
        selector
    }

    fn hash(&self, message: &[u8], position: usize) -> usize {
        let gram = Words::<Lsb>::new(message).at_byte(position) << (64 - 8 * GRAM_LEN);
        (gram.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - self.hash_bits)) as usize
    }

    /// Up to `max_len` bytes in pieces of up to `piece_len`, the best last, where they are nearest.
    pub fn select(&self, piece_len: usize, max_len: usize) -> Vec<u8> {
        let (mut counts, mut in_piece) = (self.counts.clone(), vec![0u16; self.counts.len()]);
        let usual_len = piece_len.min(self.len / self.messages.len().max(1)).max(1);
        let stretches = (max_len / usual_len / 2).clamp(1, self.messages.len().max(1));
        let (mut pieces, mut room) = (Vec::new(), max_len);
        for turn in 0..MAX_ROUNDS * stretches {
            if room < GRAM_LEN {
                break;
            }
            let bound = |stretch: usize| {
                (stretch as u64 * self.messages.len() as u64 / stretches as u64) as usize
            };
            let stretch = &self.messages[bound(turn % stretches)..bound(turn % stretches + 1)];
            let candidates = stretch.iter().map(|message| {
                self.best_piece(message, piece_len.min(room), &counts, &mut in_piece)
            });
            let Some((score, piece)) =
                candidates.max_by_key(|&(score, _)| score).filter(|&(score, _)| score > 0)
            else {
                continue;
            };
            (0..grams_in(piece)).for_each(|position| counts[self.hash(piece, position)] = 0);
            pieces.push((score / piece.len() as u64, piece));
            room -= piece.len();
        }
        pieces.sort_by_key(|&(worth, _)| worth);
        pieces.into_iter().flat_map(|(_, piece)| piece).copied().collect()
    }

    /// The piece of `message` whose distinct grams have the greatest sum of `counts`, and that sum.
    /// `in_piece` is scratch space, all zeros.
    fn best_piece(
        &self,
        message: &'a [u8],
        piece_len: usize,
        counts: &[u32],
        in_piece: &mut [u16],
    ) -> (u64, &'a [u8]) {
        let (grams, span) = (grams_in(message), piece_len + 1 - GRAM_LEN);
        let (mut score, mut best, mut end) = (0, 0, 0);
        for position in 0..grams {
            if let Some(leaving) = position.checked_sub(span).map(|first| self.hash(message, first))
            {
                in_piece[leaving] -= 1;
                score -= u64::from(counts[leaving]) * u64::from(in_piece[leaving] == 0);
            }
            let entering = self.hash(message, position);
            score += u64::from(counts[entering]) * u64::from(in_piece[entering] == 0);
            in_piece[entering] += 1;
            if score > best {
                (best, end) = (score, position + 1);
            }
        }
        (grams.saturating_sub(span)..grams)
            .for_each(|position| in_piece[self.hash(message, position)] = 0);
        let start = (end.saturating_sub(span)..end)
            .find(|&position| counts[self.hash(message, position)] > 0);
        (best, start.map_or(&[], |start| &message[start..end + GRAM_LEN - 1]))
    }
}

fn grams_in(bytes: &[u8]) -> usize {
    bytes.len().saturating_sub(GRAM_LEN - 1)
}
