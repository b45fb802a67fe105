//! Splits a block's sequences into the five byte arrays of the payload, ready for Huffman coding.
//!
//! The sequences are processed in batches. Branch-free loops, which the compiler vectorises, compute
//! every field of a batch. Short scalar loops then pack the fields that only some sequences have.

use super::differences;
use super::fields::{
    self, Array, COUNT_ESCAPE, Distance, FIRST_WIDE, LENGTH_ESCAPE, LiteralForm, MIN_MATCH, REPEATS,
};
use super::sequences::Parse;
use crate::bits::{Lsb, Packer};
use crate::codec::make_room;
use crate::copy::CHUNK;
use crate::cpu::Tier;
use crate::huffman::entropy::huffman_bits;
use crate::matching::parse::{Sequence, gather_literals};
use alloc::vec::Vec;

/// How often each byte occurs in each array.
pub(super) type Counts = [[u32; 256]; Array::COUNT];

/// How many sequences a batch has.
const BATCH: usize = 32;
/// The least literal count, and the least match length, that is an escape.
const ESCAPES: [u32; 2] = [COUNT_ESCAPE as u32, LENGTH_ESCAPE as u32 + MIN_MATCH as u32];

/// The buffers keep their greatest length.
#[derive(Debug, Default)]
pub(super) struct Arrays {
    /// In the order of the payload.
    buffers: [Vec<u8>; Array::COUNT],
    lens: [usize; Array::COUNT],
    /// The further bytes of wide length codes, in the order in which they are needed.
    pub wide_bytes: Vec<u8>,
    bits: Vec<u8>,
    bits_len: usize,
}

impl Arrays {
    /// In the order of the payload.
    pub fn arrays(&self) -> [&[u8]; Array::COUNT] {
        core::array::from_fn(|kind| &self.buffers[kind][..self.lens[kind]])
    }

    pub fn distance_bits(&self) -> &[u8] {
        &self.bits[..self.bits_len]
    }

    /// The bits of the block that are in no array.
    pub fn uncoded_bits(&self) -> usize {
        8 * (self.bits_len + self.wide_bytes.len())
    }

    /// About the bits of the block, and how often each byte occurs in each of its arrays.
    #[inline(always)]
    pub fn estimate_bits(&self) -> (f32, Counts) {
        let (mut bits, mut all) = (self.uncoded_bits() as f32, [[0; 256]; Array::COUNT]);
        for (array, counts) in self.arrays().into_iter().zip(&mut all) {
            array.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
            bits += huffman_bits(counts);
        }
        (bits, all)
    }

    pub fn fill(&mut self, parse: Parse<'_>, form: LiteralForm, tier: Tier) {
        tier.run_on(
            self,
            &mut (),
            #[inline(always)]
            move |arrays, ()| arrays.fill_literals(parse, form),
        );
        tier.run_on(
            self,
            &mut (),
            #[inline(always)]
            move |arrays, ()| arrays.fill_fields(parse.sequences),
        );
    }

    #[inline(always)]
    fn fill_literals(&mut self, parse: Parse<'_>, form: LiteralForm) {
        let (count, literals) =
            (parse.literal_count(), &mut self.buffers[Array::Literals as usize]);
        make_room(literals, count + CHUNK);
        gather_literals(parse.sequences, &parse.data[parse.start..], literals);
        if form == LiteralForm::Differences {
            differences::apply(parse, &mut literals[..count]);
        }
        self.lens[Array::Literals as usize] = count;
    }

    #[inline(always)]
    fn fill_fields(&mut self, sequences: &[Sequence]) {
        let [_, buffers @ ..] = &mut self.buffers;
        buffers.iter_mut().for_each(|buffer| make_room(buffer, sequences.len() + BATCH));
        make_room(&mut self.bits, 3 * (sequences.len() + BATCH) + 16);
        self.wide_bytes.clear();
        let [tokens, counts, lengths, codes] = buffers.each_mut().map(|buffer| &mut buffer[..]);
        let (long, mut used) = ([counts, lengths], [0; 2]);
        let (mut packer, mut bits_len, bits) = (Packer::<Lsb>::default(), 0, &mut self.bits[..]);
        // One distance that has no bits of its own makes a run of codes, where repeats take a bit each.
        let is_lone = sequences.first().is_some_and(|first| {
            Distance::of(first.distance).width == 0
                && sequences.iter().all(|other| other.distance == first.distance)
        });
        let (mut distances, mut padded) = ([0; REPEATS + BATCH], [Sequence::default(); BATCH]);
        let outputs =
            tokens.as_chunks_mut::<BATCH>().0.iter_mut().zip(codes.as_chunks_mut::<BATCH>().0);
        for (batch, (tokens, codes)) in sequences.chunks(BATCH).zip(outputs) {
            let whole = batch.first_chunk::<BATCH>().unwrap_or_else(|| {
                padded.fill(Sequence { literals: 0, length: MIN_MATCH as u32, distance: 1 });
                padded[..batch.len()].copy_from_slice(batch);
                &padded
            });
            distances.copy_within(BATCH.., 0);
            let mut values = [[0; BATCH]; 2];
            for i in 0..BATCH {
                (values[0][i], values[1][i], distances[REPEATS + i]) =
                    (whole[i].literals, whole[i].length, whole[i].distance);
            }
            for i in 0..BATCH {
                tokens[i] = fields::token(values[0][i], values[1][i]);
            }
            let mut length_codes = [[0; BATCH]; 2];
            let mut longest = 0;
            for i in 0..BATCH {
                (length_codes[0][i], length_codes[1][i]) = (values[0][i] as u8, values[1][i] as u8);
                longest = longest.max(values[0][i]).max(values[1][i]);
            }
            if longest >= FIRST_WIDE.into() {
                widen(&values, &mut length_codes, &mut self.wide_bytes);
            }
            for kind in 0..2 {
                used[kind] += keep_escapes(
                    &length_codes[kind],
                    ESCAPES[kind] as u8,
                    &mut long[kind][used[kind]..],
                );
            }
            let (fields, widths) = code_distances(&distances, is_lone, codes);
            for i in 0..BATCH / 2 {
                packer.write(fields[i], widths[i], bits, &mut bits_len);
            }
        }
        self.lens[1..].copy_from_slice(&[sequences.len(), used[0], used[1], sequences.len()]);
        self.bits_len = packer.position(bits_len).div_ceil(8);
    }
}

/// Gives the `values` that do not fit a byte their wide length codes.
#[inline(always)]
fn widen(values: &[[u32; BATCH]; 2], codes: &mut [[u8; BATCH]; 2], wide_bytes: &mut Vec<u8>) {
    let mut wide = 0u32;
    for (i, (count, length)) in values[0].iter().zip(&values[1]).enumerate() {
        wide |= u32::from(*count.max(length) >= FIRST_WIDE.into()) << i;
    }
    while wide != 0 {
        let i = wide.trailing_zeros() as usize % BATCH;
        for kind in 0..2 {
            codes[kind][i] =
                fields::length_code(values[kind][i] as usize, |byte| wide_bytes.push(byte));
        }
        wide &= wide - 1;
    }
}

/// Copies the `codes` from `least` up to `out`, and returns how many those are.
#[inline(always)]
fn keep_escapes(codes: &[u8; BATCH], least: u8, out: &mut [u8]) -> usize {
    let (out, mut kept) = (&mut out[..BATCH], 0);
    // Each code is written, and kept only if it is needed: escapes come at random.
    for &code in codes {
        out[kept % BATCH] = code;
        kept += usize::from(code >= least);
    }
    kept
}

/// Fills in the `codes` of a batch, whose `distances` follow the [`REPEATS`] before it. Returns the bits of
/// each pair of them, and how many those are.
#[inline(always)]
fn code_distances(
    distances: &[u32; REPEATS + BATCH],
    is_lone: bool,
    codes: &mut [u8; BATCH],
) -> ([u64; BATCH / 2], [u32; BATCH / 2]) {
    let (own, mut repeats) = (&distances[REPEATS..], [u32::MAX; BATCH]);
    for back in (0..if is_lone { 0 } else { REPEATS }).rev() {
        let earlier = &distances[REPEATS - 1 - back..][..BATCH];
        for i in 0..BATCH {
            repeats[i] =
                repeats[i].min(back as u32 | u32::from(earlier[i] != own[i]).wrapping_neg());
        }
    }
    let [mut bits, mut widths] = [[0; BATCH]; 2];
    for i in 0..BATCH {
        let (new, unless_repeat) = (Distance::of(own[i]), (repeats[i] as i32 >> 31) as u32);
        codes[i] = repeats[i].min(new.code.into()) as u8;
        (bits[i], widths[i]) = (new.bits & unless_repeat, new.width & unless_repeat);
    }
    let (mut pairs, mut pair_widths) = ([0; BATCH / 2], [0; BATCH / 2]);
    for i in 0..BATCH / 2 {
        pairs[i] = u64::from(bits[2 * i]) | u64::from(bits[2 * i + 1]) << (widths[2 * i] % 32);
        pair_widths[i] = widths[2 * i] + widths[2 * i + 1];
    }
    (pairs, pair_widths)
}
