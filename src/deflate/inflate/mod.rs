//! The raw DEFLATE decoder.
//!
//! This file has the general, or *plain*, decoder. Each of its steps either completes or consumes
//! nothing, so the input may end at any byte. The loop in `fast` takes over away from the ends of the
//! buffers, as `inflate_fast` does in zlib.

mod fast;
mod lengths;
mod source;
mod steps;
mod table;
#[cfg(test)]
mod tests;
mod window;

pub(super) use window::Window;

use super::symbols::{
    BlockType, DISTANCE_SYMBOLS, END_OF_BLOCK, FIXED_DISTANCE_LENGTHS, FIXED_LITERAL_LENGTHS,
    LITERAL_SYMBOLS,
};
use crate::bits::BitBuffer;
use crate::copy::{Match, copy_match};
use crate::cpu::Tier;
use crate::error::{Corruption, Result};
use alloc::boxed::Box;
use fast::OUTPUT_MARGIN;
use lengths::LengthReader;
use source::{Source, Stop};
use steps::{FEW_STEP_BITS, STEP_BITS, Steps};
use table::{DISTANCE_MEANINGS, LITERAL_MEANINGS, Table};

/// The least room in which decoding is sure to get on.
pub(super) const MIN_ROOM: usize = 2 * OUTPUT_MARGIN;

/// The plain decoder starts each block, so that a flood of tiny ones builds no steps.
const PLAIN_START_LEN: usize = 16;
/// The bytes of input that repay building the fast loop's table at all, and building its widest form.
/// If the input arrives in small pieces, four times as many bytes of output count instead.
const MIN_STEPPED_LEN: usize = 300;
const MIN_WIDE_LEN: usize = 10_000;

type LiteralTable = Table<512>;
type DistanceTable = Table<512>;

struct Tables {
    literals: LiteralTable,
    distances: DistanceTable,
    steps: Steps,
    /// How many bytes these codes have given.
    produced: usize,
}

impl Tables {
    fn boxed() -> Box<Self> {
        let (literals, distances) = (Table::new(&LITERAL_MEANINGS), Table::new(&DISTANCE_MEANINGS));
        Box::new(Self { literals, distances, steps: Steps::new(), produced: 0 })
    }

    fn build(&mut self, literals: &[u8], distances: &[u8]) -> Result<(), Corruption> {
        self.literals.build(literals)?;
        self.distances.build(distances)?;
        (self.steps.bits, self.produced) = (0, 0);
        Ok(())
    }

    /// Builds such steps as the work so far and the `input_len` bytes at hand can repay. Returns
    /// how much output to make before it is called again.
    fn suit_steps(&mut self, input_len: usize) -> usize {
        if self.produced < PLAIN_START_LEN {
            return PLAIN_START_LEN;
        }
        let (bits, review_at) = match input_len.max(self.produced / 4) {
            ..MIN_STEPPED_LEN => (0, 4 * MIN_STEPPED_LEN),
            MIN_STEPPED_LEN..MIN_WIDE_LEN => (FEW_STEP_BITS, 4 * MIN_WIDE_LEN),
            _ => (STEP_BITS, usize::MAX),
        };
        if bits > self.steps.bits {
            self.steps.build(&self.literals, bits);
            self.distances.widen();
        }
        review_at - self.produced.min(review_at - 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    BlockHeader,
    StoredLength,
    Stored { left: usize },
    Counts,
    Lengths,
    Codes(BlockType),
    Ended,
}

/// Why [`Inflater::inflate`] returned.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Pause {
    NeedsInput,
    OutputReady,
    Ended,
}

pub(super) struct Inflater {
    buffer: BitBuffer,
    stage: Stage,
    is_last: bool,
    /// Made when first needed. The fixed tables are then kept, whatever blocks come between.
    fixed: Option<Box<Tables>>,
    dynamic: Option<Box<Tables>>,
    lengths: Box<LengthReader>,
    tier: Tier,
}

impl Inflater {
    pub fn new() -> Self {
        Self {
            buffer: BitBuffer::default(),
            stage: Stage::BlockHeader,
            is_last: false,
            fixed: None,
            dynamic: None,
            lengths: Box::new(LengthReader::NEW),
            tier: Tier::detect(),
        }
    }

    pub fn start(&mut self) {
        (self.buffer, self.stage) = (BitBuffer::default(), Stage::BlockHeader);
    }

    /// Decodes from `input`, which starts at `offset` in the whole, to `window[*end..]`, after its
    /// history. Returns how much input was taken, and what comes after the new output.
    pub fn inflate(
        &mut self,
        input: &[u8],
        offset: u64,
        window: &mut [u8],
        end: &mut usize,
    ) -> (usize, Result<Pause>) {
        let mut source = Source { buffer: self.buffer, input, next: 0, offset };
        let outcome = match self.run(&mut source, window, end) {
            Ok(pause) => {
                source.put_back();
                Ok(pause)
            }
            Err(Stop::NeedsInput) => Ok(Pause::NeedsInput),
            Err(Stop::Failed(error)) => Err(error),
        };
        self.buffer = source.buffer;
        (source.next, outcome)
    }

    fn run(
        &mut self,
        source: &mut Source<'_>,
        window: &mut [u8],
        end: &mut usize,
    ) -> Result<Pause, Stop> {
        while *end + OUTPUT_MARGIN < window.len() {
            let stage = self.stage;
            self.stage = match stage {
                Stage::BlockHeader => self.read_block_header(source)?,
                Stage::StoredLength => read_stored_length(source)?,
                Stage::Stored { left: 0 } => self.after_block(source),
                Stage::Stored { left } => {
                    Stage::Stored { left: left - copy_stored(source, left, window, end)? }
                }
                Stage::Counts => self.lengths.start(source).map(|()| Stage::Lengths)?,
                Stage::Lengths => {
                    self.lengths.finish(source, self.dynamic.get_or_insert_with(Tables::boxed))?;
                    Stage::Codes(BlockType::Dynamic)
                }
                Stage::Codes(kind) if self.read_codes(source, kind, window, end)? => {
                    self.after_block(source)
                }
                Stage::Codes(_) => break,
                Stage::Ended => return Ok(Pause::Ended),
            };
        }
        Ok(Pause::OutputReady)
    }

    fn read_block_header(&mut self, source: &mut Source<'_>) -> Result<Stage, Stop> {
        let header = source.take(3)?;
        self.is_last = header & 1 == 1;
        match header >> 1 {
            0 => {
                source.align();
                Ok(Stage::StoredLength)
            }
            1 => Ok(Stage::Codes(BlockType::Fixed)),
            2 => Ok(Stage::Counts),
            _ => Err(source.fault_before(3, Corruption::Other("block type 3 is reserved"))),
        }
    }

    fn after_block(&self, source: &mut Source<'_>) -> Stage {
        if !self.is_last {
            return Stage::BlockHeader;
        }
        source.align();
        Stage::Ended
    }

    /// As [`decode_codes`], with the tables of a block of this `kind`.
    fn read_codes(
        &mut self,
        source: &mut Source<'_>,
        kind: BlockType,
        window: &mut [u8],
        end: &mut usize,
    ) -> Result<bool, Stop> {
        let tables: &mut Tables = match kind {
            BlockType::Dynamic => self.dynamic.get_or_insert_with(Tables::boxed),
            _ => self.fixed.get_or_insert_with(|| {
                let mut tables = Tables::boxed();
                tables
                    .build(&FIXED_LITERAL_LENGTHS, &FIXED_DISTANCE_LENGTHS)
                    .expect("the fixed codes are complete");
                tables
            }),
        };
        while *end + OUTPUT_MARGIN < window.len() {
            let start = *end;
            let wanted = tables.suit_steps(source.input.len() - source.next);
            let limit = window.len().min(wanted.saturating_add(start + OUTPUT_MARGIN));
            let decode = match (tables.steps.bits, tables.steps.is_mostly_literals) {
                (STEP_BITS, true) => decode_codes::<STEP_BITS, true>,
                (STEP_BITS, false) => decode_codes::<STEP_BITS, false>,
                _ => decode_codes::<FEW_STEP_BITS, true>,
            };
            let outcome = decode(tables, source, &mut window[..limit], end, self.tier);
            tables.produced = tables.produced.saturating_add(*end - start);
            if outcome? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Decodes until the window is nearly full, or the block ends. Says whether it has.
fn decode_codes<const BITS: u32, const BRANCHES: bool>(
    tables: &Tables,
    source: &mut Source<'_>,
    window: &mut [u8],
    end: &mut usize,
    tier: Tier,
) -> Result<bool, Stop> {
    tier.run_on(
        window,
        source,
        #[inline(always)]
        |window, source| {
            // Copies, which stay in registers.
            let (mut input, mut position) = (*source, *end);
            let outcome = loop {
                if tables.steps.bits == BITS {
                    // In a function of its own, the loop has all the registers.
                    position = tier.run_on(
                        window,
                        &mut input,
                        #[inline(always)]
                        move |window, Source { buffer, input, next, .. }| {
                            fast::decode_common::<BITS, BRANCHES>(
                                tables, buffer, input, next, window, position,
                            )
                        },
                    );
                }
                if position + OUTPUT_MARGIN >= window.len() {
                    break Ok(false);
                }
                match decode_one(tables, &mut input, window, position) {
                    Ok(Some(len)) => position += len,
                    ended => break ended.map(|_| true),
                }
            };
            (*source, *end) = (input, position);
            outcome
        },
    )
}

fn read_stored_length(source: &mut Source<'_>) -> Result<Stage, Stop> {
    let fields = source.take(32)?;
    if fields as u16 != !(fields >> 16) as u16 {
        return Err(source.fault_before(
            32,
            Corruption::Other("the length of a stored block does not match its complement"),
        ));
    }
    source.put_back();
    Ok(Stage::Stored { left: fields & 0xFFFF })
}

fn copy_stored(
    source: &mut Source<'_>,
    most: usize,
    window: &mut [u8],
    end: &mut usize,
) -> Result<usize, Stop> {
    let rest = &source.input[source.next..];
    let len = most.min(rest.len()).min(window.len() - *end);
    window[*end..*end + len].copy_from_slice(&rest[..len]);
    *end += len;
    source.next += len;
    if len == 0 { Err(Stop::NeedsInput) } else { Ok(len) }
}

/// The plain version: one literal or match at `end`. Returns its length, or `None` after the block.
#[inline(always)]
fn decode_one(
    tables: &Tables,
    source: &mut Source<'_>,
    window: &mut [u8],
    end: usize,
) -> Result<Option<usize>, Stop> {
    let unused = |field, symbol: usize, count: usize| Corruption::OutOfRange {
        field,
        value: symbol as u64,
        min: 0,
        max: count as u64 - 1,
    };
    source.fill();
    let word = source.buffer.word();
    let first = source.peek_code(&tables.literals, 0)?;
    if first.is_literal() {
        source.buffer.consume(first.bits());
        window[end] = first.base() as u8;
        return Ok(Some(1));
    }
    if first.is_rare() {
        if first.base() != END_OF_BLOCK {
            return Err(source.fault(unused(
                "a literal/length symbol",
                first.base(),
                LITERAL_SYMBOLS,
            )));
        }
        source.buffer.consume(first.bits());
        return Ok(None);
    }
    let second = source.peek_code(&tables.distances, first.bits())?;
    if second.is_rare() {
        return Err(source.fault(unused("a distance symbol", second.base(), DISTANCE_SYMBOLS)));
    }
    let found = Match { length: first.value(word), distance: second.value(word >> first.bits()) };
    Corruption::check_distance(found.distance, end).map_err(|cause| source.fault(cause))?;
    source.buffer.consume(first.bits() + second.bits());
    copy_match(window, end, found);
    Ok(Some(found.length))
}
