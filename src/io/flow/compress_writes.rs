//! Raw bytes are written in, and packed ones go to a writer.

use super::super::queue::Queue;
use super::Stage;
use crate::codec::{Compress, Flush, Progress, Status};
use crate::error::Error;
use std::fmt;
use std::io::{self, Write};

/// What a format does to its compressor after a flush.
pub(crate) type AfterFlush<M> = fn(&mut M) -> Result<(), Error>;

pub(in super::super) struct CompressWrites<M> {
    machine: M,
    packed: Queue,
    stage: Stage,
    pub total_in: u64,
    pub total_out: u64,
}

impl<M: Compress> CompressWrites<M> {
    pub fn new(machine: M) -> Self {
        Self { machine, packed: Queue::default(), stage: Stage::Open, total_in: 0, total_out: 0 }
    }

    pub fn reset(&mut self) {
        self.machine.reset();
        self.packed.clear();
        (self.stage, self.total_in, self.total_out) = (Stage::Open, 0, 0);
    }

    #[inline]
    pub fn write(&mut self, writer: &mut impl Write, input: &[u8]) -> io::Result<usize> {
        if self.stage != Stage::Open {
            return Err(Error::Finished.into());
        }
        if input.is_empty() {
            return Ok(0);
        }
        loop {
            let progress = self.step(writer, input, Flush::None)?;
            if progress.consumed > 0 {
                return Ok(progress.consumed);
            }
            if progress.produced == 0 {
                return Err(Error::Stalled.into());
            }
        }
    }

    pub fn flush(&mut self, writer: &mut impl Write) -> io::Result<()> {
        match self.stage {
            Stage::Open => self.push_all(writer, Flush::Sync),
            Stage::Finishing => self.finish(writer),
            Stage::Finished => writer.flush(),
        }
    }

    pub fn finish(&mut self, writer: &mut impl Write) -> io::Result<()> {
        if self.stage != Stage::Finished {
            self.stage = Stage::Finishing;
            self.push_all(writer, Flush::Finish)?;
            self.stage = Stage::Finished;
        }
        Ok(())
    }

    /// Does all IO before the machine runs, so that a failure has taken none of `input`.
    #[inline]
    fn step(
        &mut self,
        writer: &mut impl Write,
        input: &[u8],
        flush: Flush,
    ) -> io::Result<Progress> {
        self.packed.drain(writer, &mut self.total_out)?;
        let progress = self.machine.compress(input, self.packed.space(), flush)?;
        self.packed.filled(progress.produced);
        self.total_in += progress.consumed as u64;
        Ok(progress)
    }

    /// Runs a flush or finish to its end, through to the writer.
    fn push_all(&mut self, writer: &mut impl Write, flush: Flush) -> io::Result<()> {
        loop {
            let progress = self.step(writer, &[], flush)?;
            match progress.status {
                Status::Done => break,
                Status::NeedsInput if flush == Flush::Sync => break,
                _ if progress.produced == 0 => return Err(Error::Stalled.into()),
                _ => {}
            }
        }
        self.packed.drain(writer, &mut self.total_out)?;
        writer.flush()
    }

    pub fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("stage", &self.stage)
            .field("total_in", &self.total_in)
            .field("total_out", &self.total_out)
            .finish_non_exhaustive()
    }

    pub fn flush_then(&mut self, writer: &mut impl Write, then: AfterFlush<M>) -> io::Result<()> {
        if self.stage != Stage::Open {
            return Err(Error::Finished.into());
        }
        self.flush(writer)?;
        Ok(then(&mut self.machine)?)
    }
}
