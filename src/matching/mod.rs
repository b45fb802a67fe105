//! Finding repeats and choosing among them, for every format that is built on LZ77.
//!
//! Three parts are kept apart. A *finder* indexes earlier positions. A *parser* chooses among its
//! matches. A *sink* takes the result, and knows the format.

pub(crate) mod bargain;
mod compare;
pub(crate) mod find;
pub(crate) mod parse;
pub(crate) mod preset;
pub(crate) mod records;
pub(crate) mod settings;

use crate::error::{Error, Result};

/// The sizes that the window of a native frame can have.
pub(crate) const MIN_WINDOW: usize = 1 << 8;
pub(crate) const MAX_WINDOW: usize = 1 << 26;

/// The greatest power of two that is at most `bytes`.
pub(crate) fn checked_window(bytes: usize) -> Result<usize> {
    Error::check_setting("the window", bytes as u64, MIN_WINDOW as u64, MAX_WINDOW as u64)?;
    Ok(1 << bytes.ilog2())
}
