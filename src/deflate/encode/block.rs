//! Writes a block as stored, fixed or dynamic, whichever is shortest.

use super::super::symbols::{
    BlockType, DISTANCES, END_OF_BLOCK, FIRST_LENGTH, FIXED_DISTANCE_LENGTHS,
    FIXED_LITERAL_LENGTHS, LENGTHS, MIN_MATCH,
};
use super::header::DynamicHeader;
use super::tokens::{Counts, FIRST_DISTANCE_SLOT, FIRST_LENGTH_SLOT, LENGTH_SPANS, SLOTS, Token};
use crate::bits::{Lsb, Packer};
use crate::codec::{Buffers, Pending};
use crate::cpu::Tier;
use crate::huffman::canonical::{Shape, reversed};

const MAX_STORED_LEN: usize = 0xFFFF;

/// The output of one block.
pub(super) struct BitSink<'a> {
    packer: Packer<Lsb>,
    out: &'a mut [u8],
    len: usize,
}

impl BitSink<'_> {
    #[inline]
    pub fn write(&mut self, value: usize, width: u32) {
        self.packer.write(value as u64, width, self.out, &mut self.len);
    }

    fn align(&mut self) {
        self.packer.pad();
        self.packer.spill(self.out, &mut self.len);
    }

    fn start_block(&mut self, kind: BlockType, is_last: bool) {
        self.write(usize::from(is_last) | (kind as usize) << 1, 3);
    }

    /// As many stored blocks as `raw` needs, and at least one.
    fn write_stored(&mut self, mut raw: &[u8], is_last: bool) {
        loop {
            let piece;
            (piece, raw) = raw.split_at(raw.len().min(MAX_STORED_LEN));
            self.start_block(BlockType::Stored, is_last && raw.is_empty());
            self.align();
            self.write(piece.len() | (MAX_STORED_LEN - piece.len()) << 16, 32);
            self.out[self.len..self.len + piece.len()].copy_from_slice(piece);
            self.len += piece.len();
            if raw.is_empty() {
                return;
            }
        }
    }
}

/// Calls `visit` with each symbol that has a code, and that code with its first bit lowest.
pub(super) fn for_each_code(lengths: &[u8], mut visit: impl FnMut(usize, u32)) {
    let mut next = Shape::of(lengths).expect("the encoder's codes are valid").first_code;
    for (symbol, &length) in lengths.iter().enumerate().filter(|&(_, &length)| length > 0) {
        let code = &mut next[usize::from(length)];
        visit(symbol, reversed(*code as u32, length.into()));
        *code += 1;
    }
}

/// How the tokens of one slot are written.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
struct SlotCode {
    code: u32,
    code_len: u16,
    /// With the token's extra bits.
    total_len: u16,
}

/// The codes of all slots. The end of the block has the last.
struct SlotCodes([SlotCode; SLOTS]);

impl SlotCodes {
    fn new(literal_lengths: &[u8], distance_lengths: &[u8]) -> Self {
        let plain =
            |code: u32, len: u8| SlotCode { code, code_len: len.into(), total_len: len.into() };
        let mut slots = [SlotCode::default(); SLOTS];
        let mut length_codes = [0; 32];
        for_each_code(literal_lengths, |symbol, code| match symbol {
            ..END_OF_BLOCK => slots[symbol] = plain(code, literal_lengths[symbol]),
            END_OF_BLOCK => slots[SLOTS - 1] = plain(code, literal_lengths[symbol]),
            _ => length_codes[symbol - FIRST_LENGTH] = code,
        });
        for (rank, &index) in LENGTH_SPANS.iter().enumerate() {
            let (span, len) =
                (LENGTHS[usize::from(index)], literal_lengths[FIRST_LENGTH + usize::from(index)]);
            let extra = (rank + MIN_MATCH) as u32 - u32::from(span.base);
            slots[FIRST_LENGTH_SLOT + rank] =
                plain(length_codes[usize::from(index)] | extra << len, len + span.extra_bits);
        }
        for_each_code(distance_lengths, |symbol, code| {
            let (len, extra_bits) =
                (distance_lengths[symbol], DISTANCES.get(symbol).map_or(0, |span| span.extra_bits));
            slots[FIRST_DISTANCE_SLOT + symbol] =
                SlotCode { total_len: (len + extra_bits).into(), ..plain(code, len) };
        });
        Self(slots)
    }

    /// Writes `tokens` and the end of the block to `out[len..]`, and returns the new length.
    #[inline(always)]
    fn write(
        &self,
        tokens: &[Token],
        packer: &mut Packer<Lsb>,
        out: &mut [u8],
        mut len: usize,
    ) -> usize {
        let put = |packer: &mut Packer<Lsb>, token: Token| {
            let slot = &self.0[token.slot()];
            packer
                .put(u64::from(slot.code) | token.extra() << slot.code_len, slot.total_len.into());
        };
        // A token has at most 28 bits, so two fit between spills.
        let (pairs, rest) = tokens.as_chunks::<2>();
        for &[first, second] in pairs {
            put(packer, first);
            put(packer, second);
            packer.spill(out, &mut len);
        }
        rest.iter().for_each(|&token| put(packer, token));
        packer.write(
            self.0[SLOTS - 1].code.into(),
            self.0[SLOTS - 1].total_len.into(),
            out,
            &mut len,
        );
        len
    }
}

/// What follows a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum After {
    More,
    /// An empty stored block, which brings the stream to a byte boundary.
    Sync,
    End,
}

/// One block, both as bytes and as tokens.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub raw: &'a [u8],
    pub tokens: &'a [Token],
    pub counts: &'a Counts,
}

#[derive(Debug)]
pub(super) struct BlockWriter {
    /// The bits of the last block that did not make a byte.
    packer: Packer<Lsb>,
    header: DynamicHeader,
    tier: Tier,
}

impl BlockWriter {
    pub fn new(tier: Tier) -> Self {
        Self { packer: Packer::default(), header: DynamicHeader::new(), tier }
    }

    pub fn reset(&mut self) {
        self.packer = Packer::default();
    }

    pub fn emit(
        &mut self,
        block: Block<'_>,
        after: After,
        pending: &mut Pending,
        io: &mut Buffers<'_>,
    ) {
        let (kind, bits) = self.cheapest(block);
        // The type, the carried bits, a sync marker, and a spill.
        pending.emit(io, bits / 8 + 24, |out| {
            let mut sink = BitSink { packer: self.packer, out, len: 0 };
            self.write(block, kind, after == After::End, &mut sink);
            match after {
                After::More => {}
                After::Sync => sink.write_stored(&[], false),
                After::End => sink.align(),
            }
            self.packer = sink.packer;
            sink.len
        });
    }

    /// The best type for `block`, and the bits that it then takes.
    fn cheapest(&mut self, block: Block<'_>) -> (BlockType, usize) {
        let (literals, distances) = block.counts.alphabets();
        let extra_bits = block.counts.extra_bits();
        let coded = |literal_lengths: &[u8], distance_lengths: &[u8]| {
            let cost = |counts: &[u32], lengths: &[u8]| {
                counts
                    .iter()
                    .zip(lengths)
                    .map(|(count, &length)| count * u32::from(length))
                    .sum::<u32>()
            };
            (cost(literals, literal_lengths) + cost(distances, distance_lengths)) as usize
                + usize::from(literal_lengths[END_OF_BLOCK])
                + extra_bits
        };
        let header_bits = self.header.plan(block.counts);
        let costs = [
            (
                BlockType::Stored,
                8 * block.raw.len() + 40 * block.raw.len().div_ceil(MAX_STORED_LEN).max(1),
            ),
            (BlockType::Fixed, coded(&FIXED_LITERAL_LENGTHS, &FIXED_DISTANCE_LENGTHS)),
            (
                BlockType::Dynamic,
                header_bits + coded(&self.header.literal_lengths, &self.header.distance_lengths),
            ),
        ];
        costs.into_iter().fold(costs[0], |best, cost| if cost.1 < best.1 { cost } else { best })
    }

    fn write(&self, block: Block<'_>, kind: BlockType, is_last: bool, sink: &mut BitSink<'_>) {
        if kind == BlockType::Stored {
            return sink.write_stored(block.raw, is_last);
        }
        sink.start_block(kind, is_last);
        let codes = &if kind == BlockType::Fixed {
            SlotCodes::new(&FIXED_LITERAL_LENGTHS, &FIXED_DISTANCE_LENGTHS)
        } else {
            self.header.write(sink);
            SlotCodes::new(&self.header.literal_lengths, &self.header.distance_lengths)
        };
        let len = sink.len;
        sink.len = self.tier.run_on(
            &mut sink.packer,
            sink.out,
            #[inline(always)]
            move |packer, out| codes.write(block.tokens, packer, out, len),
        );
    }
}
