//! Why work on one file stopped.

use crate::system;
use huffziv::Error;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

pub enum Failure {
    /// Whoever reads standard output has had enough, which is no error.
    PipeClosed,
    /// One line that names the file and the cause.
    Error(String),
}

impl Failure {
    pub fn new(name: &str, cause: impl Display) -> Self {
        Self::Error(format!("{name}: {cause}"))
    }

    /// Leaves out the library's advice, which names its methods and not this program's options.
    pub fn reading(name: &str, error: &io::Error) -> Self {
        match Error::from_io(error) {
            Some(Error::Limit { limit }) => {
                Self::new(name, format_args!("holds more than the --limit of {limit} bytes"))
            }
            Some(error @ Error::MissingDictionary { kind: "preset dictionary", .. }) => {
                Self::new(name, format_args!("{error}; give it with -D"))
            }
            _ => Self::new(name, error),
        }
    }

    pub fn writing(name: &str, error: io::Error) -> Self {
        if error.kind() == ErrorKind::BrokenPipe {
            Self::PipeClosed
        } else {
            Self::new(name, error)
        }
    }
}

/// Writes a line to standard output. Unlike `println!`, it does not panic on a closed pipe.
pub fn print(line: impl Display) -> Result<(), Failure> {
    system::standard_output()
        .and_then(|mut stdout| stdout.write_all(format!("{line}\n").as_bytes()))
        .map_err(|error| Failure::writing("standard output", error))
}

/// Writes an error or a warning to standard error, even with `-q`.
pub fn complain(message: impl Display) {
    remark(format_args!("huffziv: {message}"));
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn remark(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}
