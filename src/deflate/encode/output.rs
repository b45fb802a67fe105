//! The bits of a block: fields, codes and stored bytes.

use super::super::symbols::BlockType;
use crate::bits::{Lsb, Packer};
use crate::huffman::canonical::{Shape, reversed};

pub(super) const MAX_STORED_LEN: usize = 0xFFFF;

/// The output of one block.
pub(super) struct BitSink<'a> {
    pub packer: Packer<Lsb>,
    pub out: &'a mut [u8],
    pub len: usize,
}

impl BitSink<'_> {
    #[inline]
    pub fn write(&mut self, value: usize, width: u32) {
        self.packer.write(value as u64, width, self.out, &mut self.len);
    }

    pub fn align(&mut self) {
        self.packer.pad();
        self.packer.spill(self.out, &mut self.len);
    }

    pub fn start_block(&mut self, kind: BlockType, is_last: bool) {
        self.write(usize::from(is_last) | (kind as usize) << 1, 3);
    }

    /// As many stored blocks as `raw` needs, and at least one.
    pub fn write_stored(&mut self, mut raw: &[u8], is_last: bool) {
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
