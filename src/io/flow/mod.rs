//! The logic of the adapters, without the reader or writer that they own.
//!
//! A *flow* holds a state machine and its buffers, and borrows the reader or writer for each call. Any
//! call can be repeated after an IO error, so the blocking and the async adapters use the same flows.

mod compress_reads;
mod compress_writes;
mod decompress_reads;
mod decompress_writes;

pub(super) use compress_reads::CompressReads;
pub(super) use compress_writes::{AfterFlush, CompressWrites};
pub(super) use decompress_reads::DecompressReads;
pub(super) use decompress_writes::DecompressWrites;

use std::io::{self, ErrorKind};

/// How far a stream that is written to has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    Open,
    /// The end was asked for, and may be partly written.
    Finishing,
    /// The whole stream is written and flushed.
    Finished,
}

/// Repeats `call` while it is interrupted, for callers that get no second try.
pub(super) fn uninterrupted(mut call: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}
