//! Collects input into pieces, has each compressed on a thread, and delivers them in order.

use super::split::Splitter;
use super::workers::{Job, Pool, Workers};
use crate::any::AnyCompressor;
use crate::codec::{Buffers, Compress, Flush, Progress, Status, grow_zeroed};
use crate::error::{Error, Result};
use std::boxed::Box;
use std::ops::Range;
use std::sync::Arc;
use std::vec::Vec;

/// Room for a block of any codec, so that it is written in place.
const MIN_ROOM: usize = 320 << 10;

/// Input for one compressor: a whole piece, or the part of one between flushes.
struct Piece {
    machine: AnyCompressor,
    input: Vec<u8>,
    flush: Flush,
    /// Keeps its greatest length, so that it need not be zeroed again.
    output: Vec<u8>,
    outcome: Result<usize>,
}

impl Piece {
    fn compress(&mut self) -> Result<usize> {
        let (mut input, mut len) = (&self.input[..], 0);
        loop {
            grow_zeroed(
                &mut self.output,
                len + input.len() / 2 + MIN_ROOM.min(input.len() + 256),
                usize::MAX,
            )?;
            let progress = self.machine.compress(input, &mut self.output[len..], self.flush)?;
            input = &input[progress.consumed..];
            len += progress.produced;
            if progress.status != Status::NeedsOutput {
                return Ok(len);
            }
        }
    }
}

impl Job for Piece {
    fn run(&mut self) {
        self.outcome = self.compress();
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Stage {
    Start,
    Filling,
    /// All jobs are to be delivered, after this flush.
    Draining(Flush),
    Ended,
    Failed(Error),
}

pub(super) struct ParallelCompressor {
    splitter: Box<dyn Splitter>,
    workers: Workers<Piece>,
    stage: Stage,
    /// The compressor of the piece that is being filled, and its input since any flush.
    machine: Option<AnyCompressor>,
    input: Vec<u8>,
    /// The job that was delivered last. Its buffers, and after a flush its compressor, are used again.
    delivered: Option<AnyCompressor>,
    spare_input: Vec<u8>,
    output: Vec<u8>,
    undelivered: Range<usize>,
    position: u64,
    is_flushed: bool,
}

impl ParallelCompressor {
    pub fn new(splitter: Box<dyn Splitter>, pool: Arc<Pool>) -> Self {
        Self {
            splitter,
            workers: Workers::new(pool),
            stage: Stage::Start,
            machine: None,
            input: Vec::new(),
            delivered: None,
            spare_input: Vec::new(),
            output: Vec::new(),
            undelivered: 0..0,
            position: 0,
            is_flushed: false,
        }
    }

    fn run(&mut self, io: &mut Buffers<'_>, flush: Flush) -> Result<Status> {
        while io.deliver(&self.output, &mut self.undelivered) {
            match self.stage {
                Stage::Start => {
                    let header = self.splitter.start();
                    self.put(header, Stage::Filling);
                }
                Stage::Filling if self.workers.is_full() => _ = self.collect(),
                Stage::Filling if !io.rest().is_empty() => self.fill(io)?,
                Stage::Filling
                    if flush == Flush::None || (flush == Flush::Sync && self.is_flushed) =>
                {
                    return Ok(Status::NeedsInput);
                }
                Stage::Filling => {
                    self.stage = Stage::Draining(flush);
                    self.submit(flush, true);
                }
                Stage::Draining(reason) => match (self.collect(), reason) {
                    (true, _) => {}
                    (false, Flush::Finish) => self.put(self.splitter.end(), Stage::Ended),
                    (false, _) => {
                        (self.machine, self.is_flushed, self.stage) =
                            (self.delivered.take(), true, Stage::Filling)
                    }
                },
                Stage::Ended if io.rest().is_empty() => return Ok(Status::Done),
                Stage::Ended => return Err(Error::Finished),
                Stage::Failed(ref error) => return Err(error.clone()),
            }
        }
        Ok(Status::NeedsOutput)
    }

    fn put(&mut self, bytes: Vec<u8>, stage: Stage) {
        (self.undelivered, self.output, self.stage) = (0..bytes.len(), bytes, stage);
    }

    fn fill(&mut self, io: &mut Buffers<'_>) -> Result<()> {
        self.machine = Some(self.take_machine());
        let piece_len = self.splitter.piece_len();
        let missing = piece_len - (self.position % piece_len as u64) as usize;
        let offered = &io.rest()[..io.rest().len().min(missing)];
        self.input
            .try_reserve(offered.len())
            .map_err(|_| Error::OutOfMemory { bytes: piece_len })?;
        let len = self.splitter.admit(offered, self.position)?;
        self.input.extend_from_slice(io.take(len));
        self.position += len as u64;
        self.is_flushed = false;
        if len == missing {
            self.submit(self.splitter.seam(), false);
        }
        Ok(())
    }

    fn take_machine(&mut self) -> AnyCompressor {
        let fresh = || self.splitter.compressor(self.position, self.workers.cancellation());
        self.machine.take().unwrap_or_else(fresh)
    }

    fn submit(&mut self, flush: Flush, will_wait: bool) {
        let machine = self.take_machine();
        let input = std::mem::replace(&mut self.input, std::mem::take(&mut self.spare_input));
        self.input.clear();
        self.workers.submit(
            Piece {
                machine,
                input,
                flush,
                output: std::mem::take(&mut self.output),
                outcome: Ok(0),
            },
            will_wait,
        );
    }

    /// Waits for the oldest job and makes its output the next to deliver. Says whether there was one.
    fn collect(&mut self) -> bool {
        let Some(piece) = self.workers.next() else { return false };
        (self.delivered, self.spare_input, self.output) =
            (Some(piece.machine), piece.input, piece.output);
        match piece.outcome {
            Ok(len) => self.undelivered = 0..len,
            Err(error) => self.stage = Stage::Failed(error),
        }
        true
    }
}

impl Compress for ParallelCompressor {
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome = self.run(&mut io, flush);
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.workers.abandon();
        self.input.clear();
        (self.stage, self.machine, self.undelivered, self.position, self.is_flushed) =
            (Stage::Start, None, 0..0, 0, false);
    }
}
