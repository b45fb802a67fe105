//! Hashes eight positions at a time with AVX2. `vector.rs` says what the function does.
//!
//! Positions that lie four apart are hashed together, as their words are side by side.
#![allow(unsafe_code)]

use super::keys::{GROUP_LEN, Keys, MULTIPLIERS};
use crate::cpu::Tier;
use core::arch::x86_64::*;
use core::hint::black_box;
use core::mem::transmute;

pub(super) fn swap_in(
    tier: Tier,
    bytes: &[u8],
    start: u32,
    keys: Keys,
    table: &mut [u32],
    distances: &mut [u32],
) -> bool {
    let applies = !matches!(tier, Tier::Portable);
    if applies {
        // SAFETY: every other tier holds the proof that the CPU has AVX2.
        unsafe {
            if keys.is_thin {
                kernel::<2>(bytes, start, keys, table, distances)
            } else {
                kernel::<1>(bytes, start, keys, table, distances)
            }
        };
    }
    applies
}

#[target_feature(enable = "avx2")]
fn kernel<const STEP: usize>(
    bytes: &[u8],
    start: u32,
    keys: Keys,
    table: &mut [u32],
    distances: &mut [u32],
) {
    assert!((1..32).contains(&keys.bits) && table.len() == 1 << keys.bits);
    let splat = |value: u32| _mm256_set1_epi32(value as i32);
    let mut positions = _mm256_add_epi32(
        splat(start.wrapping_add(keys.origin)),
        _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28),
    );
    for (group, distances) in distances.as_chunks_mut::<GROUP_LEN>().0.iter_mut().enumerate() {
        let bytes = &bytes[group * GROUP_LEN..][..GROUP_LEN + 8];
        let mut hashed = [[splat(0); 2]; 4];
        for (phase, hashed) in hashed.iter_mut().enumerate() {
            // SAFETY: the loads start within the first eight of 40 bytes, and need no alignment.
            let (low, high) = unsafe {
                (
                    _mm256_loadu_si256(bytes.as_ptr().add(phase).cast()),
                    _mm256_loadu_si256(bytes.as_ptr().add(phase + 4).cast()),
                )
            };
            let (low, high) = (
                _mm256_and_si256(low, splat(keys.masks[0])),
                _mm256_and_si256(high, splat(keys.masks[1])),
            );
            let high = _mm256_mullo_epi32(high, splat(MULTIPLIERS[0]));
            let high =
                _mm256_or_si256(_mm256_slli_epi32::<16>(high), _mm256_srli_epi32::<16>(high));
            let hash = _mm256_mullo_epi32(_mm256_xor_si256(low, high), splat(MULTIPLIERS[1]));
            let tags = _mm256_and_si256(
                _mm256_sllv_epi32(hash, splat(keys.bits)),
                splat(!keys.position_mask),
            );
            let entries = _mm256_add_epi32(tags, _mm256_add_epi32(positions, splat(phase as u32)));
            *hashed = [_mm256_srlv_epi32(hash, splat(32 - keys.bits)), entries];
        }
        positions = _mm256_add_epi32(positions, splat(GROUP_LEN as u32));
        // Through memory, as loads are quicker than taking the lanes out of registers.
        // SAFETY: a vector is eight integers.
        let hashed = unsafe { transmute::<&[[__m256i; 2]; 4], &[[[u32; 8]; 2]; 4]>(&hashed) };
        let hashed = black_box(hashed);
        for lane in 0..8 {
            for (phase, [indices, entries]) in hashed.iter().enumerate() {
                // SAFETY: an index has `keys.bits` bits, which by the assertion is within the table.
                let slot = unsafe { table.get_unchecked_mut(indices[lane] as usize) };
                distances[4 * lane + phase] = entries[lane].wrapping_sub(*slot);
                if phase % STEP == 0 {
                    *slot = entries[lane];
                }
            }
        }
    }
}
