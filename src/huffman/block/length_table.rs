//! The code lengths at the start of a payload, each told by its step from the one before.
//!
//! | Bits | Meaning |
//! |---|---|
//! | `00` | The same length |
//! | `01s`, `100s`, `101s` | One, two or three longer (`s` = 0) or shorter |
//! | `110`, 4 bits | This length |
//! | `111`, Elias gamma | So many symbols have no code |
//!
//! The table ends with the symbol that completes the code.

use super::FAST_LEN;
use crate::bits::{BitCursor, BitOutput, Msb};
use crate::error::Corruption;
use crate::frame::Fault;

/// What the first step starts from.
const FIRST_LENGTH: u8 = 8;
const ABSOLUTE: u64 = 0b110;
const GAP: u64 = 0b111;
/// The prefix and its width for steps of −3 to 3.
const STEPS: [(u64, u32); 7] =
    [(0b1011, 4), (0b1001, 4), (0b011, 3), (0b00, 2), (0b010, 3), (0b1000, 4), (0b1010, 4)];
/// No symbol takes more than an absolute length does.
pub(super) const MAX_BYTES: usize = 256 * 7 / 8;

/// Writes the `lengths` of a complete code.
pub(super) fn write(lengths: &[u8; 256], out: &mut BitOutput<'_>) {
    for_each_field(lengths, |bits, width| out.write(bits, width));
}

/// How many bits [`write`] takes.
pub(super) fn bits(lengths: &[u8; 256]) -> usize {
    let mut total = 0;
    for_each_field(lengths, |_, width| total += width as usize);
    total
}

#[inline(always)]
fn for_each_field(lengths: &[u8; 256], mut visit: impl FnMut(u64, u32)) {
    let mut previous = FIRST_LENGTH;
    let mut gap = 0u64;
    let told = lengths
        .as_chunks::<8>()
        .0
        .iter()
        .rposition(|group| *group != [0; 8])
        .map_or(0, |last| 8 * last + 8);
    for &length in &lengths[..told] {
        if length == 0 {
            gap += 1;
            continue;
        }
        if gap > 0 {
            let width = 2 * gap.ilog2() + 1;
            visit(GAP << width | gap, 3 + width);
            gap = 0;
        }
        let step = STEPS.get(usize::from((length + 3).wrapping_sub(previous)));
        let (bits, width) = step.copied().unwrap_or((ABSOLUTE << 4 | u64::from(length), 7));
        visit(bits, width);
        previous = length;
    }
}

/// Reads lengths into `lengths`, which must be zeros, and returns how many symbols they cover.
#[inline]
pub(super) fn read(
    cursor: &mut BitCursor<'_, Msb>,
    lengths: &mut [u8; 256],
) -> Result<usize, Fault> {
    /// The step and the width that each four bits start with, up to those of `ABSOLUTE`.
    const BY_PREFIX: [(i8, u8); 12] = [
        (0, 2),
        (0, 2),
        (0, 2),
        (0, 2),
        (1, 3),
        (1, 3),
        (-1, 3),
        (-1, 3),
        (2, 4),
        (-2, 4),
        (3, 4),
        (-3, 4),
    ];
    let mut length = FIRST_LENGTH;
    let mut symbol = 0;
    let mut unused_space = 1i32 << FAST_LEN;
    while unused_space > 0 {
        let offset = cursor.position / 8;
        if symbol > 255 {
            return Err(Corruption::IncompleteCode.in_payload(offset));
        }
        if let Some(&(step, width)) = BY_PREFIX.get(cursor.peek(4) as usize) {
            cursor.position += usize::from(width);
            length = length.wrapping_add_signed(step);
        } else if cursor.take(3) == ABSOLUTE {
            length = cursor.take(4) as u8;
        } else {
            let zeros = (cursor.peek(8) as u8).leading_zeros();
            symbol += (cursor.take(2 * zeros + 1) as usize).max(1 << zeros);
            continue;
        }
        Corruption::check_range("a code length", length.into(), 1, FAST_LEN)
            .map_err(|cause| cause.in_payload(offset))?;
        lengths[symbol] = length;
        symbol += 1;
        unused_space -= 1 << (FAST_LEN - usize::from(length));
    }
    Ok(symbol)
}
