//! The state machine that reads DEFLATE, zlib and gzip.

use super::super::inflate::{Inflater, MIN_ROOM, Pause, Window};
use super::super::symbols::WINDOW;
use super::gzip::{GzipHeader, HeaderReader};
use super::{Checksum, Verification, Wrapper, zlib};
use crate::codec::{Buffers, Decompress, Frames, Input, Progress, Status};
use crate::error::{Error, Result};
use crate::format::{Format, GZIP_MAGIC};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// Up to this many zeros after a gzip member are kept for `unused`. More count as its padding.
const MAX_HELD_ZEROS: usize = 64 << 10;

/// Output is made this much at a time, so that it is checksummed while it is in the cache.
const ROUND_LEN: usize = WINDOW + MIN_ROOM;

/// Reads DEFLATE, zlib or gzip.
pub struct DeflateDecompressor {
    wrapper: Wrapper,
    verification: Verification,
    inflater: Inflater,
    window: Window,
    checksum: Checksum,
    stage: Stage,
    /// Bytes that are taken but not yet understood, and where they start in the input.
    held: Vec<u8>,
    offset: u64,
    /// The first bytes of raw data, which may show that an error means another format.
    prefix: Vec<u8>,
    header_reader: HeaderReader,
    first_header: Option<GzipHeader>,
    /// The part of the window that is not yet delivered.
    undelivered: Range<usize>,
}

#[derive(Clone, Debug)]
enum Stage {
    Header,
    Body,
    Trailer,
    /// A gzip member has ended, and what follows is not yet known.
    Between,
    /// The input is in another format, which more of its bytes will name. If none does, this is the
    /// error.
    Foreign(Option<Error>),
    Done,
    Failed(Error),
}

impl DeflateDecompressor {
    pub(in super::super) fn new(wrapper: Wrapper, verification: Verification) -> Self {
        Self {
            checksum: wrapper.checksum(),
            wrapper,
            verification,
            inflater: Inflater::new(),
            window: Window::default(),
            stage: Stage::Header,
            held: Vec::new(),
            offset: 0,
            prefix: Vec::new(),
            header_reader: HeaderReader::default(),
            first_header: None,
            undelivered: 0..0,
        }
    }

    /// The header of the first gzip member, once it has been read.
    pub fn gzip_header(&self) -> Option<&GzipHeader> {
        self.first_header.as_ref()
    }

    fn run(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<Status> {
        while io.deliver(self.window.bytes(), &mut self.undelivered) {
            let (advanced, place) = match &self.stage {
                Stage::Header => (self.read_header(io)?, "inside the header"),
                Stage::Body => (self.read_body(io), "before the end of the last block"),
                Stage::Trailer => (self.read_trailer(io)?, "inside the trailer"),
                Stage::Between => (self.read_between(io, end)?, "inside the header"),
                Stage::Foreign(_)
                    if !io.gather(&mut self.held, Format::SNIFF_LEN) && end == Input::Partial =>
                {
                    (false, "")
                }
                Stage::Foreign(fallback) => return Err(self.name_format(fallback.clone())),
                Stage::Done => return Ok(Status::Done),
                Stage::Failed(error) => return Err(error.clone()),
            };
            if !advanced {
                let offset = self.offset + self.held.len() as u64;
                return if end == Input::Last {
                    Err(Error::Truncated { offset, place })
                } else {
                    Ok(Status::NeedsInput)
                };
            }
        }
        Ok(Status::NeedsOutput)
    }

    fn name_format(&self, fallback: Option<Error>) -> Error {
        let expected = match self.wrapper {
            Wrapper::Raw(_) => Format::Deflate,
            Wrapper::Zlib(_) => Format::Zlib,
            Wrapper::Gzip { .. } => Format::Gzip,
        };
        let found = Format::sniff(&self.held);
        fallback.filter(|_| found == Format::Plain).unwrap_or(Error::WrongFormat {
            offset: 0,
            expected,
            found,
        })
    }

    fn read_header(&mut self, io: &mut Buffers<'_>) -> Result<bool> {
        let dictionary = match &self.wrapper {
            Wrapper::Raw(_) => self.wrapper.dictionary(),
            _ if !io.gather(&mut self.held, 2) => return Ok(false),
            Wrapper::Zlib(given) if Format::sniff(&self.held[..2]) == Format::Zlib => {
                let len = zlib::header_len(&self.held);
                if !io.gather(&mut self.held, len) {
                    return Ok(false);
                }
                zlib::dictionary_for(&self.held, given.as_ref())?
            }
            Wrapper::Gzip { .. } if self.held.starts_with(&GZIP_MAGIC) => {
                let Some(header) = self.header_reader.read(io, &mut self.held, self.offset)? else {
                    return Ok(false);
                };
                self.first_header.get_or_insert(header);
                &[]
            }
            wrapper => {
                let is_zlib = matches!(wrapper, Wrapper::Zlib(_));
                self.stage = Stage::Foreign(zlib::damage(&self.held).filter(|_| is_zlib));
                return Ok(true);
            }
        };
        self.window.restart(dictionary)?;
        self.inflater.start();
        self.checksum = match self.verification {
            Verification::Full => self.wrapper.checksum(),
            Verification::Skipped => Checksum::None,
        };
        self.enter(Stage::Body);
        Ok(true)
    }

    /// Decodes in the caller's output, which holds a window of history and has room for a round.
    fn inflate_in_place(&mut self, io: &mut Buffers<'_>) -> Result<Pause> {
        loop {
            let (input, start) = (io.rest(), io.produced);
            let (consumed, outcome) = self.inflater.inflate(
                input,
                self.offset,
                &mut io.output[..start + ROUND_LEN],
                &mut io.produced,
            );
            io.consumed += consumed;
            self.offset += consumed as u64;
            self.checksum.update(&io.output[start..io.produced]);
            if outcome != Ok(Pause::OutputReady) || io.room().len() < ROUND_LEN {
                self.window.restart(&io.output[..io.produced])?;
                return outcome;
            }
        }
    }

    fn inflate_in_window(&mut self, io: &mut Buffers<'_>) -> Result<Pause> {
        // A short input gets a short window, in which there is little to clear.
        let room = ROUND_LEN.min(io.rest().len().saturating_mul(4).saturating_add(MIN_ROOM));
        let window = self.window.with_room(room)?;
        let start = window.len() - room;
        let mut end = start;
        let (consumed, outcome) = self.inflater.inflate(io.rest(), self.offset, window, &mut end);
        self.checksum.update(&window[start..end]);
        (self.window.end, self.undelivered) = (end, start..end);
        self.prefix.extend(io.take(consumed).iter().take(Format::SNIFF_LEN - self.prefix.len()));
        self.offset += consumed as u64;
        outcome
    }

    fn read_body(&mut self, io: &mut Buffers<'_>) -> bool {
        let has_history = io.produced.min(self.window.end) >= WINDOW;
        let outcome = if has_history && io.room().len() >= 2 * ROUND_LEN {
            self.inflate_in_place(io)
        } else {
            self.inflate_in_window(io)
        };
        match outcome {
            Ok(Pause::NeedsInput) => return !self.undelivered.is_empty(),
            Ok(Pause::OutputReady) => {}
            Ok(Pause::Ended) => self.stage = Stage::Trailer,
            Err(error) if matches!(self.wrapper, Wrapper::Raw(_)) && self.window.end == 0 => {
                self.held.clone_from(&self.prefix);
                self.stage = Stage::Foreign(Some(error));
            }
            Err(error) => self.stage = Stage::Failed(error),
        }
        true
    }

    fn read_trailer(&mut self, io: &mut Buffers<'_>) -> Result<bool> {
        if !io.gather(&mut self.held, self.wrapper.trailer_len()) {
            return Ok(false);
        }
        self.checksum.check(&self.held, self.offset)?;
        self.enter(if matches!(self.wrapper, Wrapper::Gzip { members: Frames::All, .. }) {
            Stage::Between
        } else {
            Stage::Done
        });
        Ok(true)
    }

    /// After a member and any zeros may come another, or nothing.
    fn read_between(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<bool> {
        let lenient = self.is_lenient();
        if self.held.last().is_none_or(|&last| last == 0) {
            let zeros = io.rest().iter().take_while(|&&byte| byte == 0).count();
            let total = self.held.len() + io.take(zeros).len();
            self.held.resize(total.min(MAX_HELD_ZEROS), 0);
            self.offset += (total - self.held.len()) as u64;
            if io.rest().first() == Some(&GZIP_MAGIC[0]) {
                self.held.extend(io.take(1));
            }
        }
        if self.held.last() == Some(&GZIP_MAGIC[0]) {
            if io.rest().first() == Some(&GZIP_MAGIC[1]) {
                self.held.pop();
                self.enter(Stage::Header);
                self.held.push(GZIP_MAGIC[0]);
                return Ok(true);
            }
            if io.rest().is_empty() && !lenient {
                return Ok(false);
            }
        }
        let is_other = !io.rest().is_empty();
        if is_other && !lenient {
            return Err(Error::TrailingData {
                offset: self.offset,
                remedy: "a `Gzip` that is `.lenient()` ignores it",
            });
        }
        if is_other || end == Input::Last {
            self.stage = Stage::Done;
        }
        Ok(is_other || end == Input::Last)
    }

    /// Moves on past the held bytes.
    fn enter(&mut self, stage: Stage) {
        self.offset += self.held.len() as u64;
        self.held.clear();
        self.stage = stage;
    }
}

impl Decompress for DeflateDecompressor {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome =
            self.run(&mut io, end).inspect_err(|error| self.stage = Stage::Failed(error.clone()));
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.enter(Stage::Header);
        self.prefix.clear();
        (self.offset, self.undelivered) = (0, 0..0);
        (self.header_reader, self.first_header) = Default::default();
    }

    fn is_lenient(&self) -> bool {
        matches!(self.wrapper, Wrapper::Gzip { lenient: true, .. })
    }

    fn unused(&self) -> &[u8] {
        match self.stage {
            Stage::Between | Stage::Done | Stage::Failed(Error::TrailingData { .. }) => &self.held,
            _ => &[],
        }
    }
}

impl fmt::Debug for DeflateDecompressor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DeflateDecompressor")
            .field("stage", &self.stage)
            .field("offset", &self.offset)
            .finish_non_exhaustive()
    }
}
