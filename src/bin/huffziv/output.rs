//! Where output goes, so that nothing is lost and nothing partial is left.

use crate::durability::Durability;
use crate::failure::Failure;
use crate::input::Input;
use crate::system::{self, Close};
use crate::temporary::Temporary;
use crate::{names, protected};
use same_file::Handle;
use std::collections::HashSet;
use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

const EXISTS: &str = "already exists; -f overwrites it";
const IS_INPUT: &str = "is also an input, and is never overwritten";

/// Who chose the name of an output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// The user, who may mean a pipe or a device.
    Given,
    /// This program, from the name of the input. Whatever is there already is in the way.
    Derived,
}

pub struct Output {
    /// As it is printed.
    pub name: String,
    pub is_terminal: bool,
    /// The time that a file gets, in place of its input's.
    pub modified: Option<SystemTime>,
    place: Place,
}

enum Place {
    /// Standard output, a device or a pipe: there is nothing to rename.
    Stream(Box<dyn Close>),
    /// A temporary file beside `path`, which dropping removes.
    File { file: File, temporary: Temporary, path: PathBuf, overwrite: bool },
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
        let stdout = system::standard_output().map_err(|error| Failure::new(&name, error))?;
        Ok(Self {
            name,
            is_terminal: io::stdout().is_terminal(),
            modified: None,
            place: Place::Stream(Box::new(stdout)),
        })
    }

    /// The output at `path`, which must be neither `input` nor one of `all_inputs`.
    pub fn create(
        path: &Path,
        naming: Naming,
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
                let is_given_link = naming == Naming::Given && path.is_symlink();
                let redirected = file.as_ref().filter(|_| is_given_link).and_then(redirected);
                // The other inputs are compared only if there is a write to prevent.
                let others = if overwrite || redirected.is_some() { all_inputs } else { &[] };
                if file.is_some_and(|file| is_an_input(&file, input, others)) {
                    return Err(Failure::new(&name, IS_INPUT));
                }
                redirected
            } else {
                (naming == Naming::Given).then(|| File::options().write(true).open(path))
            };
            if let Some(stream) = stream.transpose().map_err(fail)? {
                return Ok(Self {
                    is_terminal: stream.is_terminal(),
                    modified: None,
                    name,
                    place: Place::Stream(Box::new(stream)),
                });
            }
        }
        check_name(path, overwrite).map_err(fail)?;
        protected::reason(path).map_or(Ok(()), |reason| Err(Failure::new(&name, reason)))?;
        // It is private until it takes the input's permissions, if there are any to take.
        let (temporary, file) = Temporary::create(folder_of(path), input.metadata.is_some())
            .map_err(|error| match (error.kind(), naming) {
                (ErrorKind::NotFound, Naming::Given) => {
                    Failure::new(&name, "its folder does not exist")
                }
                (_, Naming::Given) => fail(error),
                (_, Naming::Derived) => {
                    Failure::new(&name, format_args!("{error}; {}", names::ADVICE))
                }
            })?;
        let place = Place::File { file, temporary, path: path.to_owned(), overwrite };
        Ok(Self { name, is_terminal: false, modified: None, place })
    }

    pub fn is_file(&self) -> bool {
        matches!(self.place, Place::File { .. })
    }

    /// Puts the whole output in its place, with the permissions and times of `like`.
    pub fn commit(self, like: Option<&Metadata>, durability: Durability) -> Result<(), Failure> {
        self.place.commit(like, self.modified, durability).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => Failure::new(&self.name, EXISTS),
            _ => Failure::writing(&self.name, error),
        })
    }
}

impl Place {
    fn commit(
        self,
        like: Option<&Metadata>,
        modified: Option<SystemTime>,
        durability: Durability,
    ) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.close(),
            Self::File { file, temporary, path, overwrite } => {
                like.inspect(|metadata| copy_attributes(metadata, &file));
                modified.inspect(|&time| _ = file.set_modified(time));
                if durability.needs_sync(&path) {
                    file.sync_all()?;
                }
                let kept =
                    (durability == Durability::OnlyCopy).then(|| file.try_clone()).transpose()?;
                Box::new(file).close()?;
                temporary.rename(&path, overwrite)?;
                protected::add(&path, "is the output of an earlier input, and is not overwritten");
                kept.map_or(Ok(()), |file| system::sync_name(&file, folder_of(&path)))
            }
        }
    }
}

/// Fails now if the rename would, as piped input cannot be read again.
fn check_name(path: &Path, overwrite: bool) -> io::Result<()> {
    let ends_in = |name: &std::ffi::OsStr| {
        path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes())
    };
    let cause = match path.symlink_metadata() {
        _ if !path.file_name().is_some_and(ends_in) => "is not the name of a file",
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        Err(error) => return Err(error),
        Ok(_) if !overwrite => EXISTS,
        Ok(old) if system::may_replace(&old, folder_of(path)) => return Ok(()),
        Ok(_) => "belongs to another user, and cannot be replaced",
    };
    Err(io::Error::other(cause))
}

fn is_an_input(file: &Handle, input: &Input, all_inputs: &[PathBuf]) -> bool {
    // Only regular files are opened to compare, as opening a pipe would wait.
    let identity = |path: &PathBuf| match names::is_standard_stream(path) {
        true => Handle::stdin().ok(),
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    // Opening every input for every output would take hours in a large tree.
    static KEYS: OnceLock<HashSet<system::FileKey>> = OnceLock::new();
    let key = |handle: &Handle| {
        handle.as_file().metadata().ok().map(|metadata| system::file_key(&metadata))
    };
    let may_be_one = || {
        let keys = KEYS
            .get_or_init(|| all_inputs.iter().filter_map(|path| key(&identity(path)?)).collect());
        key(file).is_none_or(|key| keys.contains(&key))
    };
    input.identity.as_ref() == Some(file)
        || (!all_inputs.is_empty()
            && may_be_one()
            && all_inputs.iter().filter_map(identity).any(|other| other == *file))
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
            Place::File { file, .. } => file.write(buf),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.place {
            Place::Stream(stream) => stream.flush(),
            Place::File { .. } => Ok(()),
        }
    }
}
