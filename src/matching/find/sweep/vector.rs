//! The work that vector code can take over, on a target that has none.

use super::keys::Keys;
use crate::cpu::Tier;

/// Does [`Keys::swap_in`] for whole groups of positions from `start` on, one for each of the distances.
/// The bytes go on for eight more. Says whether it has.
pub(super) fn swap_in(
    _: Tier,
    _bytes: &[u8],
    _start: u32,
    _: Keys,
    _table: &mut [u32],
    _distances: &mut [u32],
) -> bool {
    false
}
