//! Writes a block as stored, fixed or dynamic, whichever is shortest.

use super::super::symbols::{
    BlockType, DISTANCES, END_OF_BLOCK, FIRST_LENGTH, FIXED_DISTANCE_LENGTHS,
    FIXED_LITERAL_LENGTHS, LENGTHS, MIN_MATCH,
};
use super::header::DynamicHeader;
use super::output::{BitSink, MAX_STORED_LEN, for_each_code};
use super::tokens::{Counts, FIRST_DISTANCE_SLOT, FIRST_LENGTH_SLOT, LENGTH_SPANS, SLOTS, Token};
use crate::bits::{Lsb, Packer};
use crate::codec::{Buffers, Pending};
use crate::cpu::Tier;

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

/// One block, both as bytes and as tokens. With no tokens, it is stored.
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
        let stored = 8 * block.raw.len() + 40 * block.raw.len().div_ceil(MAX_STORED_LEN).max(1);
        if block.tokens.is_empty() && !block.raw.is_empty() {
            return (BlockType::Stored, stored);
        }
        let costs = [
            (BlockType::Stored, stored),
            (
                BlockType::Fixed,
                block.counts.bits_with(&FIXED_LITERAL_LENGTHS, &FIXED_DISTANCE_LENGTHS),
            ),
            (BlockType::Dynamic, self.header.block_bits(block.counts)),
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
