//! CRC-32 of long data, for WebAssembly, which has no instruction for it.
//!
//! The polynomial divides x³⁰⁰ + x¹⁵⁵ + x¹¹⁷ + x⁸⁹ + 1, and so does the same with each power times 64.
//! So a word of data can be cleared, and XORed into the words 145, 183, 211 and 300 places later, with no
//! change to the CRC. Vector code folds all of the data into its last 300 words in that way, and only those
//! go through the lookup tables. The technique is known as Chorba.

use crc32fast::Hasher;

/// How many words later a word reappears.
const LAGS: [usize; 4] = [145, 183, 211, 300];
const WORD_LEN: usize = 8;
/// In bytes: the most that can be folded without reading its own result, and what is left at the end.
const PIECE_LEN: usize = LAGS[0] * WORD_LEN;
const REST_LEN: usize = LAGS[3] * WORD_LEN;
/// Shorter data, in bytes, does not repay the buffer and the rest.
const MIN_FOLDED_LEN: usize = 4 * REST_LEN;

/// As [`Hasher::update`].
#[inline]
pub(crate) fn update(hasher: &mut Hasher, bytes: &[u8]) {
    if cfg!(all(target_arch = "wasm32", target_feature = "simd128"))
        && bytes.len() >= MIN_FOLDED_LEN
    {
        *hasher = fold(hasher.clone().finalize(), bytes);
    } else {
        hasher.update(bytes);
    }
}

/// Continues `crc` over `bytes`, which are more than four longer than the rest.
#[inline(never)]
fn fold(crc: u32, bytes: &[u8]) -> Hasher {
    // The words that have been cleared, with room for more.
    let (mut cleared, mut end) = ([0; REST_LEN + 8 * PIECE_LEN], REST_LEN);
    let (front, rest) = bytes.split_at(bytes.len() - REST_LEN);
    // The CRC so far goes into the first bytes, and the hasher's own register starts at zero.
    let (mut register, mut hasher) = ((!crc).to_le_bytes(), Hasher::new_with_initial(!0));
    for (part, is_rest) in [(front, false), (rest, true)] {
        for piece in part.chunks(PIECE_LEN) {
            if end + PIECE_LEN > cleared.len() {
                cleared.copy_within(end - REST_LEN..end, 0);
                end = REST_LEN;
            }
            let (before, after) = cleared.split_at_mut(end);
            let [a, b, c, d] = LAGS.map(|lag| &before[end - lag * WORD_LEN..][..piece.len()]);
            let sums = &mut after[..piece.len()];
            for i in 0..piece.len() {
                sums[i] = piece[i] ^ a[i] ^ b[i] ^ c[i] ^ d[i];
            }
            sums.iter_mut()
                .zip(core::mem::take(&mut register))
                .for_each(|(sum, byte)| *sum ^= byte);
            if is_rest {
                hasher.update(sums);
                sums.fill(0);
            }
            end += piece.len();
        }
    }
    hasher
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn folding_gives_the_crc_of_the_tables() {
        let mut rng = fastrand::Rng::with_seed(1);
        let data: Vec<u8> = (0..50_000).map(|_| rng.u8(..)).collect();
        for len in (MIN_FOLDED_LEN..data.len()).step_by(1_013).chain([REST_LEN + 9 * PIECE_LEN]) {
            let crc = rng.u32(..);
            let mut plain = Hasher::new_with_initial(crc);
            plain.update(&data[..len]);
            assert_eq!(fold(crc, &data[..len]).finalize(), plain.finalize(), "{len} bytes");
        }
    }
}
