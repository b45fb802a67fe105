//! Measures match lengths, forwards and backwards, with word and vector comparisons.

use crate::bits::{Lsb, Words};
use crate::cpu::{Mask, rarely};

/// Loads the eight bytes at `position` as a little-endian word. Bytes past the end are zeros.
#[inline(always)]
pub(super) fn word_at(data: &[u8], position: usize) -> u64 {
    Words::<Lsb>::new(data).at_byte(position)
}

/// Marks which of the `N` (16 or 32) bytes at `position` equal the byte `distance` before them. Bytes past
/// the end are unmarked, and so are all if `distance` exceeds `position`.
#[inline(always)]
pub(super) fn equal_bytes<const N: usize>(data: &[u8], position: usize, distance: usize) -> Mask {
    if let Some((here, there)) = Words::<Lsb>::new(data).chunks_apart::<N>(position, distance) {
        return Mask::equal(here, there);
    }
    rarely();
    if distance > position || position >= data.len() {
        return Mask::EMPTY;
    }
    // Compare the last bytes of the data, and drop those that were not asked for.
    if let Some(there) = data[..data.len() - distance].last_chunk::<N>()
        && let Some(here) = data.last_chunk()
    {
        return Mask::equal(here, there).skip(position + N - data.len());
    }
    (position..data.len())
        .rev()
        .fold(Mask::EMPTY, |mask, at| mask.push_front(data[at] == data[at - distance]))
}

/// Returns the length of the match at `position` and `distance`, up to `limit`. It compares `N` bytes at a
/// time, since a branch on the length is hard to predict.
#[inline(always)]
pub(super) fn common_length<const N: usize>(
    data: &[u8],
    position: usize,
    distance: usize,
    limit: usize,
) -> usize {
    let mut length = equal_bytes::<N>(data, position, distance).first_missing();
    let mut goes_on = length == N;
    while goes_on && length < limit {
        let equal = equal_bytes::<N>(data, position + length, distance).first_missing();
        (length, goes_on) = (length + equal, equal == N);
    }
    length.min(limit)
}

/// Returns the offset of the first 4-byte match at `distance` in the `N` bytes at `position`, or 32 if none.
#[inline(always)]
pub(super) fn repeat_delay<const N: usize>(data: &[u8], position: usize, distance: usize) -> usize {
    equal_bytes::<N>(data, position, distance).first_run_of_4()
}

/// Returns how far the match at `position` and `distance` extends backwards, up to `most` bytes.
#[inline(always)]
pub(super) fn length_before(data: &[u8], position: usize, distance: usize, most: usize) -> usize {
    let mut length = 0;
    if let Some((here, there)) =
        Words::<Lsb>::new(data).chunks_apart::<8>(position.wrapping_sub(8), distance)
    {
        length =
            (u64::from_le_bytes(*here) ^ u64::from_le_bytes(*there)).leading_zeros() as usize / 8;
        if length.min(most) < 8 {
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

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn lengths_equal_those_of_a_bytewise_comparison() {
        let mut rng = fastrand::Rng::with_seed(1);
        let data: Vec<u8> = (0..120).map(|_| 0x80 * u8::from(rng.u8(..) < 12)).collect();
        for position in (0..=data.len()).rev().step_by(crate::testing::THINNING) {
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
