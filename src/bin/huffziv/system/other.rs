//! Systems other than Unix, which get by with less.

use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io::{self, Read, Write};
use std::path::Path;

/// Standard input, if it can be read.
pub fn standard_input() -> io::Result<impl Read> {
    Ok(io::stdin())
}

/// Standard output, if it can be written.
pub fn standard_output() -> io::Result<impl Close> {
    Ok(io::stdout())
}

/// Output whose last errors may show only when it is closed, as on a network file system.
pub trait Close: Write {
    fn close(mut self: Box<Self>) -> io::Result<()> {
        self.flush()
    }
}

impl Close for File {}
impl Close for io::Stdout {}

/// Names the file, or none, to remove if a signal ends the program.
pub fn remove_on_signal(_: Option<&Path>) {}

/// Whether the rules of `folder` let this user replace `file`.
pub fn may_replace(_file: &Metadata, _folder: &Path) -> bool {
    true
}

/// Puts on the disk that `file` has been renamed within `folder`.
pub fn sync_name(_file: &File, _folder: &Path) -> io::Result<()> {
    Ok(())
}

/// The name that has these bytes, if the system can say.
pub fn name_from(bytes: &[u8]) -> Option<&OsStr> {
    str::from_utf8(bytes).ok().map(OsStr::new)
}

/// Files with different keys are different files.
pub type FileKey = Option<std::time::SystemTime>;

pub fn file_key(file: &Metadata) -> FileKey {
    file.created().ok()
}
