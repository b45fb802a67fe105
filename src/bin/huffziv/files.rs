//! Which files the command line stands for.

use crate::failure::{Failure, complain};
use crate::names;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use walkdir::WalkDir;

pub struct Files {
    pub paths: Vec<PathBuf>,
    /// Some folder could not be read, which has been said.
    is_partial: bool,
}

impl Files {
    /// The `named` files, or standard input if there are none. If `recursive`, a folder stands for
    /// those regular files within it that are `wanted`. All are listed first, so no output is taken
    /// for an input.
    pub fn find(named: &[PathBuf], recursive: bool, wanted: impl Fn(&Path) -> bool) -> Self {
        let mut files = Self { paths: Vec::new(), is_partial: false };
        let standard_input = [PathBuf::from("-")];
        for path in if named.is_empty() { &standard_input } else { named } {
            // Without a last slash, which would lead through a link.
            let plain: PathBuf = path.components().collect();
            if !recursive || names::is_standard_stream(path) {
                files.paths.push(path.clone());
            } else if plain.is_symlink() {
                complain(format_args!(
                    "warning: {}: is a link, which -r does not follow",
                    names::printable(path)
                ));
            } else if plain.is_dir() {
                files.add_within(path, &wanted);
            } else {
                files.paths.push(path.clone());
            }
        }
        files
    }

    fn add_within(&mut self, folder: &Path, wanted: impl Fn(&Path) -> bool) {
        for entry in WalkDir::new(folder).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_file() && wanted(entry.path()) => {
                    self.paths.push(entry.into_path())
                }
                Ok(_) => {}
                Err(error) => {
                    let name = names::printable(error.path().unwrap_or(folder));
                    complain(format_args!("{name}: {}", std::io::Error::from(error).kind()));
                    self.is_partial = true;
                }
            }
        }
    }

    /// Runs `action` on each, and goes on after failures.
    pub fn for_each(&self, mut action: impl FnMut(&Path) -> Result<(), Failure>) -> ExitCode {
        let mut has_failed = self.is_partial;
        for path in &self.paths {
            match action(path) {
                Ok(()) => {}
                Err(Failure::PipeClosed) => break,
                Err(Failure::Error(message)) => {
                    complain(message);
                    has_failed = true;
                }
            }
        }
        if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }
}
