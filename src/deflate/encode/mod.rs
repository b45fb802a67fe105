//! The raw DEFLATE encoder.
//!
//! The encoder parses its input in *chunks* of 8 to 32 KiB. It adds each chunk to the current block,
//! unless it estimates that two blocks with their own codes would be shorter. Chunks end at fixed
//! distances from the last flush, so the output does not depend on how the caller splits the input.

mod adapt;
mod block;
mod estimate;
mod header;
mod levels;
mod output;
mod tokens;
mod tuning;
mod ultra;

use super::symbols::{MAX_MATCH, WINDOW};
use crate::codec::{Buffers, Flush, Pending};
use crate::cpu::Tier;
use crate::level::Level;
use crate::matching::SLIDE_UNIT;
use adapt::Parser;
use alloc::vec::Vec;
use block::{After, Block, BlockWriter};
use tokens::{Collector, Counts, Token};
pub(super) use tuning::Tuning;

/// The input after a chunk that its parse may look at: a lazy match, and a word to compare.
const LOOKAHEAD: usize = 2 * MAX_MATCH + 16;
/// A block ends once it has this many bytes or tokens, which bounds the memory that it holds.
const MAX_BLOCK_LEN: usize = 256 << 10;
const MAX_BLOCK_TOKENS: usize = 48 << 10;
const BUFFER_LEN: usize = 7 * SLIDE_UNIT;

/// The most bytes that `len` bytes take: no block is longer than a stored one, or much shorter
/// than a chunk.
pub(super) fn max_deflated_len(len: usize) -> usize {
    len.saturating_add(len / 1024 + 8)
}

/// Shorter chunks follow the data more closely, and each takes about 2 µs to judge.
fn chunk_len(level: Level) -> usize {
    match level.get() {
        ..=1 => 32 << 10,
        2 | 3 => 16 << 10,
        _ => 8 << 10,
    }
}

/// What [`Deflater::step`] has come to.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Step {
    /// It may have emitted a block, and has more to do.
    Working,
    /// All input is taken, and any flush is done.
    Idle,
    Ended,
}

#[derive(Debug)]
pub(super) struct Deflater {
    /// At least a window of history, the open block, and input that is not yet parsed.
    buffer: Vec<u8>,
    block_start: usize,
    parsed: usize,
    /// Those of the open block, and room for more.
    tokens: Vec<Token>,
    token_count: usize,
    counts: Counts,
    /// The estimate for `counts`.
    block_bits: f32,
    parser: Parser,
    /// Blocks can end only between chunks of this many bytes.
    chunk_len: usize,
    writer: BlockWriter,
    tier: Tier,
}

impl Deflater {
    pub fn new(tuning: Tuning, tier: Tier) -> Self {
        Self {
            buffer: Vec::new(),
            block_start: 0,
            parsed: 0,
            tokens: Vec::new(),
            token_count: 0,
            counts: Counts::NONE,
            block_bits: 0.0,
            parser: Parser::new(tuning, tier),
            chunk_len: chunk_len(tuning.level),
            writer: BlockWriter::new(tier),
            tier,
        }
    }

    /// Starts a stream whose matches may reach into `dictionary`.
    pub fn start(&mut self, dictionary: &[u8]) {
        self.buffer.clear();
        self.buffer.extend_from_slice(&dictionary[dictionary.len().saturating_sub(WINDOW)..]);
        (self.block_start, self.parsed) = (self.buffer.len(), self.buffer.len());
        (self.token_count, self.counts) = (0, Counts::NONE);
        self.parser.reset(self.buffer.len());
        self.writer.reset();
    }

    /// Takes input up to the end of a chunk, and emits at most one block. Nothing may be pending.
    #[inline]
    pub fn step(&mut self, io: &mut Buffers<'_>, pending: &mut Pending, flush: Flush) -> Step {
        if self.parsed - self.block_start >= MAX_BLOCK_LEN || self.token_count >= MAX_BLOCK_TOKENS {
            // A flush may yet make this the last block.
            if self.parsed < self.buffer.len() {
                self.emit(After::More, pending, io);
                return Step::Working;
            }
        }
        let wanted = self.chunk_len + LOOKAHEAD;
        if self.parsed + wanted > BUFFER_LEN {
            self.slide();
        }
        let taken = io.take((self.parsed + wanted).saturating_sub(self.buffer.len()));
        if self.buffer.len() + taken.len() > self.buffer.capacity() {
            // Two steps, so that a short message is cheap and a long one is never copied again.
            let capacity =
                if self.buffer.len() + taken.len() <= wanted / 2 { wanted / 2 } else { BUFFER_LEN };
            self.buffer.reserve_exact(capacity - self.buffer.len());
        }
        self.buffer.extend_from_slice(taken);

        let unparsed = self.buffer.len() - self.parsed;
        match flush {
            _ if unparsed >= wanted => self.parse_chunk(self.chunk_len, pending, io),
            Flush::None => return Step::Idle,
            _ if unparsed > 0 => self.parse_chunk(unparsed, pending, io),
            Flush::Sync if self.block_start == self.parsed => return Step::Idle,
            Flush::Sync => self.emit(After::Sync, pending, io),
            Flush::Finish => {
                self.emit(After::End, pending, io);
                return Step::Ended;
            }
        }
        Step::Working
    }

    fn slide(&mut self) {
        let shift = self.block_start.min(self.parsed - WINDOW) / SLIDE_UNIT * SLIDE_UNIT;
        self.buffer.drain(..shift);
        self.block_start -= shift;
        self.parsed -= shift;
        self.parser.slide(shift);
    }

    fn parse_chunk(&mut self, len: usize, pending: &mut Pending, io: &mut Buffers<'_>) {
        if matches!(self.parser, Parser::Stored) {
            self.parsed += len;
            return;
        }
        let room = self.token_count + (self.buffer.len() - self.parsed) + tokens::SLACK;
        if self.tokens.len() < room {
            let most = MAX_BLOCK_TOKENS + self.chunk_len + LOOKAHEAD + tokens::SLACK;
            self.tokens.reserve_exact(if self.tokens.is_empty() {
                room
            } else {
                most.max(room) - self.tokens.len()
            });
            self.tokens.resize(room, Token::default());
        }
        let mut collector = Collector { tokens: &mut self.tokens[self.token_count..], len: 0 };
        let end = self.parser.parse(&self.buffer, self.parsed..self.parsed + len, &mut collector);
        let added = self.token_count..self.token_count + collector.len;

        let (tokens, open, parser) = (&self.tokens[added.clone()], &self.counts, &mut self.parser);
        let [alone, joined] = self.tier.run(
            #[inline(always)]
            || {
                let alone = Counts::of(tokens);
                let joined = alone.plus(open);
                parser.learn(&alone);
                [(estimate::block_bits(&alone), alone), (estimate::block_bits(&joined), joined)]
            },
        );
        let splits = self.token_count > 0 && self.block_bits + alone.0 < joined.0;
        if splits {
            self.emit(After::More, pending, io);
            self.tokens.copy_within(added.clone(), 0);
        }
        (self.block_bits, self.counts) = if splits { alone } else { joined };
        self.token_count += added.len();
        self.parsed = end;
    }

    /// Emits the open block, and opens an empty one.
    fn emit(&mut self, after: After, pending: &mut Pending, io: &mut Buffers<'_>) {
        let (range, mut tokens) = (self.block_start..self.parsed, &self.tokens[..self.token_count]);
        if let Parser::Ultra(ultra) = &mut self.parser
            && !range.is_empty()
        {
            tokens = ultra.refine(&self.buffer, range.clone(), tokens, &mut self.counts);
        }
        let block = Block { raw: &self.buffer[range], tokens, counts: &self.counts };
        self.writer.emit(block, after, pending, io);
        (self.block_start, self.token_count, self.counts) = (self.parsed, 0, Counts::NONE);
    }
}
