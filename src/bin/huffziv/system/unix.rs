//! Unix. `other.rs` says what each item does.
#![allow(unsafe_code)]

use libc::c_int;
use signal_hook::low_level::{emulate_default_handler, register};
use std::ffi::{CString, OsStr, c_char};
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd, IntoRawFd};
use std::os::unix::{ffi::OsStrExt, fs::MetadataExt};
use std::path::Path;
use std::ptr::null_mut;
use std::sync::Once;
use std::sync::atomic::{AtomicPtr, Ordering::SeqCst};

/// Before `main`, Rust opens `/dev/null` in the place of a closed stream, so that output would vanish
/// with no error. This runs earlier still, and opens it the wrong way round.
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static KEEP_CLOSED_STREAMS_UNUSABLE: extern "C" fn() = {
    extern "C" fn fill() {
        for (descriptor, access) in [(0, libc::O_WRONLY), (1, libc::O_RDONLY)] {
            // SAFETY: the calls read only the string. `open` takes the lowest free descriptor.
            unsafe {
                if libc::fcntl(descriptor, libc::F_GETFD) == -1 {
                    libc::open(c"/dev/null".as_ptr(), access);
                }
            }
        }
    }
    fill
};

pub fn standard_input() -> io::Result<impl Read> {
    duplicate(io::stdin(), libc::O_WRONLY, "is not open for reading")
}

pub fn standard_output() -> io::Result<impl Close> {
    duplicate(io::stdout(), libc::O_RDONLY, "is not open for writing")
}

/// `stream` as a file, which reports the errors that `Stdin` and `Stdout` swallow.
fn duplicate(stream: impl AsFd, wrong_access: c_int, cause: &str) -> io::Result<File> {
    let file = File::from(stream.as_fd().try_clone_to_owned()?);
    // SAFETY: it only asks about a descriptor that is open.
    if unsafe { libc::fcntl(file.as_raw_fd(), libc::F_GETFL) } & libc::O_ACCMODE == wrong_access {
        return Err(io::Error::other(cause));
    }
    Ok(file)
}

pub trait Close: Write {
    fn close(self: Box<Self>) -> io::Result<()>;
}

impl Close for File {
    fn close(self: Box<Self>) -> io::Result<()> {
        // SAFETY: the file gives its descriptor up, so nothing uses it afterwards.
        match unsafe { libc::close(self.into_raw_fd()) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

/// The signals that come from outside and end a program.
const FATAL: [c_int; 10] = {
    use libc::*;
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGALRM, SIGVTALRM, SIGPROF, SIGUSR1, SIGUSR2]
};

/// A `CString`, or null. Whoever swaps it out owns it.
static DOOMED: AtomicPtr<c_char> = AtomicPtr::new(null_mut());

pub fn remove_on_signal(path: Option<&Path>) {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(install_handlers);
    let name = path.and_then(|path| CString::new(path.as_os_str().as_bytes()).ok());
    let old = DOOMED.swap(name.map_or(null_mut(), CString::into_raw), SeqCst);
    if !old.is_null() {
        // SAFETY: it came from `into_raw`, and the swap took it from the handlers.
        drop(unsafe { CString::from_raw(old) });
    }
}

/// The handlers do the work themselves, as the system may refuse a thread.
fn install_handlers() {
    // A signal that is inherited as ignored stays so: `nohup` and a script's `&` depend on that.
    for signal in FATAL.into_iter().filter(|&signal| has_default_action(signal)) {
        let handler = move || {
            let name = DOOMED.swap(null_mut(), SeqCst);
            if !name.is_null() {
                // SAFETY: it is a `CString` that nothing else now holds.
                unsafe { libc::unlink(name) };
            }
            let _ = emulate_default_handler(signal);
        };
        // SAFETY: the handler makes only calls that are safe in one, and does not panic.
        let _ = unsafe { register(signal, handler) };
    }
    // SAFETY: no code runs for an ignored signal. An oversized write then fails as on a full disk.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

fn has_default_action(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`. Given no new action, the call only fills that in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
    }
}

pub fn may_replace(file: &Metadata, folder: &Path) -> bool {
    const STICKY: u32 = 0o1000;
    // SAFETY: the call has no precondition.
    let user = unsafe { libc::geteuid() };
    folder.metadata().map_or(true, |folder| {
        folder.mode() & STICKY == 0 || [0, file.uid(), folder.uid()].contains(&user)
    })
}

pub fn sync_name(file: &File, folder: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // A write-only folder cannot be opened, and some file systems sync no folder. Those with a
        // journal write the new name along with the file.
        Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => {
            file.sync_all()
        }
        outcome => outcome,
    }
}

pub fn name_from(bytes: &[u8]) -> Option<&OsStr> {
    Some(OsStr::from_bytes(bytes))
}

/// Files with different keys are different files.
pub type FileKey = (u64, u64);

pub fn file_key(file: &Metadata) -> FileKey {
    (file.dev(), file.ino())
}
