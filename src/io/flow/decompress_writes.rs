//! Packed bytes are written in, and raw ones go to a writer.

use super::super::queue::Queue;
use super::Stage;
use crate::codec::{Decompress, Input, Progress, Status};
use crate::error::Error;
use std::fmt;
use std::io::{self, Write};

pub(in super::super) struct DecompressWrites<M> {
    pub machine: M,
    decoded: Queue,
    stage: Stage,
    /// What the machine last said.
    status: Status,
    pub limit: u64,
    /// The machine has produced a byte past the limit, which was dropped.
    over_limit: bool,
    consumed: u64,
    pub total_out: u64,
}

impl<M: Decompress> DecompressWrites<M> {
    pub fn new(machine: M) -> Self {
        Self {
            machine,
            decoded: Queue::default(),
            stage: Stage::Open,
            status: Status::NeedsOutput,
            limit: u64::MAX,
            over_limit: false,
            consumed: 0,
            total_out: 0,
        }
    }

    pub fn reset(&mut self) {
        self.machine.reset();
        self.decoded.clear();
        (self.stage, self.status, self.over_limit) = (Stage::Open, Status::NeedsOutput, false);
        (self.consumed, self.total_out) = (0, 0);
    }

    pub fn total_in(&self) -> u64 {
        self.consumed.saturating_sub(self.machine.unused().len() as u64)
    }

    pub fn write(&mut self, writer: &mut impl Write, input: &[u8]) -> io::Result<usize> {
        if self.stage != Stage::Open {
            return Err(Error::Finished.into());
        }
        if input.is_empty() {
            return Ok(0);
        }
        while self.status != Status::Done {
            let progress = self.step(writer, input, Input::Partial)?;
            if progress.consumed > 0 {
                return Ok(progress.consumed);
            }
            if progress.produced == 0 && progress.status != Status::Done {
                return Err(Error::Stalled.into());
            }
        }
        self.deliver(writer)?;
        if self.machine.is_lenient() {
            return Ok(input.len());
        }
        let remedy = "the stream itself is whole, and `finish` succeeds";
        Err(Error::TrailingData { offset: self.total_in(), remedy }.into())
    }

    pub fn flush(&mut self, writer: &mut impl Write) -> io::Result<()> {
        match self.stage {
            Stage::Open => self.push_all(writer, Input::Partial),
            Stage::Finishing => self.finish(writer),
            Stage::Finished => writer.flush(),
        }
    }

    pub fn finish(&mut self, writer: &mut impl Write) -> io::Result<()> {
        if self.stage != Stage::Finished {
            self.stage = Stage::Finishing;
            self.push_all(writer, Input::Last)?;
            self.stage = Stage::Finished;
        }
        Ok(())
    }

    fn deliver(&mut self, writer: &mut impl Write) -> io::Result<()> {
        self.decoded.drain(writer, &mut self.total_out)?;
        if self.over_limit { Err(Error::Limit { limit: self.limit }.into()) } else { Ok(()) }
    }

    /// Does all IO before the machine runs, so that a failure has taken none of `input`.
    fn step(&mut self, writer: &mut impl Write, input: &[u8], end: Input) -> io::Result<Progress> {
        self.deliver(writer)?;
        let space = self.decoded.space();
        let allowed = self.limit.saturating_sub(self.total_out).min(space.len() as u64) as usize;
        let room = space.len().min(allowed + 1);
        let progress = self.machine.decompress(input, &mut space[..room], end)?;
        self.decoded.filled(progress.produced.min(allowed));
        self.consumed += progress.consumed as u64;
        (self.status, self.over_limit) = (progress.status, progress.produced > allowed);
        Ok(progress)
    }

    /// Hands the writer all that the input so far gives.
    fn push_all(&mut self, writer: &mut impl Write, end: Input) -> io::Result<()> {
        while self.status != Status::Done {
            // A machine that reads ahead lets go of its output only when it asks for input in vain.
            let was_starved = self.status == Status::NeedsInput;
            let progress = self.step(writer, &[], end)?;
            match progress.status {
                Status::Done => {}
                Status::NeedsInput if end == Input::Partial && was_starved => break,
                Status::NeedsInput if end == Input::Partial => {}
                _ if progress.produced == 0 => return Err(Error::Stalled.into()),
                _ => {}
            }
        }
        self.deliver(writer)?;
        writer.flush()
    }

    pub fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("stage", &self.stage)
            .field("total_in", &self.total_in())
            .field("total_out", &self.total_out)
            .finish_non_exhaustive()
    }
}
