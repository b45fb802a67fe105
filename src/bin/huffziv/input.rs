//! A file or standard input, read with a progress bar.

use crate::args::Common;
use crate::failure::Failure;
use crate::{names, system};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use same_file::Handle;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

/// Work that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Input {
    /// As it is printed.
    pub name: String,
    /// Only for a regular file that was named.
    pub metadata: Option<Metadata>,
    pub identity: Option<Handle>,
    is_terminal: bool,
    reader: Box<dyn Read>,
    bar: ProgressBar,
    wants_bar: bool,
}

impl Input {
    pub fn open(path: &Path, common: &Common) -> Result<Self, Failure> {
        let (name, metadata, identity, is_terminal, reader): (_, _, _, _, Box<dyn Read>) =
            if names::is_standard_stream(path) {
                let name = "standard input";
                let stdin = system::standard_input().map_err(|error| Failure::new(name, error))?;
                (
                    name.to_owned(),
                    None,
                    Handle::stdin().ok(),
                    io::stdin().is_terminal(),
                    Box::new(stdin),
                )
            } else {
                let name = names::printable(path);
                let (metadata, file) = File::open(path)
                    .and_then(|file| Ok((file.metadata()?, file)))
                    .map_err(|error| Failure::new(&name, error))?;
                if metadata.is_dir() {
                    return Err(Failure::new(&name, "is a directory"));
                }
                (
                    name,
                    Some(metadata).filter(Metadata::is_file),
                    file.try_clone().and_then(Handle::from_file).ok(),
                    false,
                    Box::new(file),
                )
            };
        let template = if metadata.is_some() {
            "{msg} {wide_bar} {bytes}/{total_bytes} {bytes_per_sec} {eta}"
        } else {
            "{msg} {bytes} {bytes_per_sec}"
        };
        let bar = ProgressBar::with_draw_target(
            metadata.as_ref().map(Metadata::len),
            ProgressDrawTarget::hidden(),
        )
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_message(name.clone());
        Ok(Self {
            name,
            metadata,
            identity,
            is_terminal,
            reader,
            bar,
            wants_bar: !common.quiet && !is_terminal && io::stderr().is_terminal(),
        })
    }

    /// Nobody types compressed data, so waiting for it would look like a hang.
    pub fn refuse_terminal(&self) -> Result<(), Failure> {
        if self.is_terminal {
            return Err(Failure::new(
                &self.name,
                "is a terminal, and has no compressed data; name a file",
            ));
        }
        Ok(())
    }

    pub fn hide_progress(&mut self) {
        self.wants_bar = false;
    }

    /// Its length, or `max` if that is less. A pipe is read ahead to find out, and loses nothing.
    pub fn len_up_to(&mut self, max: u64) -> Result<u64, Failure> {
        let metadata = self.identity.as_ref().and_then(|handle| handle.as_file().metadata().ok());
        // The files of `/proc` claim to be empty.
        if let Some(len @ 1..) = metadata.filter(Metadata::is_file).map(|file| file.len()) {
            return Ok(len.min(max));
        }
        let (mut rest, mut ahead) =
            (std::mem::replace(&mut self.reader, Box::new(io::empty())), Vec::new());
        let outcome = rest.by_ref().take(max).read_to_end(&mut ahead);
        let len = outcome.map_err(|error| Failure::new(&self.name, error))? as u64;
        // A terminal that has ended would wait for more if it were asked again.
        let rest = rest.take(if len < max { 0 } else { u64::MAX });
        self.reader = Box::new(io::Cursor::new(ahead).chain(rest));
        Ok(len)
    }

    /// How many bytes have been read.
    pub fn position(&self) -> u64 {
        self.bar.position()
    }
}

/// Hands all of `reader`, whose errors are those of the file `name`, to `sink`. Returns its length.
pub fn pump(
    reader: &mut impl Read,
    name: &str,
    mut sink: impl FnMut(&[u8]) -> Result<(), Failure>,
) -> Result<u64, Failure> {
    let (mut buffer, mut total) = (vec![0; 256 << 10], 0);
    loop {
        match reader.read(&mut buffer) {
            Ok(0) => return Ok(total),
            Ok(len) => {
                sink(&buffer[..len])?;
                total += len as u64;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(Failure::reading(name, &error)),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buf)?;
        if self.wants_bar && self.bar.elapsed() > PATIENCE {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.wants_bar = false;
        }
        self.bar.inc(len as u64);
        Ok(len)
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
