//! The window and the preset dictionary of `Lz77` and `LzHuff`, as their frames record them.

mod preset;
mod reach;
mod settings;

pub(crate) use preset::Preset;
pub(crate) use reach::Reach;
pub(crate) use settings::Settings;

use crate::error::{Error, Result};

/// The sizes that the window of a native frame can have.
pub(crate) const MIN_WINDOW: usize = 1 << 8;
pub(crate) const MAX_WINDOW: usize = crate::matching::MAX_WINDOW;

/// The greatest power of two that is at most `bytes`.
pub(crate) fn checked_window(bytes: usize) -> Result<usize> {
    Error::check_setting("the window", bytes as u64, MIN_WINDOW as u64, MAX_WINDOW as u64)?;
    Ok(1 << bytes.ilog2())
}
