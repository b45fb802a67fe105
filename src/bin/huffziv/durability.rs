//! Which outputs are worth waiting for the disk.

use std::path::Path;

/// When an output file is put on the disk before the program goes on. That takes milliseconds, so
/// it is done only where a crash could lose data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// Never, as the user asked.
    Unsynced,
    /// Only if it replaces a file that has data.
    IfReplacing,
    /// Always, and its name too, since its input is about to be removed.
    OnlyCopy,
}

impl Durability {
    pub fn new(no_sync: bool, removes_input: bool) -> Self {
        match (no_sync, removes_input) {
            (true, _) => Self::Unsynced,
            (false, true) => Self::OnlyCopy,
            (false, false) => Self::IfReplacing,
        }
    }

    /// Whether the file that is about to be renamed to `path` must be synced first.
    pub fn needs_sync(self, path: &Path) -> bool {
        match self {
            Self::Unsynced => false,
            Self::IfReplacing => {
                path.symlink_metadata().is_ok_and(|old| old.is_file() && old.len() > 0)
            }
            Self::OnlyCopy => true,
        }
    }
}
