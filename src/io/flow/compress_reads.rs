//! Raw bytes come from a reader, and packed ones are read out.

use super::super::queue::Queue;
use crate::codec::{Compress, Flush, Status};
use crate::error::Error;
use std::fmt;
use std::io::{self, ErrorKind, Read};

pub(in super::super) struct CompressReads<M> {
    machine: M,
    raw: Queue,
    packed: Queue,
    /// What the reader's last answer calls for.
    flush: Flush,
    /// What the machine last said.
    status: Status,
    pub flushes_when_idle: bool,
    pub total_in: u64,
    pub total_out: u64,
}

impl<M: Compress> CompressReads<M> {
    pub fn new(machine: M) -> Self {
        Self {
            machine,
            raw: Queue::default(),
            packed: Queue::default(),
            flush: Flush::Sync,
            status: Status::NeedsInput,
            flushes_when_idle: false,
            total_in: 0,
            total_out: 0,
        }
    }

    pub fn reset(&mut self) {
        self.machine.reset();
        self.raw.clear();
        self.packed.clear();
        (self.flush, self.status) = (Flush::Sync, Status::NeedsInput);
        (self.total_in, self.total_out) = (0, 0);
    }

    #[cfg(feature = "tokio")]
    pub fn is_drained(&self) -> bool {
        self.packed.is_empty()
    }

    /// At least one packed byte, or none at the end of the stream.
    pub fn fill(&mut self, reader: &mut impl Read) -> io::Result<&[u8]> {
        while self.packed.is_empty() && self.status != Status::Done {
            let asks = self.status == Status::NeedsInput
                && self.raw.is_empty()
                && self.flush != Flush::Finish;
            if asks {
                self.flush = self.read_more(reader)?;
            }
            // Should the machine fail, the next call asks it again, and not the reader.
            self.status = Status::NeedsOutput;
            let progress =
                self.machine.compress(self.raw.waiting(), self.packed.space(), self.flush)?;
            self.total_in += self.raw.consume(progress.consumed) as u64;
            self.packed.filled(progress.produced);
            self.status = progress.status;
            let is_through = match self.status {
                Status::NeedsInput => self.raw.is_empty() && self.flush != Flush::Finish,
                status => status == Status::Done,
            };
            if progress.consumed + progress.produced == 0 && !is_through {
                return Err(Error::Stalled.into());
            }
        }
        Ok(self.packed.waiting())
    }

    fn read_more(&mut self, reader: &mut impl Read) -> io::Result<Flush> {
        let would_flush = self.flushes_when_idle && self.flush == Flush::None;
        match reader.read(self.raw.space()) {
            Ok(0) => Ok(Flush::Finish),
            Ok(len) => {
                self.raw.filled(len);
                Ok(Flush::None)
            }
            Err(error) if would_flush && error.kind() == ErrorKind::WouldBlock => Ok(Flush::Sync),
            Err(error) => Err(error),
        }
    }

    pub fn consume(&mut self, len: usize) {
        self.total_out += self.packed.consume(len) as u64;
    }

    pub fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field("total_in", &self.total_in)
            .field("total_out", &self.total_out)
            .finish_non_exhaustive()
    }
}
