//! A block decoder that follows `docs/format.md` one sequence and one byte at a time.

use super::plain_planes;
use crate::bits::{BitCursor, BitReader, Lsb};
use crate::cpu::Tier;
use crate::huffman::block::{ArrayReader, ReadCode};
use crate::lzhuff::Codes;
use alloc::vec;
use alloc::vec::Vec;

/// The `len` bytes that `payload` stands for, if it is valid as the first block of a segment.
pub fn decode(
    layout: u8,
    history: &[u8],
    payload: &[u8],
    len: usize,
    window: usize,
) -> Option<Vec<u8>> {
    match layout {
        2 => sections(history, payload, len, window),
        _ => sequences(layout, history, payload, len, window, &mut Default::default()),
    }
}

fn sections(history: &[u8], mut payload: &[u8], len: usize, window: usize) -> Option<Vec<u8>> {
    let (mut data, mut current) = (history.to_vec(), Default::default());
    loop {
        let (tag, left) = (*payload.split_off_first()?, history.len() + len - data.len());
        let (mut raw_len, mut packed_len) = (left, payload.len());
        if tag < 0x80 {
            raw_len = take_number(&mut payload, 3).filter(|len| (1..left).contains(len))?;
            packed_len = take_number(&mut payload, 3)?;
        }
        let packed = payload.split_off(..packed_len)?;
        data.extend(match tag & 0x7F {
            kind @ (0 | 1) => sequences(kind, &data, packed, raw_len, window, &mut current)?,
            2 => plain_planes::decode(packed, raw_len)?,
            _ => return None,
        });
        if tag >= 0x80 {
            return Some(data.split_off(history.len()));
        }
    }
}

/// Takes a little-endian number of `len` bytes from the start of `bytes`.
pub fn take_number(bytes: &mut &[u8], len: usize) -> Option<usize> {
    Some(bytes.split_off(..len)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

/// As [`decode`], for layouts 0 and 1. An empty entry of `current` means the built-in code.
pub fn sequences(
    layout: u8,
    history: &[u8],
    payload: &[u8],
    len: usize,
    window: usize,
    current: &mut [ReadCode; 5],
) -> Option<Vec<u8>> {
    let mut reader =
        ArrayReader { payload, cursor: BitCursor::new(payload, 0), tier: Tier::available()[0] };
    let [literal_count, sequence_count] =
        [len, len / 3].map(|most| reader.cursor.take(most.max(1).ilog2() + 1) as usize);
    let mut codes = Codes::or_built_in(None).iter().zip(current);
    let mut array = |len: usize| {
        let mut bytes = vec![0; len];
        reader.read(&mut bytes, codes.next()?).ok().map(|()| bytes)
    };
    let (mut literals, tokens) = (array(literal_count)?.into_iter(), array(sequence_count)?);
    let mut counts = array(tokens.iter().filter(|&token| token & 7 == 7).count())?.into_iter();
    let mut lengths = array(tokens.iter().filter(|&token| token >> 3 == 31).count())?.into_iter();
    let distance_codes = array(sequence_count)?;

    let mut tail = payload.get(reader.cursor.position.div_ceil(8)..)?;
    let mut bits = BitReader::<Lsb, _>::new(tail);
    let mut widen = |code: u8| {
        let (code, mut next) =
            (usize::from(code), || tail.split_off_last().map(|&byte| usize::from(byte)));
        Some(match code {
            ..192 => code,
            192..252 => 192 + (code - 192) * 256 + next()?,
            _ => 15_552 + (code - 252) * 65_536 + next()? * 256 + next()?,
        })
    };
    let (mut data, mut distances) = (history.to_vec(), Vec::<usize>::new());
    let put = |data: &mut Vec<u8>, literal: u8, previous: Option<&usize>| {
        let base = previous.filter(|_| layout == 1).map_or(0, |back| data[data.len() - back]);
        data.push(literal.wrapping_add(base));
    };
    for (token, code) in tokens.into_iter().zip(distance_codes) {
        let count = if token & 7 == 7 { widen(counts.next()?)? } else { usize::from(token & 7) };
        let length =
            if token >> 3 == 31 { widen(lengths.next()?)? } else { usize::from(token >> 3) + 3 };
        for _ in 0..count {
            put(&mut data, literals.next()?, distances.last());
        }
        let distance = match usize::from(code) {
            back @ ..16 => distances[distances.len().checked_sub(back + 1)?],
            code @ 16..208 => {
                let width = (code - 16) / 8;
                let middle = bits.read_bits(width as u32).ok()? as usize;
                ((8 + (code & 4)) << width) + 4 * middle + (code & 3) - 7
            }
            _ => return None,
        };
        if distance > window.min(data.len()) || data.len() + length > history.len() + len {
            return None;
        }
        (0..length).for_each(|_| data.push(data[data.len() - distance]));
        distances.push(distance);
    }
    literals.for_each(|literal| put(&mut data, literal, distances.last()));
    let is_whole =
        data.len() == history.len() + len && bits.position().div_ceil(8) == tail.len() as u64;
    is_whole.then(|| data.split_off(history.len()))
}
