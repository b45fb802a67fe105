//! The trade of speed against size.

use crate::error::{Error, Result};
use core::fmt;
use core::str::FromStr;

/// How hard an encoder searches, from 1 (fastest) to 9 (smallest). Decoders need not know it.
///
/// It prints as, and parses from, `1` to `9`, `stored` or `ultra`.
///
/// ```
/// use huffziv::Level;
///
/// assert_eq!(Level::new(6)?, Level::DEFAULT);
/// assert!(Level::new(10).is_err());
/// assert_eq!("ultra".parse::<Level>()?, Level::ULTRA);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[doc(alias("Compression", "CompressionLevel"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

impl Level {
    /// No compression: the data as it is, in a valid stream. Its number is 0.
    pub const STORED: Self = Self(0);
    /// Level 1.
    pub const FAST: Self = Self(1);
    /// Level 6.
    pub const DEFAULT: Self = Self(6);
    /// Level 9, the highest numbered level. [`ULTRA`](Self::ULTRA) gives smaller output still.
    pub const BEST: Self = Self(9);
    /// Near-optimal parsing, for data that is written once and read often. It is five to ten times as
    /// slow as level 9. Its number is 10, which [`new`](Self::new) does not accept.
    pub const ULTRA: Self = Self(10);

    /// The level with this number.
    ///
    /// # Errors
    ///
    /// Fails unless `level` is from 1 to 9.
    pub fn new(level: u32) -> Result<Self> {
        Error::check_setting("the level", level.into(), 1, 9)?;
        Ok(Self(level as u8))
    }

    /// The level that zlib gives this number: 0 is [`STORED`](Self::STORED).
    ///
    /// # Errors
    ///
    /// Fails unless `level` is from 0 to 9.
    pub fn from_zlib(level: u32) -> Result<Self> {
        Error::check_setting("the level", level.into(), 0, 9)?;
        Ok(Self(level as u8))
    }

    /// Its row in a table of the levels from 1 to `ULTRA`. `STORED` searches nothing, and gets the
    /// first.
    pub(crate) fn row<T>(self, table: &[T; 10]) -> &T {
        &table[usize::from(self.0.saturating_sub(1))]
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
        match *self {
            Self::STORED => f.pad("stored"),
            Self::ULTRA => f.pad("ultra"),
            Self(number) => number.fmt(f),
        }
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.parse() {
            Ok(number) => Self::new(number),
            Err(_) if text.eq_ignore_ascii_case("stored") => Ok(Self::STORED),
            Err(_) if text.eq_ignore_ascii_case("ultra") => Ok(Self::ULTRA),
            Err(_) => Err(Error::UnknownLevel { name: text.into() }),
        }
    }
}
