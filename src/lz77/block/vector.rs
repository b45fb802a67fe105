//! The work that vector code can take over, on a target that has none.

use super::batch::Batch;
use super::layout::Fields;
use crate::cpu::Tier;

/// Unpacks leading records, and returns how many that was.
pub(super) fn unpack(_: Tier, _: &mut Batch, _: Fields, _records: &[u8], _count: usize) -> usize {
    0
}
