//! The textbook's codes, for study.

use super::Numbering;
use super::parser::{CodeSink, Parser};
use crate::phrases::WhenFull;
use alloc::collections::VecDeque;

/// The LZW codes of `data`. New phrases are numbered from 256, up to a total of 2²⁴ codes.
pub fn codes(data: &[u8]) -> Codes<'_> {
    let numbering = Numbering { literals: 256, first_free: 256, capacity: 1 << 24 };
    Codes { rest: data, parser: Parser::new(numbering, WhenFull::Freeze), ready: VecDeque::new() }
}

/// The iterator of [`codes`].
#[derive(Clone, Debug)]
pub struct Codes<'a> {
    rest: &'a [u8],
    parser: Parser<u64>,
    ready: VecDeque<u32>,
}

impl Iterator for Codes<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        while self.ready.is_empty() && !self.rest.is_empty() {
            let piece;
            (piece, self.rest) = self.rest.split_at(self.rest.len().min(4096));
            self.parser.parse(piece, &mut self.ready);
            if self.rest.is_empty() {
                self.parser.cut(&mut self.ready);
            }
        }
        self.ready.pop_front()
    }
}

impl CodeSink for VecDeque<u32> {
    fn put(&mut self, code: u32, _choices: u32) {
        self.push_back(code);
    }
}
