//! The work that vector code can take over, on a target that has none.

use super::Positions;
use super::code::{ByteCode, PackTable};
use crate::cpu::{Preload, Tier};

/// Writes some of `block` to 64 empty streams, and returns the bytes that are left. The streams will
/// be copied to `destination`.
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

/// Fills `out` from 64 streams, or says that it does not. The code must be fast, and no code to be
/// read may lie in the last 15 bytes of the payload.
pub(super) fn unpack(
    _tier: Tier,
    _code: &ByteCode,
    _payload: &[u8],
    _positions: &mut Positions,
    _out: &mut [u8],
) -> bool {
    false
}

/// Calls `visit` on parts of `data` that together hold, once, every byte whose value is `marked`.
pub(super) fn visit_marked(
    _tier: Tier,
    data: &[u8],
    _marked: &[bool; 256],
    mut visit: impl FnMut(&[u8]),
) {
    visit(data);
}
