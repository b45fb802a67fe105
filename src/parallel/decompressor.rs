//! Cuts the input at segment boundaries, decompresses the pieces on threads, and delivers them in order.
//!
//! To keep the threads busy, the decompressor asks for more input while it still holds output. That
//! would deadlock if the writer has flushed and waits for an answer. A flush ends at a block boundary, so
//! the decompressor first delivers everything whenever the input ends exactly at one. It does the same if
//! it asked for input and the next call brings none, which happens when the caller's reader has failed.

use super::split::Segmented;
use super::workers::{Job, Pool, Workers};
use crate::any::AnyDecompressor;
use crate::codec::{Buffers, Decompress, Input, Progress, Status, grow_zeroed};
use crate::error::{Error, Result};
use crate::frame::{Found, Scanner};
use std::ops::Range;
use std::sync::Arc;
use std::vec::Vec;

/// Shorter segments are joined, so that each job repays its handing over.
pub(super) const MIN_JOB_LEN: usize = 512 << 10;
/// A longer segment is decoded in parts, one after another, which bounds what a header can claim.
const MAX_JOB_LEN: usize = 32 << 20;

/// Input for one decompressor.
struct Stretch {
    machine: AnyDecompressor,
    input: Vec<u8>,
    /// What its whole blocks claim.
    raw_len: usize,
    /// [`Input::Last`] if the decompressor will not be used again, and so need keep no history.
    end: Input,
    /// Keeps its greatest length, so that it need not be zeroed again.
    output: Vec<u8>,
    produced: usize,
    outcome: Result<()>,
}

impl Stretch {
    fn new(machine: AnyDecompressor, input: Vec<u8>) -> Self {
        Self {
            machine,
            input,
            raw_len: 0,
            end: Input::Partial,
            output: Vec::new(),
            produced: 0,
            outcome: Ok(()),
        }
    }

    /// The output grows only as data fills it, since the claim may be false.
    fn decompress(&mut self) -> Result<()> {
        let mut input = &self.input[..];
        loop {
            let room = self.output.len().max(4 * self.produced).max(MIN_JOB_LEN).min(self.raw_len);
            grow_zeroed(&mut self.output, room, room)?;
            let output = &mut self.output[self.produced..room];
            let (len, outcome) =
                decompress_stretch(&mut self.machine, &mut input, output, self.end);
            self.produced += len;
            if outcome != Err(Error::Stalled) || self.produced < room || room == self.raw_len {
                return outcome;
            }
        }
    }
}

impl Job for Stretch {
    fn run(&mut self) {
        self.produced = 0;
        self.outcome = self.decompress();
    }
}

/// Decompresses `input`, which need not end its frame, and moves it on. Returns the length of the
/// good data too. The error is [`Error::Stalled`] if there is more than `output` holds.
pub(super) fn decompress_stretch(
    machine: &mut AnyDecompressor,
    input: &mut &[u8],
    output: &mut [u8],
    end: Input,
) -> (usize, Result<()>) {
    let mut len = 0;
    loop {
        let progress = match machine.decompress(input, &mut output[len..], end) {
            Ok(progress) => progress,
            Err(Error::Truncated { .. }) if end == Input::Last => return (len, Ok(())),
            Err(error) => return (len, Err(error)),
        };
        *input = &input[progress.consumed..];
        len += progress.produced;
        if progress.status != Status::NeedsOutput {
            return (len, Ok(()));
        }
        if progress.consumed + progress.produced == 0 {
            return (len, Err(Error::Stalled));
        }
    }
}

#[derive(Clone, Debug)]
enum Stage {
    Scanning,
    /// All jobs are to be delivered. The last one's decompressor then goes on, alone if so marked.
    Draining {
        then_alone: bool,
    },
    /// The scanner has no more to say: only the end of the stream, or an error, is left.
    Alone,
    Failed(Error),
}

pub(super) struct ParallelDecompressor {
    source: Segmented,
    scanner: Scanner,
    workers: Workers<Stretch>,
    stage: Stage,
    /// The stretch that is being filled; while jobs are drained, the one that was delivered last.
    open: Stretch,
    /// How much of its input the scanner has passed.
    scanned: usize,
    /// The last call ended by asking for input.
    is_starved: bool,
    spare_input: Vec<u8>,
    output: Vec<u8>,
    undelivered: Range<usize>,
}

impl ParallelDecompressor {
    pub fn new(source: Segmented, pool: Arc<Pool>) -> Self {
        Self {
            scanner: source.scanner(),
            open: Stretch::new(source.decompressor_at(None), Vec::new()),
            source,
            workers: Workers::new(pool),
            stage: Stage::Scanning,
            scanned: 0,
            is_starved: false,
            spare_input: Vec::new(),
            output: Vec::new(),
            undelivered: 0..0,
        }
    }

    fn run(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<Status> {
        if self.is_starved && io.rest().is_empty() && self.scanned > 0 && end == Input::Partial {
            self.drain(false);
        }
        while io.deliver(&self.output, &mut self.undelivered) {
            match self.stage {
                Stage::Scanning if self.workers.is_full() => _ = self.collect(),
                Stage::Scanning => {
                    if !self.scan(io, end) {
                        return Ok(Status::NeedsInput);
                    }
                }
                Stage::Draining { then_alone } => match self.collect() {
                    Some(machine) => self.open.machine = machine,
                    None => self.stage = if then_alone { Stage::Alone } else { Stage::Scanning },
                },
                Stage::Alone => {
                    return io
                        .pass(|input, output| self.open.machine.decompress(input, output, end));
                }
                Stage::Failed(ref error) => return Err(error.clone()),
            }
        }
        Ok(Status::NeedsOutput)
    }

    /// Takes one step through the input. Says whether it could.
    fn scan(&mut self, io: &mut Buffers<'_>, end: Input) -> bool {
        match self.scanner.scan(&self.open.input[self.scanned..]) {
            Found::Needs(len) if io.gather(&mut self.open.input, self.scanned + len) => {}
            Found::Needs(_) if end == Input::Last => self.drain(true),
            Found::Needs(_) if self.scanned > 0 && self.scanned == self.open.input.len() => {
                self.drain(false)
            }
            Found::Needs(_) => return false,
            Found::Nothing => self.drain(true),
            Found::FrameHeader => self.scanned = self.open.input.len(),
            Found::Block { raw_len, starts } => {
                if starts.is_some() && self.open.raw_len >= MIN_JOB_LEN {
                    let mut next =
                        Stretch::new(self.source.decompressor_at(starts), self.take_spare_input());
                    next.input.extend(self.open.input.drain(self.scanned..));
                    self.open.end = Input::Last;
                    self.submit(next, false);
                }
                self.open.raw_len += raw_len;
                self.scanned = self.open.input.len();
                if self.open.raw_len.max(self.scanned) > MAX_JOB_LEN {
                    self.drain(false);
                }
            }
        }
        true
    }

    fn take_spare_input(&mut self) -> Vec<u8> {
        self.spare_input.clear();
        std::mem::take(&mut self.spare_input)
    }

    fn drain(&mut self, then_alone: bool) {
        let mut stand_in = Stretch::new(self.source.decompressor_at(None), self.take_spare_input());
        if !then_alone {
            stand_in.input.extend(self.open.input.drain(self.scanned..));
        }
        self.submit(stand_in, true);
        (self.scanned, self.stage) = (0, Stage::Draining { then_alone });
    }

    fn submit(&mut self, next: Stretch, will_wait: bool) {
        self.open.output = std::mem::take(&mut self.output);
        self.workers.submit(std::mem::replace(&mut self.open, next), will_wait);
    }

    /// Waits for the oldest job, makes its output the next to deliver, and returns its decompressor.
    fn collect(&mut self) -> Option<AnyDecompressor> {
        let stretch = self.workers.next()?;
        (self.spare_input, self.output, self.undelivered) =
            (stretch.input, stretch.output, 0..stretch.produced);
        if let Err(error) = stretch.outcome {
            self.stage = Stage::Failed(error);
        }
        Some(stretch.machine)
    }
}

impl Decompress for ParallelDecompressor {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome = self.run(&mut io, end);
        self.is_starved = outcome == Ok(Status::NeedsInput);
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.workers.abandon();
        self.open = Stretch::new(self.source.decompressor_at(None), Vec::new());
        (self.scanner, self.stage, self.scanned, self.undelivered) =
            (self.source.scanner(), Stage::Scanning, 0, 0..0);
    }

    fn unused(&self) -> &[u8] {
        self.open.machine.unused()
    }
}
