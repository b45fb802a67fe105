//! Unpacks eight records at a time.
#![allow(unsafe_code)]

use super::batch::{BATCH_LEN, Batch, NOT_SHORT, short_limits};
use super::layout::Fields;
use crate::cpu::Tier;
use core::arch::x86_64::*;

/// Unpacks leading groups of eight records, as [`Batch::unpack`] does, and returns how many records
/// that was. It may go past `count`.
pub(super) fn unpack(
    tier: Tier,
    batch: &mut Batch,
    fields: Fields,
    records: &[u8],
    count: usize,
) -> usize {
    if matches!(tier, Tier::Portable) || fields.record_bits() > 32 {
        return 0;
    }
    // SAFETY: every other tier holds the proof that the CPU has AVX2.
    unsafe { kernel(batch, fields, records, count) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn kernel(batch: &mut Batch, fields: Fields, records: &[u8], count: usize) -> usize {
    let splat = |value: u32| _mm256_set1_epi32(value as i32);
    // Eight records take as many bytes as one takes bits. Each half of a register gets four.
    let group_len = fields.record_bits() as usize;
    let odd = fields.record_bits() as i32 % 2 * 4;
    let first_bits =
        _mm256_mullo_epi32(_mm256_setr_epi32(0, 1, 2, 3, 0, 1, 2, 3), splat(fields.record_bits()));
    let first_bits =
        _mm256_add_epi32(first_bits, _mm256_setr_epi32(0, 0, 0, 0, odd, odd, odd, odd));
    let first_bytes = _mm256_mullo_epi32(_mm256_srli_epi32::<3>(first_bits), splat(0x0101_0101));
    let (low_bytes, high_bytes) = (
        _mm256_add_epi32(first_bytes, splat(0x0302_0100)),
        _mm256_add_epi32(first_bytes, splat(0x0404_0404)),
    );
    let low_shift = _mm256_and_si256(first_bits, splat(7));
    let high_shift = _mm256_sub_epi32(splat(32), low_shift);
    let field = |record, start: u32, width: u32| {
        _mm256_and_si256(_mm256_srlv_epi32(record, splat(start)), splat((1 << width) - 1))
    };
    let (literal_limit, length_limit) = short_limits(fields);

    let mut done = 0;
    while done < count.min(BATCH_LEN - 7) {
        let Some(group) = records.get(done / 8 * group_len..).and_then(<[u8]>::first_chunk::<32>)
        else {
            break;
        };
        // SAFETY: a group has at most 32 bytes, so both loads of 16 end within the 32 of `group`.
        let bytes = unsafe {
            _mm256_loadu2_m128i(group.as_ptr().add(group_len / 2).cast(), group.as_ptr().cast())
        };
        let record = _mm256_or_si256(
            _mm256_srlv_epi32(_mm256_shuffle_epi8(bytes, low_bytes), low_shift),
            _mm256_sllv_epi32(_mm256_shuffle_epi8(bytes, high_bytes), high_shift),
        );
        let literals = field(record, 0, fields.literal_bits);
        let lengths = _mm256_add_epi32(
            field(record, fields.literal_bits, fields.length_bits),
            splat(fields.min_match as u32),
        );
        let distances =
            field(record, fields.literal_bits + fields.length_bits, fields.distance_bits);
        let too_long =
            _mm256_cmpgt_epi32(lengths, _mm256_min_epi32(distances, splat(length_limit - 1)));
        let not_short = _mm256_or_si256(
            too_long,
            _mm256_cmpgt_epi32(literals, splat(literal_limit.wrapping_sub(1))),
        );
        let lengths = _mm256_or_si256(literals, _mm256_slli_epi32::<16>(lengths));
        let distances = _mm256_or_si256(distances, _mm256_and_si256(not_short, splat(NOT_SHORT)));
        // SAFETY: each slice covers the eight values of four bytes that are written to it.
        unsafe {
            _mm256_storeu_si256(batch.lengths[done..done + 8].as_mut_ptr().cast(), lengths);
            _mm256_storeu_si256(batch.distances[done..done + 8].as_mut_ptr().cast(), distances);
        }
        done += 8;
    }
    done
}
