//! A decoder for a section of planes that follows `docs/format.md` one number and one byte at a time.

use super::plain::{sequences, take_number};
use crate::bits::BitCursor;
use crate::cpu::Tier;
use crate::huffman::block::{ArrayReader, ReadCode};
use crate::lzhuff::Codes;
use alloc::vec;
use alloc::vec::Vec;

struct Field {
    width: usize,
    is_big_endian: bool,
    transform: u8,
    /// `None` for the zigzag code.
    divisor: Option<u128>,
}

/// The `len` bytes that `section` stands for, if it is valid.
pub fn decode(mut section: &[u8], len: usize) -> Option<Vec<u8>> {
    let rest = &mut section;
    let (record_len, lead) = (take_number(rest, 1)? + 1, take_number(rest, 1)?);
    (lead < record_len && lead + 2 * record_len <= len).then_some(())?;
    let (mut fields, mut room) = (Vec::new(), record_len);
    while room > 0 {
        fields.push(take_field(rest)?);
        room = room.checked_sub(fields.last()?.width)?;
    }
    let plane_len = (len - lead) / record_len - 1;
    let mut data = rest.split_off(..lead + record_len)?.to_vec();
    let tail = rest.split_off(..(len - lead) % record_len)?;
    let mut planes = Vec::new();
    for _ in 0..record_len {
        planes.extend(take_plane(rest, plane_len, Some(&planes))?);
    }
    rest.is_empty().then_some(())?;

    for record in 0..plane_len {
        let mut offset = 0;
        for field in &fields {
            let bytes =
                (offset..offset + field.width).map(|plane| planes[plane * plane_len + record]);
            let earlier = [1, 2.min(record + 1)].map(|back| {
                number_of(field.ordered(&data[data.len() - back * record_len..]).into_iter())
            });
            data.extend(field.ordered(&field.restore(number_of(bytes), earlier).to_le_bytes()));
            offset += field.width;
        }
    }
    Some([&data, tail].concat())
}

fn number_of(lowest_first: impl DoubleEndedIterator<Item = u8>) -> u128 {
    lowest_first.rfold(0, |sum, byte| sum << 8 | u128::from(byte))
}

fn take_field(rest: &mut &[u8]) -> Option<Field> {
    let byte = *rest.split_off_first()?;
    let (width, transform) = (usize::from(byte & 7) + 1, byte >> 4 & 3);
    let divisor = match (byte >> 6, transform) {
        (_, 1) if width == 1 => return None,
        (0, _) => Some(1),
        (1, 2..) => None,
        (2, 2..) => {
            let divisor = take_number(rest, 4)? as u128;
            Some((2..1 << (8 * width)).contains(&divisor).then_some(divisor)?)
        }
        _ => return None,
    };
    Some(Field { width, is_big_endian: byte & 8 != 0, transform, divisor })
}

impl Field {
    /// The field's bytes at the start of `bytes`, turned around if it is big-endian.
    fn ordered(&self, bytes: &[u8]) -> Vec<u8> {
        let mut bytes = bytes[..self.width].to_vec();
        if self.is_big_endian {
            bytes.reverse();
        }
        bytes
    }

    /// The number that `coded` stands for. Only the field's bits of the result count.
    fn restore(&self, coded: u128, [last, second_last]: [u128; 2]) -> u128 {
        let bits = 8 * self.width as u32;
        let modulus = 1u128 << bits;
        let difference = match self.divisor {
            None if coded.is_multiple_of(2) => coded / 2,
            None => modulus - coded.div_ceil(2),
            Some(divisor) => {
                let twos = divisor.trailing_zeros();
                let rotated = |number: u128| (number << twos | number >> (bits - twos)) % modulus;
                (modulus + rotated(coded) - rotated(modulus / 255 * 0x80)) * (divisor >> twos)
            }
        };
        match self.transform {
            0 => coded,
            1 => {
                let top = (coded >> (bits - 16)) as u16;
                u128::from(top.rotate_right(1)) << (bits - 16) | (coded % (modulus >> 16))
            }
            2 => last + difference,
            _ => modulus + 2 * last - second_last + difference,
        }
    }
}

/// A mask has no `earlier` planes, and may not have sequences.
fn take_plane(rest: &mut &[u8], len: usize, earlier: Option<&[u8]>) -> Option<Vec<u8>> {
    match rest.split_off_first()? {
        0 => rest.split_off(..len).map(<[u8]>::to_vec),
        1 => take_array(rest, len),
        2 if len >= 64 => {
            let (common, mask) =
                (*rest.split_off_first()?, take_plane(rest, len.div_ceil(8), None)?);
            let marked: Vec<usize> =
                (0..8 * mask.len()).filter(|bit| mask[bit / 8] >> (bit % 8) & 1 == 1).collect();
            let mut plane = vec![common; len];
            for (&place, byte) in marked.iter().zip(take_array(rest, marked.len())?) {
                *plane.get_mut(place)? = byte;
            }
            Some(plane)
        }
        3 => {
            let packed_len = take_number(rest, 3)?;
            let packed = rest.split_off(..packed_len)?;
            sequences(0, earlier?, packed, len, usize::MAX, &mut Default::default())
        }
        _ => None,
    }
}

fn take_array(rest: &mut &[u8], len: usize) -> Option<Vec<u8>> {
    let (payload, tier, mut array) = (*rest, Tier::available()[0], vec![0; len]);
    let mut reader = ArrayReader { payload, cursor: BitCursor::new(payload, 0), tier };
    reader.read(&mut array, (&Codes::or_built_in(None)[0], &mut ReadCode::default())).ok()?;
    rest.split_off(..reader.cursor.position.div_ceil(8)).map(|_| array)
}
