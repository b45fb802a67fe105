//! Chooses among the kernels for x86-64. `vector.rs` says what each function does.
#![allow(unsafe_code)]

mod avx2;
mod avx512;
#[path = "../simd/bytes.rs"]
mod bytes;
#[path = "../simd/cursors.rs"]
mod cursors;
mod decoding;
mod scatter;

use super::code::{ByteCode, PackTable};
use super::{BATCH, MAX_STREAMS, Positions};
use crate::cpu::{Preload, Tier};

pub(super) fn pack<'a>(
    tier: Tier,
    table: &PackTable,
    block: &'a [u8],
    scratch: &mut [u8],
    positions: &mut Positions,
    destination: Preload,
) -> &'a [u8] {
    let (batches, _) = block.as_chunks::<MAX_STREAMS>().0.as_chunks::<BATCH>();
    let Some(scratch) = scratch.first_chunk_mut() else { return block };
    // SAFETY: a tier's proofs show that the CPU has the features that its kernel enables.
    unsafe {
        match tier {
            Tier::Avx2(proof) if !proof.is_split() => {
                avx2::pack(table, batches, scratch, positions, destination)
            }
            Tier::Avx512(..) => avx512::pack(table, batches, scratch, positions, destination),
            _ => return block,
        }
    }
    &block[size_of_val(batches)..]
}

pub(super) fn unpack(
    tier: Tier,
    code: &ByteCode,
    payload: &[u8],
    positions: &mut Positions,
    out: &mut [u8],
) -> bool {
    // SAFETY: a tier's proofs show that the CPU has the features that its kernel enables.
    unsafe {
        match tier {
            Tier::Avx2(proof) if !proof.is_split() => avx2::unpack(code, payload, positions, out),
            Tier::Avx512(..) => avx512::unpack(code, payload, positions, out),
            _ => return false,
        }
    }
    true
}

pub(super) fn visit_marked(
    tier: Tier,
    data: &[u8],
    marked: &[bool; 256],
    mut visit: impl FnMut(&[u8]),
) {
    match tier {
        Tier::Portable => visit(data),
        // SAFETY: both tiers hold the proof that the CPU has AVX2.
        Tier::Avx2(_) | Tier::Avx512(..) => unsafe { avx2::visit_marked(data, marked, visit) },
    }
}
