//! The trade of speed against size.

use crate::error::{Error, Result};
use core::fmt;

/// How hard an encoder searches, from 1 (fastest) to 9 (smallest). Decoders need not know it.
///
/// ```
/// use huffziv::Level;
///
/// assert_eq!(Level::new(6)?, Level::DEFAULT);
/// assert!(Level::new(10).is_err());
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

impl Level {
    /// Level 1.
    pub const FAST: Self = Self(1);
    /// Level 6.
    pub const DEFAULT: Self = Self(6);
    /// Level 9.
    pub const BEST: Self = Self(9);

    /// The level with this number.
    ///
    /// # Errors
    ///
    /// Unless it is from 1 to 9.
    pub fn new(level: u32) -> Result<Self> {
        Error::check_setting("the level", level.into(), 1, 9)?;
        Ok(Self(level as u8))
    }

    /// The level's number.
    pub fn get(self) -> u32 {
        self.0.into()
    }
}

impl Default for Level {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
