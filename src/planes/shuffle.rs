//! Splits records into planes, and joins planes into records.
//!
//! Both work on one field at a time, a *tile* of its numbers at a time:
//!
//! ```text
//! records  --load-->  tile  --transform-->  tile  --one pass a byte-->  planes
//! records  <--store-- tile  <--running sum- tile  <--one pass a byte--  planes
//! ```
//!
//! Each pass is a loop over an array in the first-level cache, in which no step needs the one before.
//! The compiler turns such loops into vector code on any target. [`Field::transformed`] is the plain
//! version, and a test holds these equal to it.

use super::lane::Lane;
use super::layout::{BIAS, ByteOrder, Field, Layout, Mapping, Transform};
use crate::bits::{Lsb, Words};
use crate::cpu::{Tier, prefetch};
use core::num::Wrapping;

/// How many numbers a tile holds.
const TILE: usize = 256;
/// A running sum advances by this many numbers at a time. A tile has as many places before its start.
const GROUP: usize = 16;

/// Joining asks for its input and output this many tiles early, as both are seldom in the cache.
const AHEAD: usize = 4;

type Tile<L> = [L; GROUP + TILE];

/// Calls `$function` with the narrowest lane that holds the field.
macro_rules! with_lane {
    ($field:expr, $function:ident $arguments:tt) => {
        match $field.width {
            1 => $function::<Wrapping<u8>> $arguments,
            2 => $function::<Wrapping<u16>> $arguments,
            3 | 4 => $function::<Wrapping<u32>> $arguments,
            _ => $function::<Wrapping<u64>> $arguments,
        }
    };
}

/// Fills `planes` from `bytes`. It gets one plane after another: field by field, the lowest byte first.
pub(crate) fn split(layout: &Layout, bytes: &[u8], planes: &mut [u8], tier: Tier) {
    let (stride, len) = (layout.record_len, layout.plane_len(bytes.len()));
    for (offset, field) in layout.placed_fields() {
        let column = &bytes[layout.lead + offset..];
        tier.run_on(
            &mut planes[offset * len..][..field.width * len],
            &mut (),
            #[inline(always)]
            move |planes, ()| with_lane!(field, split_field(field, column, stride, planes)),
        );
    }
}

/// The inverse of [`split`]. `bytes` has its head already, and its tail is left as it is.
pub(crate) fn join<'a>(
    layout: &Layout,
    plane: impl Fn(usize) -> &'a [u8],
    bytes: &mut [u8],
    tier: Tier,
) {
    for (offset, field) in layout.placed_fields() {
        let planes: [&[u8]; 8] =
            core::array::from_fn(|byte| plane(offset + byte.min(field.width - 1)));
        join_column(field, &planes, &mut bytes[layout.lead + offset..], layout.record_len, tier);
    }
}

fn join_column(field: Field, planes: &[&[u8]; 8], column: &mut [u8], stride: usize, tier: Tier) {
    tier.run_on(
        column,
        &mut (),
        #[inline(always)]
        move |column, ()| with_lane!(field, join_field(field, planes, column, stride)),
    );
}

/// `column` starts with the field of the head's record, and has the next every `stride` bytes.
#[inline(always)]
fn split_field<L: Lane>(field: Field, column: &[u8], stride: usize, planes: &mut [u8]) {
    let len = planes.len() / field.width;
    let (mut numbers, mut changed) =
        ([L::of(field.read(column, 0)); GROUP + TILE], [L::of(0); TILE]);
    let division = Division::<L>::of(field);
    for first in (0..len).step_by(TILE) {
        let count = TILE.min(len - first);
        load(field, &column[(first + 1) * stride..], stride, &mut numbers[GROUP..][..count]);
        let back = |records: usize| &numbers[GROUP - records..][..TILE];
        let (now, last, second_last) = (back(0), back(1), back(2));
        match field.transform {
            Transform::None => changed.copy_from_slice(now),
            Transform::Rotate => fill(&mut changed, |i| rotate_top(field, now[i], 1)),
            Transform::Delta => fill(&mut changed, |i| now[i] - last[i] + L::of(BIAS)),
            Transform::DoubleDelta => {
                fill(&mut changed, |i| now[i] - last[i] - last[i] + second_last[i] + L::of(BIAS));
            }
        }
        let differences = changed.iter_mut().map(|number| (*number - L::of(BIAS), number));
        match field.mapping {
            Mapping::UNDIVIDED => {}
            Mapping::Biased(_) => differences.for_each(|(it, number)| *number = division.apply(it)),
            Mapping::Zigzag => differences.for_each(|(it, number)| *number = zigzag(field, it)),
        }
        for (byte, plane) in planes.chunks_exact_mut(len).enumerate().take(L::LEN) {
            for (place, &number) in plane[first..][..count].iter_mut().zip(&changed) {
                *place = (number >> (8 * byte)).low_byte();
            }
        }
        numbers.copy_within(GROUP + TILE - 2.., GROUP - 2);
    }
}

#[inline(always)]
fn join_field<L: Lane>(field: Field, planes: &[&[u8]; 8], column: &mut [u8], stride: usize) {
    let (len, order) = (planes[0].len(), field.transform.order());
    let [mut tile, mut scratch] = [[L::of(0); GROUP + TILE]; 2];
    // The last number, and the last difference.
    let mut totals = [L::of(field.read(column, 0)), L::of(0)];
    let division = Division::<L>::of(field);
    let is_array =
        stride == L::LEN && field.width == L::LEN && field.byte_order == ByteOrder::Little;
    for first in (0..len).step_by(TILE) {
        let count = TILE.min(len - first);
        for plane in &planes[..field.width] {
            fetch(plane, first + AHEAD * TILE, TILE);
        }
        fetch(column, (first + AHEAD * TILE) * stride, TILE * L::LEN);
        // Bytes above the field's width are of no account, so each lane takes as many as it holds.
        let planes = planes.map(|plane| &plane[first..][..count]);
        // Floats need no running sum, so an array of them goes straight to the output.
        if is_array && field.transform == Transform::Rotate {
            let field = Field { width: L::LEN, ..field };
            let lanes = column[(first + 1) * stride..][..count * L::LEN].chunks_exact_mut(L::LEN);
            for (index, bytes) in (0..count).zip(lanes) {
                rotate_top(field, gather::<L>(&planes, index), 15).store(bytes);
            }
            continue;
        }
        let numbers = &mut tile[GROUP..][..count];
        for (index, number) in numbers.iter_mut().enumerate() {
            *number = gather(&planes, index);
        }
        let each = numbers.iter_mut();
        match (field.transform, field.mapping) {
            (Transform::None, _) => {}
            (Transform::Rotate, _) => {
                each.for_each(|number| *number = rotate_top(field, *number, 15))
            }
            (_, Mapping::UNDIVIDED) => each.for_each(|number| *number = *number - L::of(BIAS)),
            (_, Mapping::Biased(_)) => each.for_each(|number| *number = division.undo(*number)),
            (_, Mapping::Zigzag) => each.for_each(|number| *number = unzigzag(field, *number)),
        }
        for total in totals[..order].iter_mut().rev() {
            running_sum(&mut tile, &mut scratch, total);
        }
        store(field, &mut tile[GROUP..][..count], &mut column[(first + 1) * stride..], stride);
    }
}

/// The number whose bytes stand at `index` in the `planes`.
#[inline(always)]
fn gather<L: Lane>(planes: &[&[u8]; 8], index: usize) -> L {
    (0..L::LEN).fold(L::of(0), |sum, byte| sum | L::of(planes[byte][index].into()) << (8 * byte))
}

#[inline(always)]
fn fetch(bytes: &[u8], start: usize, len: usize) {
    (start..start + len).step_by(64).for_each(|line| prefetch(bytes, line));
}

#[inline(always)]
fn fill<L>(tile: &mut [L; TILE], number: impl Fn(usize) -> L) {
    tile.iter_mut().enumerate().for_each(|(index, place)| *place = number(index));
}

/// Reads a number from every `stride`-th byte of `column`. Bytes above the field's width are arbitrary.
#[inline(always)]
fn load<L: Lane>(field: Field, column: &[u8], stride: usize, numbers: &mut [L]) {
    if stride == L::LEN && field.width == L::LEN {
        let lanes = column.chunks_exact(L::LEN);
        numbers.iter_mut().zip(lanes).for_each(|(number, bytes)| *number = L::load(bytes));
    } else {
        for (index, number) in numbers.iter_mut().enumerate() {
            *number = L::of(Words::<Lsb>::new(column).at_byte(index * stride));
        }
    }
    reorder(field, numbers);
}

#[inline(always)]
fn store<L: Lane>(field: Field, numbers: &mut [L], column: &mut [u8], stride: usize) {
    reorder(field, numbers);
    // Each arm has a constant width, so that a number takes one or two stores.
    match field.width {
        width if width == L::LEN && stride == L::LEN => {
            let lanes = column.chunks_exact_mut(L::LEN);
            numbers.iter().zip(lanes).for_each(|(number, bytes)| number.store(bytes));
        }
        width if width == L::LEN => scatter(numbers, column, stride, L::LEN),
        3 if L::LEN == 4 => scatter(numbers, column, stride, 3),
        5 if L::LEN == 8 => scatter(numbers, column, stride, 5),
        6 if L::LEN == 8 => scatter(numbers, column, stride, 6),
        _ => scatter(numbers, column, stride, L::LEN - 1),
    }
}

#[inline(always)]
fn scatter<L: Lane>(numbers: &[L], column: &mut [u8], stride: usize, width: usize) {
    for (index, number) in numbers.iter().enumerate() {
        number.store(&mut column[index * stride..][..width]);
    }
}

/// Turns the numbers of a big-endian field around.
#[inline(always)]
fn reorder<L: Lane>(field: Field, numbers: &mut [L]) {
    if field.byte_order == ByteOrder::Big {
        let unused = 8 * (L::LEN - field.width);
        numbers.iter_mut().for_each(|number| *number = number.swap_bytes() >> unused);
    }
}

/// Rotates the top 16 bits of the field left by `count`.
#[inline(always)]
fn rotate_top<L: Lane>(field: Field, number: L, count: usize) -> L {
    let low = L::of(field.mask() >> 16);
    let top = L::of(field.mask() ^ field.mask() >> 16);
    let bits = number & top;
    (bits << count | bits >> (16 - count)) & top | number & low
}

#[inline(always)]
fn zigzag<L: Lane>(field: Field, difference: L) -> L {
    let sign = difference >> (8 * field.width - 1) & L::of(1);
    (difference + difference) ^ (L::of(0) - sign)
}

#[inline(always)]
fn unzigzag<L: Lane>(field: Field, number: L) -> L {
    (number & L::of(field.mask())) >> 1 ^ (L::of(0) - (number & L::of(1)))
}

/// Replaces each number of `tile` with the sum of `total` and all numbers up to it.
///
/// A plain running sum makes each addition wait for the last. Here the first pass sums every four
/// neighbours. The second adds four of those sums to the result of [`GROUP`] places before.
#[inline(always)]
fn running_sum<L: Lane>(tile: &mut Tile<L>, fours: &mut Tile<L>, total: &mut L) {
    for i in GROUP..GROUP + TILE {
        fours[i] = tile[i] + tile[i - 1] + tile[i - 2] + tile[i - 3];
    }
    let mut sums = [*total; GROUP];
    for (index, group) in tile[GROUP..].as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
        let fours = &fours[index * GROUP..][..2 * GROUP];
        for i in 0..GROUP {
            sums[i] = sums[i] + (fours[i + 16] + fours[i + 12] + fours[i + 8] + fours[i + 4]);
        }
        *group = sums;
    }
    *total = sums[GROUP - 1];
}

/// The modular division of a field's differences, with the bias.
#[derive(Clone, Copy)]
struct Division<L> {
    odd: L,
    inverse: L,
    twos: usize,
    /// The field's bits less `twos`, or 0 if that is 0: the other half of a rotation.
    rest: usize,
    bias: L,
    mask: L,
}

impl<L: Lane> Division<L> {
    #[inline(always)]
    fn of(field: Field) -> Self {
        let (odd, twos) = field.factors();
        Self {
            odd: L::of(odd),
            inverse: L::of(field.inverse()),
            twos: twos as usize,
            rest: ((field.bits() - twos) % field.bits()) as usize,
            bias: L::of(field.rotate_left(BIAS, twos)),
            mask: L::of(field.mask()),
        }
    }

    #[inline(always)]
    fn apply(self, difference: L) -> L {
        let biased = (difference * self.inverse + self.bias) & self.mask;
        biased >> self.twos | biased << self.rest
    }

    #[inline(always)]
    fn undo(self, number: L) -> L {
        let number = number & self.mask;
        ((number << self.twos | number >> self.rest) - self.bias) * self.odd
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;
    use alloc::vec::Vec;
    use core::num::NonZeroU32;
    use fastrand::Rng;

    fn random_layout(rng: &mut Rng) -> Layout {
        let field = |rng: &mut Rng| {
            let (width, transform) = (rng.usize(1..=8), rng.choice(Transform::ALL).unwrap());
            let width = width.max(if transform == Transform::Rotate { 2 } else { 1 });
            let divisor = rng.u32(..) >> (32 - 8 * width.min(4)) << rng.u32(..3) >> 2;
            let divisor = NonZeroU32::new(divisor).map_or(Mapping::UNDIVIDED, Mapping::Biased);
            let mappings = [Mapping::UNDIVIDED, Mapping::Zigzag, divisor];
            let mapping = mappings[rng.usize(..if transform.order() > 0 { 3 } else { 1 })];
            let byte_order = rng.choice([ByteOrder::Little, ByteOrder::Big]).unwrap();
            Field { width, byte_order, transform, mapping }
        };
        let fields: Vec<Field> = (0..rng.usize(..4).max(1)).map(|_| field(rng)).collect();
        let record_len = fields.iter().map(|field| field.width).sum();
        Layout { record_len, lead: rng.usize(..record_len), fields }
    }

    fn plain_split(layout: &Layout, bytes: &[u8]) -> Vec<u8> {
        let mut planes = Vec::new();
        for (offset, field) in layout.placed_fields() {
            let at = |record: usize| {
                field.read(bytes, layout.lead + offset + record * layout.record_len)
            };
            for byte in 0..field.width {
                planes.extend((1..=layout.plane_len(bytes.len())).map(|record| {
                    let earlier = [at(record - 1), at(record.saturating_sub(2))];
                    (field.transformed(at(record), earlier) >> (8 * byte)) as u8
                }));
            }
        }
        planes
    }

    #[test]
    fn every_tier_splits_as_the_plain_version_and_joins_again() {
        let mut rng = Rng::with_seed(1);
        for _ in (0..600).step_by(crate::testing::THINNING) {
            let layout = random_layout(&mut rng);
            let records = rng.choice([1, 2, 17, TILE - 1, TILE, TILE + 1, 3 * TILE + 5]).unwrap();
            let end = layout.head_len() + records * layout.record_len;
            let bytes: Vec<u8> =
                (0..end + rng.usize(..layout.record_len)).map(|_| rng.u8(..)).collect();
            let expected = plain_split(&layout, &bytes);
            for tier in Tier::available() {
                let (mut planes, mut joined) = (vec![0; expected.len()], bytes.clone());
                split(&layout, &bytes, &mut planes, tier);
                assert!(planes == expected, "{layout:?}");
                joined[layout.head_len()..end].fill(0xEE);
                join(&layout, |index| &planes[index * records..][..records], &mut joined, tier);
                assert!(joined == bytes, "{layout:?}");
            }
        }
    }
}
