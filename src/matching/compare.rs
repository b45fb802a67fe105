//! Comparing the data with itself.

use crate::bits::{Lsb, Words};
use crate::copy::Match;
use crate::cpu::{equal_places, rarely};

/// The eight bytes from `position` on, the first lowest. Bytes past the end are zeros.
#[inline(always)]
pub(super) fn word_at(data: &[u8], position: usize) -> u64 {
    Words::<Lsb>::new(data).at_byte(position)
}

/// A bit for each of `N` bytes from `position` on that equals the one `distance` before it. `N` is 16
/// or 32. Bytes past the end equal nothing, and nothing is equal at a distance that leaves the data.
#[inline(always)]
pub(super) fn equal_bits<const N: usize>(data: &[u8], position: usize, distance: usize) -> u32 {
    let Some((here, there)) = Words::<Lsb>::new(data).chunks_apart::<N>(position, distance) else {
        rarely();
        return last_equal_bits(data, position, distance) & (u32::MAX >> (32 - N));
    };
    equal_bits_of(here, there)
}

#[inline(always)]
fn equal_bits_of<const N: usize>(here: &[u8; N], there: &[u8; N]) -> u32 {
    let half = |index: usize| {
        u32::from(equal_places(&here.as_chunks().0[index], &there.as_chunks().0[index]))
    };
    if N == 16 { half(0) } else { half(0) | half(1) << 16 }
}

/// Compares backwards from the end of the data, and shifts off what was not asked for.
#[inline(always)]
fn last_equal_bits(data: &[u8], position: usize, distance: usize) -> u32 {
    if distance > position {
        return 0;
    }
    let (mut bits, mut end) = (0u64, data.len());
    while end > position {
        if let Some(there) = data[..end - distance].last_chunk()
            && let Some(here) = data[..end].last_chunk()
        {
            (bits, end) = (bits << 16 | u64::from(equal_places(here, there)), end - 16);
        } else {
            end -= 1;
            bits = bits << 1 | u64::from(data[end] == data[end - distance]);
        }
    }
    (bits >> ((position - end) % 64)) as u32
}

/// How many bytes from `position` on, up to `limit`, equal those `distance` before them. It compares
/// `N` at a time, since a branch on the length is hard to predict.
#[inline(always)]
pub(super) fn common_length<const N: usize>(
    data: &[u8],
    position: usize,
    distance: usize,
    limit: usize,
) -> usize {
    let mut length = 0;
    loop {
        let equal = equal_bits::<N>(data, position + length, distance).trailing_ones() as usize;
        length += equal;
        if equal < N || length >= limit {
            return length.min(limit);
        }
    }
}

/// The first match of four bytes or more at a recent `distance` that starts at most `reach` bytes
/// after `position`, and how many bytes later that is. `reach` is at most `N` − 4.
#[inline(always)]
pub(super) fn next_repeat<const N: usize>(
    data: &[u8],
    position: usize,
    distance: usize,
    reach: usize,
) -> Option<(usize, Match)> {
    let equal = equal_bits::<N>(data, position, distance);
    let pairs = equal & equal >> 1;
    let delay = (pairs & pairs >> 2).trailing_zeros() as usize;
    if delay > reach || distance == 0 {
        return None;
    }
    let length = common_length::<32>(data, position + delay, distance, usize::MAX);
    Some((delay, Match { distance, length }))
}

/// How many of the bytes before `position`, up to `most`, equal those `distance` before them.
#[inline(always)]
pub(super) fn length_before(data: &[u8], position: usize, distance: usize, most: usize) -> usize {
    let mut length = 0;
    while let Some(earlier) = (position - length - distance).checked_sub(8) {
        let difference = word_at(data, earlier) ^ word_at(data, earlier + distance);
        length += difference.leading_zeros() as usize / 8;
        if difference != 0 || length >= most {
            return length.min(most);
        }
    }
    rarely();
    while length < most.min(position - distance)
        && data[position - length - 1] == data[position - length - 1 - distance]
    {
        length += 1;
    }
    length
}

/// The bytes around a position that is far from both ends of the data.
#[derive(Clone, Copy)]
pub(super) struct Around<'a>(&'a [u8; Around::LEN]);

impl<'a> Around<'a> {
    /// How many bytes it compares before the position, and from there on.
    pub const BEFORE: usize = 8;
    pub const AFTER: usize = 32;
    const LEN: usize = Self::BEFORE + Self::AFTER;

    #[inline(always)]
    pub fn at(data: &'a [u8], position: usize) -> Option<Self> {
        Self::before(data, position, 0)
    }

    /// The same for the position that is `distance` before such a one.
    #[inline(always)]
    pub fn before(data: &'a [u8], position: usize, distance: usize) -> Option<Self> {
        let start = position.wrapping_sub(Self::BEFORE);
        Some(Self(Words::<Lsb>::new(data).chunks_apart(start, distance)?.1))
    }

    /// The word at the position.
    #[inline(always)]
    pub fn word(self) -> u64 {
        self.word_before(0)
    }

    /// The word that starts `offset` bytes before it.
    #[inline(always)]
    pub fn word_before(self, offset: usize) -> u64 {
        word_at(self.0, Self::BEFORE - offset)
    }

    /// How many bytes from the position on equal those of `other`.
    #[inline(always)]
    pub fn equal_after(self, other: Self) -> usize {
        let [here, there] = [self.0, other.0]
            .map(|bytes| &bytes[Self::BEFORE..].as_chunks::<{ Around::AFTER }>().0[0]);
        equal_bits_of(here, there).trailing_ones() as usize
    }

    /// How many bytes before it do.
    #[inline(always)]
    pub fn equal_before(self, other: Self) -> usize {
        (word_at(self.0, 0) ^ word_at(other.0, 0)).leading_zeros() as usize / 8
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn lengths_equal_those_of_a_bytewise_comparison() {
        let mut rng = fastrand::Rng::with_seed(1);
        let data: Vec<u8> = (0..120).map(|_| 0x80 * u8::from(rng.u8(..) < 12)).collect();
        for position in 0..=data.len() {
            for distance in 1..=position {
                let is_equal = |&place: &usize| data[place] == data[place - distance];
                let after = (position..data.len()).take_while(is_equal).count();
                let before = (distance..position).rev().take_while(is_equal).count();
                for limit in [5, 40, usize::MAX] {
                    assert_eq!(
                        common_length::<16>(&data, position, distance, limit),
                        after.min(limit)
                    );
                    assert_eq!(
                        common_length::<32>(&data, position, distance, limit),
                        after.min(limit)
                    );
                    assert_eq!(length_before(&data, position, distance, limit), before.min(limit));
                }
            }
            assert_eq!(common_length::<32>(&data, position, position + 1, 9), 0);
        }
    }
}
