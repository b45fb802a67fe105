//! The state machine that writes DEFLATE, zlib and gzip.

use super::super::encode::{Deflater, Step};
use super::{Checksum, Wrapper};
use crate::codec::{Buffers, Cancellation, Compress, Flush, Pending, Progress, Status};
use crate::cpu::Tier;
use crate::error::{Error, Result};
use crate::level::Level;
use alloc::boxed::Box;
use core::fmt;

/// Writes DEFLATE, zlib or gzip.
pub struct DeflateCompressor {
    wrapper: Wrapper,
    level: Level,
    deflater: Box<Deflater>,
    checksum: Checksum,
    pending: Pending,
    stage: Stage,
    pub(super) cancellation: Cancellation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Header,
    Body,
    Trailer,
    Ended,
}

impl DeflateCompressor {
    pub(in super::super) fn new(wrapper: Wrapper, level: Level) -> Self {
        let deflater = Box::new(Deflater::new(level, Tier::detect()));
        Self {
            checksum: wrapper.checksum(),
            wrapper,
            level,
            deflater,
            pending: Pending::default(),
            stage: Stage::Header,
            cancellation: Cancellation::default(),
        }
    }

    fn run(&mut self, io: &mut Buffers<'_>, flush: Flush) -> Result<Status> {
        while self.pending.drain(io) {
            match self.stage {
                Stage::Header => {
                    self.deflater.start(self.wrapper.dictionary());
                    self.checksum = self.wrapper.checksum();
                    self.pending.emit_bytes(io, &self.wrapper.header(self.level));
                    self.stage = Stage::Body;
                }
                Stage::Body => {
                    self.cancellation.check()?;
                    let start = io.consumed;
                    let step = self.deflater.step(io, &mut self.pending, flush);
                    self.checksum.update(&io.input[start..io.consumed]);
                    match step {
                        Step::Working => {}
                        Step::Idle => return Ok(Status::NeedsInput),
                        Step::Ended => self.stage = Stage::Trailer,
                    }
                }
                Stage::Trailer => {
                    self.pending.emit_bytes(io, &self.checksum.trailer());
                    self.stage = Stage::Ended;
                }
                Stage::Ended if io.rest().is_empty() => return Ok(Status::Done),
                Stage::Ended => return Err(Error::Finished),
            }
        }
        Ok(Status::NeedsOutput)
    }
}

impl Compress for DeflateCompressor {
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome = self.run(&mut io, flush);
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.pending.clear();
        self.stage = Stage::Header;
    }
}

impl fmt::Debug for DeflateCompressor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DeflateCompressor").field("stage", &self.stage).finish_non_exhaustive()
    }
}
