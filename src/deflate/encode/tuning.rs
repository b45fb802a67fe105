//! A writer's settings.

use super::super::symbols::WINDOW;
use crate::error::{Error, Result};
use crate::level::Level;
use crate::window::MIN_WINDOW;

/// How hard, and how far back, a writer searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    pub level: Level,
    /// A power of two.
    pub window: usize,
}

impl Tuning {
    pub fn new(level: Level) -> Self {
        Self { level, window: WINDOW }
    }

    pub fn with_window(self, bytes: usize) -> Result<Self> {
        Error::check_setting("the window", bytes as u64, MIN_WINDOW as u64, WINDOW as u64)?;
        Ok(Self { window: 1 << bytes.ilog2(), ..self })
    }
}

impl Default for Tuning {
    fn default() -> Self {
        Self::new(Level::DEFAULT)
    }
}
