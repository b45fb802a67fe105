//! Chooses among the kernels for x86-64. `vector.rs` says what each function does.

mod avx2;
mod avx512;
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
    match (tier, scratch.first_chunk_mut()) {
        (Tier::Avx2(proof), Some(scratch)) if !proof.is_split() => {
            avx2::pack(proof, table, batches, scratch, positions, destination)
        }
        (Tier::Avx512(_, proof), Some(scratch)) => {
            avx512::pack(proof, table, batches, scratch, positions, destination)
        }
        _ => return block,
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
    match tier {
        Tier::Portable => return false,
        Tier::Avx2(proof) if proof.is_split() => return false,
        Tier::Avx2(proof) => avx2::unpack(proof, code, payload, positions, out),
        Tier::Avx512(_, proof) => avx512::unpack(proof, code, payload, positions, out),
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
        Tier::Avx2(proof) | Tier::Avx512(proof, _) => {
            avx2::visit_marked(proof, data, marked, visit)
        }
    }
}
