//! Where output goes, so that nothing is lost and nothing partial is left.

use crate::failure::Failure;
use crate::input::Input;
use crate::{names, signals};
use same_file::Handle;
use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use tempfile::NamedTempFile;

const EXISTS: &str = "already exists; -f overwrites it";
const IS_INPUT: &str = "is also an input, and is never overwritten";

pub struct Output {
    /// As it is printed.
    pub name: String,
    pub is_terminal: bool,
    place: Place,
}

enum Place {
    /// Standard output, a device or a pipe: there is nothing to rename.
    Stream(Box<dyn Write>),
    /// A temporary file beside `path`, which dropping removes.
    File { temporary: NamedTempFile, path: PathBuf, overwrite: bool },
}

impl Output {
    /// Standard output, which must be neither `input` nor one of `all_inputs`.
    pub fn standard(input: &Input, all_inputs: &[PathBuf]) -> Result<Self, Failure> {
        let name = "standard output".to_owned();
        // Every input would get the same answer, and finding it opens them all.
        static IS_AN_INPUT: OnceLock<bool> = OnceLock::new();
        let compare = || {
            Handle::stdout().is_ok_and(|stdout| {
                stdout.as_file().metadata().is_ok_and(|metadata| metadata.is_file())
                    && is_an_input(&stdout, input, all_inputs)
            })
        };
        if *IS_AN_INPUT.get_or_init(compare) {
            return Err(Failure::new(&name, IS_INPUT));
        }
        Ok(Self {
            name,
            is_terminal: io::stdout().is_terminal(),
            place: Place::Stream(Box::new(io::stdout())),
        })
    }

    /// The output at `path`, which must be neither `input` nor one of `all_inputs`.
    pub fn create(
        path: &Path,
        input: &Input,
        all_inputs: &[PathBuf],
        overwrite: bool,
    ) -> Result<Self, Failure> {
        let name = names::printable(path);
        let fail = |error: io::Error| Failure::new(&name, error);
        if let Ok(metadata) = fs::metadata(path) {
            if metadata.is_dir() {
                return Err(Failure::new(&name, "is a directory"));
            }
            let stream = if metadata.is_file() {
                let file = Handle::from_path(path).ok();
                let redirected = file.as_ref().filter(|_| path.is_symlink()).and_then(redirected);
                // The other inputs are compared only if there is a write to prevent.
                let others = if overwrite || redirected.is_some() { all_inputs } else { &[] };
                if file.is_some_and(|file| is_an_input(&file, input, others)) {
                    return Err(Failure::new(&name, IS_INPUT));
                }
                redirected
            } else {
                Some(File::options().write(true).open(path))
            };
            if let Some(stream) = stream.transpose().map_err(fail)? {
                return Ok(Self {
                    is_terminal: stream.is_terminal(),
                    name,
                    place: Place::Stream(Box::new(stream)),
                });
            }
        }
        if !overwrite && path.symlink_metadata().is_ok() {
            return Err(Failure::new(&name, EXISTS));
        }
        let mut builder = tempfile::Builder::new();
        // It is private until it takes the input's permissions. With none to take, the umask decides.
        #[cfg(unix)]
        if input.metadata.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let temporary =
            signals::create_guarded(|| builder.prefix(".huffziv-").tempfile_in(folder_of(path)))
                .map_err(|error| match error.kind() {
                    // The error's own text names the temporary file, which means nothing to the user.
                    ErrorKind::NotFound => Failure::new(&name, "its folder does not exist"),
                    kind => Failure::new(&name, kind),
                })?;
        Ok(Self {
            name,
            is_terminal: false,
            place: Place::File { temporary, path: path.to_owned(), overwrite },
        })
    }

    pub fn is_file(&self) -> bool {
        matches!(self.place, Place::File { .. })
    }

    /// Puts the whole output in its place, with the permissions and times of `like`. If `durable`,
    /// it is on the disk when this returns.
    pub fn commit(mut self, like: Option<&Metadata>, durable: bool) -> Result<(), Failure> {
        self.flush().map_err(|error| Failure::writing(&self.name, error))?;
        let Place::File { temporary, path, overwrite } = self.place else { return Ok(()) };
        let fail = |error: io::Error| {
            if error.kind() == ErrorKind::AlreadyExists {
                Failure::new(&self.name, EXISTS)
            } else {
                Failure::new(&self.name, error)
            }
        };
        if let Some(metadata) = like {
            copy_attributes(metadata, temporary.as_file());
        }
        // Whatever this replaces must not be lost to a crash, any more than a removed input.
        if durable || overwrite {
            temporary.as_file().sync_all().map_err(fail)?;
        }
        if overwrite { temporary.persist(&path) } else { temporary.persist_noclobber(&path) }
            .map_err(|error| fail(error.error))?;
        if durable && cfg!(unix) {
            File::open(folder_of(&path)).and_then(|folder| folder.sync_all()).map_err(fail)?;
        }
        Ok(())
    }
}

fn is_an_input(file: &Handle, input: &Input, all_inputs: &[PathBuf]) -> bool {
    // Only regular files are opened to compare, as opening a pipe would wait.
    let identity = |path: &PathBuf| match names::is_standard_stream(path) {
        true => Handle::stdin().ok(),
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    input.identity.as_ref() == Some(file)
        || all_inputs.iter().filter_map(identity).any(|other| other == *file)
}

/// Standard output or error, if it is redirected to `file`. That is where a link such as
/// `/dev/stdout` leads, and the link is not to be replaced.
fn redirected(file: &Handle) -> Option<io::Result<File>> {
    let mut streams = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
    Some(streams.find(|stream| stream == file)?.as_file().try_clone())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// As far as the file system allows: some keep none of these, and the data is whole all the same.
fn copy_attributes(from: &Metadata, to: &File) {
    let permissions = from.permissions();
    #[cfg(unix)]
    let permissions = {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
        let has_group = fchown(to, None, Some(from.gid())).is_ok();
        let _ = fchown(to, Some(from.uid()), None);
        // Set-id bits are dropped, and another group gets no rights that were meant for the first.
        fs::Permissions::from_mode(permissions.mode() & if has_group { 0o777 } else { 0o707 })
    };
    let _ = to.set_permissions(permissions);
    if let (Ok(accessed), Ok(modified)) = (from.accessed(), from.modified()) {
        let _ = to.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
}

impl Write for Output {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        match &mut self.place {
            Place::Stream(stream) => stream.write(buf),
            Place::File { temporary, .. } => temporary.as_file_mut().write(buf),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.place {
            Place::Stream(stream) => stream.flush(),
            Place::File { .. } => Ok(()),
        }
    }
}
