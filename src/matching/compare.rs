//! Comparing the data with itself.

use crate::bits::{Lsb, Words};
use crate::cpu::{Mask, rarely};

/// The eight bytes from `position` on, the first lowest. Bytes past the end are zeros.
#[inline(always)]
pub(super) fn word_at(data: &[u8], position: usize) -> u64 {
    Words::<Lsb>::new(data).at_byte(position)
}

/// Which of `N` bytes from `position` on equal the one `distance` before them. `N` is 16 or 32. Bytes past
/// the end equal nothing, and nothing is equal at a distance that leaves the data.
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

/// How many bytes from `position` on, up to `limit`, equal those `distance` before them. It compares
/// `N` at a time, since a branch on the length is hard to predict.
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

/// How many bytes after `position` four bytes first equal those `distance` before them. It looks at `N`
/// bytes, and gives 32 if there is no such place.
#[inline(always)]
pub(super) fn repeat_delay<const N: usize>(data: &[u8], position: usize, distance: usize) -> usize {
    equal_bytes::<N>(data, position, distance).first_run_of_4()
}

/// How many of the bytes before `position`, up to `most`, equal those `distance` before them.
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
