//! The work that vector code can take over, on a target that has none.

use super::batch::{Arrays, Batch};
use crate::cpu::Tier;

/// Unpacks the counts and lengths of leading sequences, and returns how many that was.
pub(super) fn unpack_lengths(_: Tier, _: &mut Batch, _: &mut Arrays<'_>) -> usize {
    0
}

/// Unpacks the distances of leading sequences, and returns how many that was.
pub(super) fn unpack_distances(_: Tier, _: &mut Batch, _: &mut Arrays<'_>) -> usize {
    0
}
