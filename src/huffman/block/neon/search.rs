//! Searches for the members of a set of bytes, 16 at a time.
//!
//! ```text
//! byte    bbbrrrrr
//!            └───┴─ picks a row of the bitmap: 32 bytes in two registers
//!         └─┴─────── picks a bit of that row
//! ```

use super::load;
use core::arch::aarch64::*;

/// Calls `visit` on parts of `data` that together hold, once, every byte whose value is `marked`.
#[target_feature(enable = "neon")]
pub(super) fn visit_marked(data: &[u8], marked: &[bool; 256], mut visit: impl FnMut(&[u8])) {
    let mut bitmap = [0; 32];
    for (bit, marked) in marked.as_chunks::<32>().0.iter().enumerate() {
        bitmap.iter_mut().zip(marked).for_each(|(row, &marked)| *row |= u8::from(marked) << bit);
    }
    let (halves, _) = bitmap.as_chunks();
    let bitmap = uint8x16x2_t(load(&halves[0]), load(&halves[1]));
    let bits = load(&core::array::from_fn(|bit| 1 << (bit % 8)));
    let hits = |piece: &[u8; 16]| {
        let rows = vqtbl2q_u8(bitmap, vandq_u8(load(piece), vdupq_n_u8(31)));
        vtstq_u8(rows, vqtbl1q_u8(bits, vshrq_n_u8::<5>(load(piece))))
    };
    // A narrowing shift keeps four bits of each byte.
    let nibbles = |hits: uint8x16_t| {
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits))))
    };

    let (groups, _) = data.as_chunks::<16>().0.as_chunks::<4>();
    for group in groups {
        let [a, b, c, d] = [hits(&group[0]), hits(&group[1]), hits(&group[2]), hits(&group[3])];
        if nibbles(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, d))) == 0 {
            continue;
        }
        for (piece, hits) in group.iter().zip([a, b, c, d]) {
            let mut places = nibbles(hits) & (u64::MAX / 15);
            while places != 0 {
                visit(&piece[places.trailing_zeros() as usize / 4..][..1]);
                places &= places - 1;
            }
        }
    }
    visit(&data[size_of_val(groups)..]);
}
