//! A file that is removed unless it is put in place.
//!
//! Its path stays relative, unlike `tempfile`'s, since a parent of the working folder may be closed
//! to this user.

use crate::system;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

pub struct Temporary(PathBuf);

impl Temporary {
    /// A new file in `folder`. Unless it `is_private`, the umask decides who may read it.
    pub fn create(folder: &Path, is_private: bool) -> io::Result<(Self, File)> {
        let mut options = File::options();
        options.write(true).create_new(true);
        if is_private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let path = folder.join(format!(".huffziv-{:016x}", RandomState::new().hash_one(())));
        system::remove_on_signal(Some(&path));
        options.open(&path).map(|file| (Self(path), file))
    }

    /// Gives it the name `path`, which fails if that is taken and `overwrite` is not set.
    pub fn rename(self, path: &Path, overwrite: bool) -> io::Result<()> {
        if !overwrite {
            // A link never replaces a file. Where there are no links, a look has to do.
            if fs::hard_link(&self.0, path).is_ok() {
                return Ok(());
            }
            if path.symlink_metadata().is_ok() {
                return Err(ErrorKind::AlreadyExists.into());
            }
        }
        fs::rename(&self.0, path)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
        system::remove_on_signal(None);
    }
}
