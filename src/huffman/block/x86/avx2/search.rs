//! Searches for the members of a set of bytes, 32 at a time.

use super::load;
use core::arch::x86_64::*;

/// Calls `visit` on parts of `data` that together hold, once, every byte whose value is `marked`.
#[target_feature(enable = "avx2")]
pub(in super::super) fn visit_marked(
    data: &[u8],
    marked: &[bool; 256],
    mut visit: impl FnMut(&[u8]),
) {
    // A bitmap for each half of the values: the low nibble picks a byte, the high nibble a bit.
    let mut bitmaps = [[0u8; 32]; 2];
    for (value, &marked) in marked.iter().enumerate() {
        bitmaps[value / 128][value % 16] |= u8::from(marked) << (value / 16 % 8);
    }
    bitmaps.iter_mut().for_each(|bitmap| bitmap.copy_within(..16, 16));
    let (low_half, high_half) = (load(&bitmaps[0]), load(&bitmaps[1]));
    let bit_of_nibble = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
    let hits = |piece: &[u8; 32]| {
        let bytes = load(piece);
        // A shuffle gives zero where the top bit is set, so each bitmap answers for its half only.
        let row = _mm256_or_si256(
            _mm256_shuffle_epi8(low_half, bytes),
            _mm256_shuffle_epi8(high_half, _mm256_xor_si256(bytes, _mm256_set1_epi8(-128))),
        );
        let nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
        _mm256_and_si256(row, _mm256_shuffle_epi8(bit_of_nibble, nibbles))
    };

    let (groups, _) = data.as_chunks::<32>().0.as_chunks::<4>();
    for group in groups {
        let [a, b, c, d] = [hits(&group[0]), hits(&group[1]), hits(&group[2]), hits(&group[3])];
        let any = _mm256_or_si256(_mm256_or_si256(a, b), _mm256_or_si256(c, d));
        if _mm256_testz_si256(any, any) == 1 {
            continue;
        }
        for (piece, hits) in group.iter().zip([a, b, c, d]) {
            let mut places =
                !_mm256_movemask_epi8(_mm256_cmpeq_epi8(hits, _mm256_setzero_si256())) as u32;
            while places != 0 {
                visit(&piece[places.trailing_zeros() as usize..][..1]);
                places &= places - 1;
            }
        }
    }
    visit(&data[groups.len() * 128..]);
}
