//! Files that this run must not replace, even with `-f`: its dictionary, and its own earlier
//! outputs, whose inputs may be gone.

use crate::system::{FileKey, file_key};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

thread_local! {
    /// Each with the reason. Only the main thread handles files.
    static FILES: RefCell<HashMap<FileKey, Vec<(PathBuf, &'static str)>>> = RefCell::default();
}

pub fn add(path: &Path, reason: &'static str) {
    if let Ok(metadata) = path.metadata() {
        FILES.with_borrow_mut(|files| {
            files.entry(file_key(&metadata)).or_default().push((path.to_owned(), reason))
        });
    }
}

/// Why the regular file at `path` is protected, if it is.
pub fn reason(path: &Path) -> Option<&'static str> {
    let key = file_key(&path.metadata().ok().filter(|metadata| metadata.is_file())?);
    let is_it = |(other, _): &&(PathBuf, _)| same_file::is_same_file(path, other).unwrap_or(true);
    FILES.with_borrow(|files| files.get(&key)?.iter().find(is_it).map(|&(_, reason)| reason))
}
