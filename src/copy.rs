//! Copies for decoders. Where there is room, they move whole chunks and overshoot: a branch on the
//! exact length costs more than the spare bytes, which later output overwrites.

/// A repeat of earlier data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// How many bytes back the copy starts; at least 1.
    pub distance: usize,
    /// How many bytes are copied. If it exceeds the distance, the copy repeats itself.
    pub length: usize,
}

/// The size of one vector move, and so the most that a copy overshoots.
pub(crate) const CHUNK: usize = 32;

/// For each period up to eight bytes, a one at each of its multiples, and the greatest within 16 bytes.
const REPEATERS: [(u128, usize); 8] = {
    let mut repeaters = [(0, 0); 8];
    let mut place = 0;
    while place < 8 * 16 {
        let (period, byte) = (place / 16 + 1, place % 16);
        repeaters[period - 1].0 |= ((byte % period == 0) as u128) << (8 * byte);
        repeaters[period - 1].1 = 16 - 16 % period;
        place += 1;
    }
    repeaters
};

/// Copies `len` bytes from the start of `source` to the start of `target`, perhaps with some more.
#[inline(always)]
pub(crate) fn copy_literals(source: &[u8], target: &mut [u8], len: usize) {
    if len <= CHUNK
        && let (Some(source), Some(target)) =
            (source.first_chunk::<CHUNK>(), target.first_chunk_mut())
    {
        *target = *source;
    } else {
        copy_many(&source[..len], &mut target[..len]);
    }
}

/// Out of line, or the compiler may join both copies above into one call.
#[cold]
#[inline(never)]
fn copy_many(source: &[u8], target: &mut [u8]) {
    target.copy_from_slice(source);
}

/// Writes a match at `position`, where it must fit, and perhaps overwrites some bytes after it.
/// Its distance must be from 1 to `position`.
#[inline(always)]
pub(crate) fn copy_match(data: &mut [u8], position: usize, Match { distance, length }: Match) {
    let data = &mut data[position - distance..];
    let end = distance + length;
    if data.len() < end + CHUNK {
        return copy_exactly(data, distance, end);
    }
    let mut done = distance;
    if distance >= CHUNK {
        while done < end {
            copy_chunk(data, done - distance, done);
            done += CHUNK;
        }
        return;
    }
    if distance == 1 {
        return stamp(data, [data[0]; CHUNK], done..end, CHUNK);
    }
    if distance <= 8 {
        // A product repeats the pattern with no load of what has just been stored, which would stall.
        let period = u64::from_le_bytes(data.as_chunks().0[0]) & u64::MAX >> (64 - 8 * distance);
        let (repeater, step) = REPEATERS[distance - 1];
        return stamp(
            data,
            u128::from(period).wrapping_mul(repeater).to_le_bytes(),
            done..end,
            step,
        );
    }
    // Each copy doubles the repeating pattern, until a whole chunk of it can be held in a register.
    while done < CHUNK.min(end) {
        copy_chunk(data, 0, done);
        done *= 2;
    }
    if done < end {
        stamp(
            data,
            chunk_at(data, 0),
            done..end,
            CHUNK - usize::from(CHUNK as u8 % distance as u8),
        );
    }
}

#[inline(always)]
fn chunk_at(data: &[u8], start: usize) -> [u8; CHUNK] {
    data[start..start + CHUNK].as_chunks().0[0]
}

#[inline(always)]
fn copy_chunk(data: &mut [u8], from: usize, to: usize) {
    let chunk = chunk_at(data, from);
    data[to..to + CHUNK].copy_from_slice(&chunk);
}

#[inline(always)]
fn stamp<const N: usize>(
    data: &mut [u8],
    pattern: [u8; N],
    mut range: core::ops::Range<usize>,
    step: usize,
) {
    while range.start < range.end {
        data[range.start..range.start + N].copy_from_slice(&pattern);
        range.start += step;
    }
}

/// Repeats `data[..period]` up to `end`, and touches nothing after it.
#[cold]
fn copy_exactly(data: &mut [u8], period: usize, end: usize) {
    let mut done = period;
    while done < end {
        let len = done.min(end - done);
        data.copy_within(..len, done);
        done += len;
    }
}

/// Copies `N` bytes, all read before any is written.
///
/// # Safety
///
/// `N` bytes must be readable at `from` and writable at `to`. They may overlap.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) unsafe fn copy<const N: usize>(from: *const u8, to: *mut u8) {
    // SAFETY: the caller vouches for both ranges, and a byte array needs no alignment.
    unsafe { to.cast::<[u8; N]>().write(from.cast::<[u8; N]>().read()) }
}

/// Copies the bytes from `done` up to `len`, and at least a chunk.
///
/// # Safety
///
/// `done` must be at most `len`. `len` bytes and a chunk must be readable at `from` and writable at `to`.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) unsafe fn copy_chunks(from: *const u8, to: *mut u8, mut done: usize, len: usize) {
    loop {
        // SAFETY: `done` is at most `len`.
        unsafe { copy::<CHUNK>(from.add(done), to.add(done)) };
        done += CHUNK;
        if done >= len {
            return;
        }
        crate::cpu::keep_order();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::thinned;
    use alloc::vec::Vec;

    #[test]
    fn every_overlap_equals_a_bytewise_copy() {
        for distance in 1..=70 {
            for length in thinned((0..140).chain([1_000]), distance) {
                for slack in [0, CHUNK - 1, CHUNK] {
                    let mut expected: Vec<u8> = (1..=70).collect();
                    let mut actual = expected.clone();
                    (0..length).for_each(|_| expected.push(expected[expected.len() - distance]));
                    actual.resize(70 + length + slack, 0xEE);
                    copy_match(&mut actual, 70, Match { distance, length });
                    assert!(actual.starts_with(&expected), "{distance} back, {length} long");
                }
            }
        }
    }
}
