//! Removes the temporary file when a signal ends the program.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, Once, PoisonError};
use tempfile::NamedTempFile;

/// The latest temporary file. Once it is renamed or removed, removing it again does nothing.
static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Runs `create`, so that no signal can come between it and the note of its file.
pub fn create_guarded(
    create: impl FnOnce() -> io::Result<NamedTempFile>,
) -> io::Result<NamedTempFile> {
    static WATCHING: Once = Once::new();
    WATCHING.call_once(watch);
    let mut slot = TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner);
    create().inspect(|file| *slot = Some(file.path().to_owned()))
}

#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use std::io::IsTerminal;
    // Under `nohup`, which takes standard error off the terminal, a hang-up must stay ignored.
    let hang_up = io::stderr().is_terminal().then_some(SIGHUP);
    let Ok(mut signals) =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ].into_iter().chain(hang_up))
    else {
        return;
    };
    std::thread::spawn(move || {
        // With the signal for an oversized file caught, the write fails as on a full disk.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let slot = TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner);
            let _ = slot.as_ref().map(std::fs::remove_file);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}

#[cfg(not(unix))]
fn watch() {}
