//! The kernels for AArch64. `vector.rs` says what each function does.
#![allow(unsafe_code)]

#[path = "../simd/bytes.rs"]
mod bytes;
#[path = "../simd/cursors.rs"]
mod cursors;
mod search;
mod unpack;

use super::code::{ByteCode, PackTable, UnpackTable};
use super::unpack::unpack_rest;
use super::{MAX_STREAMS, Positions};
use crate::cpu::{Preload, Tier};
use core::arch::aarch64::*;

bytes::load_and_store!(uint8x16_t, 16, "neon");

/// Leaves all to the scalar loop. Codes take two lookups in 256 bytes, and those alone keep NEON's
/// pipes busy for most of the time that the scalar loop needs.
pub(super) fn pack<'a>(
    _tier: Tier,
    _table: &PackTable,
    block: &'a [u8],
    _scratch: &mut [u8],
    _positions: &mut Positions,
    _destination: Preload,
) -> &'a [u8] {
    block
}

pub(super) fn unpack(
    tier: Tier,
    code: &ByteCode,
    payload: &[u8],
    positions: &mut Positions,
    out: &mut [u8],
) -> bool {
    let Tier::Simd128 = tier else { return false };
    let table = UnpackTable::new(code);
    // SAFETY: this module is built only for targets that have NEON.
    let rest = unsafe { unpack::unpack(&table, payload, positions, out) };
    unpack_rest::<MAX_STREAMS>(&table, payload, positions, rest);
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
        // SAFETY: this module is built only for targets that have NEON.
        Tier::Simd128 => unsafe { search::visit_marked(data, marked, visit) },
    }
}
