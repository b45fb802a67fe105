//! The state machine that writes DEFLATE, zlib and gzip.

use super::super::encode::{Deflater, Step, Tuning};
use super::{Checksum, Wrapper};
use crate::codec::{Buffers, Cancellation, Compress, Flush, Pending, Progress, Status};
use crate::cpu::Tier;
use crate::error::{Error, Result};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

/// Writes DEFLATE, zlib or gzip.
pub struct DeflateCompressor {
    wrapper: Wrapper,
    header: Vec<u8>,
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
    pub(in super::super) fn new(wrapper: Wrapper, tuning: Tuning) -> Self {
        let deflater = Box::new(Deflater::new(tuning, Tier::detect()));
        Self {
            checksum: wrapper.checksum(),
            header: wrapper.header(tuning),
            wrapper,
            deflater,
            pending: Pending::default(),
            stage: Stage::Header,
            cancellation: Cancellation::default(),
        }
    }

    /// As [`compress`](Compress::compress) with [`Flush::Sync`], but no later match reaches back past
    /// this point. So a raw DEFLATE reader can start at the next byte. It is zlib's `Z_FULL_FLUSH`.
    ///
    /// # Errors
    ///
    /// Fails if the stream is finished, even if the last of its bytes have yet to be delivered.
    pub fn full_flush(&mut self, input: &[u8], output: &mut [u8]) -> Result<Progress> {
        if matches!(self.stage, Stage::Trailer | Stage::Ended) {
            return Err(Error::Finished);
        }
        let progress = self.compress(input, output, Flush::Sync)?;
        if progress.status == Status::NeedsInput {
            self.deflater.start(&[]);
        }
        Ok(progress)
    }

    fn run(&mut self, io: &mut Buffers<'_>, flush: Flush) -> Result<Status> {
        while self.pending.drain(io) {
            match self.stage {
                Stage::Header => {
                    self.deflater.start(self.wrapper.dictionary());
                    self.checksum = self.wrapper.checksum();
                    self.pending.emit_bytes(io, &self.header);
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
                    self.pending
                        .emit_bytes(io, &self.checksum.trailer()[..self.wrapper.trailer_len()]);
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
