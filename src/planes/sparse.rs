//! Takes the commonest value out of a plane.
//!
//! A Huffman code takes at least a bit for each byte, and the high planes of small numbers are nearly all
//! one value. Such a plane becomes a *mask*, with a bit for each byte that has another value, and those
//! *exceptions*. A byte of the mask stands for eight of the plane, so it can take far less.
//!
//! ```text
//! plane       80 80 81 80 80 80 7F 80    80 80 80
//! mask        0100_0100                  0000_0000     the first byte's bit is the lowest
//! exceptions  81 7F
//! ```

use crate::bits::{Lsb, Words};
use crate::cpu::bitmap;

/// How many bytes of the plane a word of the mask stands for.
const WORD: usize = 64;

pub(crate) fn mask_len(plane_len: usize) -> usize {
    plane_len.div_ceil(8)
}

/// Fills `mask`, and returns how many exceptions it marks.
#[inline(always)]
pub(crate) fn mark(plane: &[u8], common: u8, mask: &mut [u8]) -> usize {
    let mut count = 0;
    let mut mark_word = |bytes: &[u8; WORD]| {
        let word = !bitmap(bytes, common);
        count += word.count_ones() as usize;
        word.to_le_bytes()
    };
    let (whole, rest) = plane.as_chunks::<WORD>();
    let (words, last) = mask.split_at_mut(8 * whole.len());
    for (bytes, word) in whole.iter().zip(words.as_chunks_mut().0) {
        *word = mark_word(bytes);
    }
    let mut padded = [common; WORD];
    padded[..rest.len()].copy_from_slice(rest);
    last.copy_from_slice(&mark_word(&padded)[..last.len()]);
    count
}

/// Copies the bytes that `mask` marks to the start of `exceptions`.
#[inline(always)]
pub(crate) fn gather(plane: &[u8], mask: &[u8], mut exceptions: &mut [u8]) {
    for (index, bytes) in plane.chunks(WORD).enumerate() {
        let (mut left, own);
        left = Words::<Lsb>::new(mask).at_byte(8 * index);
        (own, exceptions) = exceptions.split_at_mut(left.count_ones() as usize);
        for exception in own {
            *exception = bytes[left.trailing_zeros() as usize];
            left &= left.wrapping_sub(1);
        }
    }
}

/// How many exceptions `mask` marks, or `None` if one lies past the end of the plane.
#[inline(always)]
pub(crate) fn count_exceptions(mask: &[u8], plane_len: usize) -> Option<usize> {
    let padding = mask.get(plane_len / 8).map_or(0, |last| last >> (plane_len % 8));
    let words = (0..mask.len()).step_by(8).map(|start| Words::<Lsb>::new(mask).at_byte(start));
    (padding == 0).then(|| words.map(|word| word.count_ones() as usize).sum())
}

/// The inverse of [`gather`], for as many `exceptions` as [`count_exceptions`] gave.
#[inline(always)]
pub(crate) fn join(common: u8, mask: &[u8], mut exceptions: &[u8], plane: &mut [u8]) {
    plane.fill(common);
    for (index, bytes) in plane.chunks_mut(WORD).enumerate() {
        let (mut left, own) = (Words::<Lsb>::new(mask).at_byte(8 * index), exceptions);
        exceptions = &exceptions[left.count_ones() as usize..];
        for &exception in &own[..left.count_ones() as usize] {
            bytes[left.trailing_zeros() as usize] = exception;
            left &= left.wrapping_sub(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;
    use alloc::vec::Vec;

    #[test]
    fn a_plane_of_any_length_splits_bit_by_bit_and_joins_again() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 1..200 {
            let plane: Vec<u8> = (0..len).map(|_| rng.u8(..8).max(5)).collect();
            let (mut mask, mut exceptions) = (vec![0xEE; mask_len(len)], vec![0; len]);
            let count = mark(&plane, 5, &mut mask);
            gather(&plane, &mask, &mut exceptions);
            assert!((0..len).all(|i| (mask[i / 8] >> (i % 8) & 1 == 1) == (plane[i] != 5)));
            assert!(exceptions[..count].iter().eq(plane.iter().filter(|&&byte| byte != 5)));
            assert_eq!(count_exceptions(&mask, len), Some(count));
            let mut joined = vec![0; len];
            join(5, &mask, &exceptions[..count], &mut joined);
            assert_eq!(joined, plane);
        }
        assert_eq!(count_exceptions(&[0, 0b100], 10), None);
    }
}
