//! The state machine that reads a dialect.

use super::reader::{CodeReader, Outcome};
use super::rules::{Dialect, Ending};
use crate::codec::{Buffers, Decompress, Input, Progress, Status};
use crate::error::{Corruption, Error, Result};
use crate::format::{Format, UNIX_MAGIC};
use alloc::vec::Vec;
use core::ops::Range;

/// Output is made about this much at a time, so that it is delivered from the nearest cache.
const ROUND_LEN: usize = 16 << 10;

/// Reads the LZW of GIF, TIFF, PDF or `.Z`.
#[derive(Debug)]
pub struct DialectDecompressor {
    dialect: Dialect,
    ending: Ending,
    reader: CodeReader,
    stage: Stage,
    /// Input that was taken but not used up, as a code is split between calls.
    held: Vec<u8>,
    /// How many bits of what is held, or else of the coming input, are used or to be skipped.
    skip: usize,
    /// Where in the input those bits start.
    offset: u64,
    /// The part of the reader's text that is not yet delivered.
    undelivered: Range<usize>,
    produced: u64,
}

#[derive(Clone, Debug)]
enum Stage {
    Start,
    Codes,
    Done,
    Failed(Error),
}

impl DialectDecompressor {
    pub(super) fn new(dialect: Dialect, ending: Ending) -> Self {
        Self {
            dialect,
            ending,
            reader: CodeReader::new(dialect),
            stage: Stage::Start,
            held: Vec::new(),
            skip: 0,
            offset: 0,
            undelivered: 0..0,
            produced: 0,
        }
    }

    fn run(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<Status> {
        while io.deliver(self.reader.text(), &mut self.undelivered) {
            let advanced = match &self.stage {
                Stage::Done => return Ok(Status::Done),
                Stage::Failed(error) => return Err(error.clone()),
                _ if self.ending.expected_len == Some(self.produced) => self.finish(io),
                Stage::Start => self.start(io, end)?,
                Stage::Codes => self.read_codes(io)?,
            };
            if !advanced {
                if end == Input::Partial {
                    return Ok(Status::NeedsInput);
                }
                self.check_early_end()?;
                self.stage = Stage::Done;
                self.held.clear();
            }
        }
        Ok(Status::NeedsOutput)
    }

    /// Looks at the first bytes, where they say more about the dialect.
    fn start(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<bool> {
        let dialect = match self.dialect {
            Dialect::Unix { .. } => {
                let has_header = io.gather(&mut self.held, 3);
                if self.held.iter().zip(UNIX_MAGIC).any(|(&byte, magic)| byte != magic) {
                    let is_known =
                        io.gather(&mut self.held, Format::SNIFF_LEN) || end == Input::Last;
                    return if is_known { Err(Dialect::not_unix(&self.held)) } else { Ok(false) };
                }
                if !has_header {
                    return Ok(false);
                }
                self.skip = 3 * 8;
                Dialect::from_unix_header(&self.held)?
            }
            Dialect::Tiff if !io.gather(&mut self.held, 2) => return Ok(false),
            // Early TIFF writers used GIF's rules, whose clear code starts like this.
            Dialect::Tiff if self.held[0] == 0 && self.held[1] & 1 == 1 => {
                Dialect::Gif { min_code_size: 8 }
            }
            dialect => dialect,
        };
        self.reader.start(dialect);
        self.stage = Stage::Codes;
        Ok(true)
    }

    /// Drops whole bytes that are used or to be skipped, and says whether that is all of them.
    fn drop_used(&mut self, io: &mut Buffers<'_>) -> bool {
        let from_held = self.held.len().min(self.skip / 8);
        self.held.drain(..from_held);
        let dropped = from_held + io.take(self.skip / 8 - from_held).len();
        self.skip -= 8 * dropped;
        self.offset += dropped as u64;
        // What is still held is back in the caller's slice, if it came in this call.
        if self.held.len() <= io.consumed {
            io.consumed -= self.held.len();
            self.held.clear();
        }
        self.skip < 8
    }

    fn read_codes(&mut self, io: &mut Buffers<'_>) -> Result<bool> {
        if !self.drop_used(io) {
            return Ok(false);
        }
        let needed = (self.skip + self.reader.width() as usize).div_ceil(8);
        let bytes = if self.held.is_empty() && io.rest().len() >= needed {
            io.rest()
        } else if io.gather(&mut self.held, needed) {
            &self.held
        } else {
            return Ok(false);
        };
        let allowed = self.ending.expected_len.map_or(u64::MAX, |len| len - self.produced);
        let (output, outcome) =
            self.reader.read(bytes, &mut self.skip, allowed.min(ROUND_LEN as u64) as usize)?;
        self.undelivered = output.start..output.start + allowed.min(output.len() as u64) as usize;
        self.produced += self.undelivered.len() as u64;
        let corrupt =
            |cause: Corruption, bit: usize| Stage::Failed(cause.at(self.offset + bit as u64 / 8));
        match (outcome, self.ending.expected_len) {
            (Outcome::More, _) => {}
            (Outcome::Invalid { cause, position }, _) => self.stage = corrupt(cause, position),
            (Outcome::End, Some(declared)) => {
                self.stage = corrupt(
                    Corruption::LengthMismatch {
                        what: "the data",
                        declared,
                        actual: self.produced,
                    },
                    self.skip - 1,
                );
            }
            (Outcome::End, None) => return Ok(self.finish(io)),
        }
        Ok(true)
    }

    /// Takes the rest of the last code's byte, and ends the stream.
    fn finish(&mut self, io: &mut Buffers<'_>) -> bool {
        self.skip = self.skip.next_multiple_of(8);
        self.drop_used(io);
        self.stage = Stage::Done;
        true
    }

    /// The input has ended before an end code. Fails unless the stream may end so.
    fn check_early_end(&self) -> Result<()> {
        let offset = self.offset + self.held.len() as u64;
        let place = match self.dialect {
            _ if offset == 0 => "before the first code",
            Dialect::Unix { .. } if matches!(self.stage, Stage::Start) => "inside the .Z header",
            // A writer fills its last byte with anything, and a tape or `bsdtar` adds zeros.
            Dialect::Unix { .. }
                if self.held.iter().skip(self.skip.div_ceil(8)).any(|&byte| byte != 0) =>
            {
                "inside a code"
            }
            Dialect::Unix { .. } => return Ok(()),
            _ if self.ending.expected_len.is_some() => "before the expected length of data",
            _ if self.ending.lenient => return Ok(()),
            _ => "before the end code; `.lenient()` accepts that",
        };
        Err(Error::Truncated { offset, place })
    }
}

impl Decompress for DialectDecompressor {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome =
            self.run(&mut io, end).inspect_err(|error| self.stage = Stage::Failed(error.clone()));
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.stage = Stage::Start;
        self.held.clear();
        (self.skip, self.offset, self.undelivered, self.produced) = (0, 0, 0..0, 0);
    }
}
