//! The public face of the hash chains.

use crate::copy::Match;
use crate::cpu::Tier;
use crate::error::{Error, Result};
use crate::matching::Cost;
use crate::matching::find::{HashChains, Search, Shape};
use crate::matching::parse::{Job, Sequence, longest_match};
use crate::window::checked_window;
use alloc::vec::Vec;

/// Finds, for rising positions in some data, the longest earlier occurrence of the bytes there.
///
/// It keeps a hash chain for each four bytes, over a window that slides along with the position.
///
/// ```
/// use huffziv::lz77::{Match, Matcher};
///
/// let mut matcher = Matcher::new(b"to be or not to be", 32 << 10)?;
/// assert_eq!(matcher.longest_at(6), None);
/// assert_eq!(matcher.longest_at(13), Some(Match { distance: 13, length: 5 }));
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matcher<'a> {
    data: &'a [u8],
    search: Search,
    chains: HashChains,
    /// The chains hold the positions before this, unless they are yet to be built.
    next: usize,
}

impl<'a> Matcher<'a> {
    /// The shortest match that is reported.
    pub const MIN_LENGTH: usize = 4;

    /// A matcher for `data` whose distances are less than `window`, rounded down to a power of two.
    ///
    /// # Errors
    ///
    /// Fails unless the window is from 256 bytes to 64 MiB, and the data shorter than 4 GiB.
    pub fn new(data: &'a [u8], window: usize) -> Result<Self> {
        Error::check_setting(
            "the length of a matcher's data",
            data.len() as u64,
            0,
            u64::from(u32::MAX) - 1,
        )?;
        let search = Search {
            window: checked_window(window)?,
            max_length: usize::MAX,
            hash_len: Self::MIN_LENGTH as u32,
            hash_bits: 17,
            depth: 64,

            tier: Tier::detect(),
        };
        Ok(Self::with_search(data, search))
    }

    fn with_search(data: &'a [u8], search: Search) -> Self {
        Self { data, search, chains: HashChains::new(search.window), next: usize::MAX }
    }

    /// Tries at most `depth` candidates for a position, the nearest first, and at least one.
    /// The default is 64.
    #[must_use]
    pub fn with_depth(self, depth: u32) -> Self {
        Self::with_search(self.data, Search { depth, ..self.search })
    }

    /// Reports no match as longer than `max_length`. By default a match may run to the end of the
    /// data, and finding it takes as long as it is.
    #[must_use]
    pub fn with_max_length(self, max_length: usize) -> Self {
        Self::with_search(self.data, Search { max_length, ..self.search })
    }

    /// The longest match at `position`, and the nearest of that length, among the candidates tried.
    ///
    /// A position that is not above the last one asked for makes the matcher index its window anew.
    pub fn longest_at(&mut self, position: usize) -> Option<Match> {
        if position >= self.data.len() {
            return None;
        }
        let Search { window, depth, .. } = self.search;
        let history = position.saturating_sub(window)..position;
        if position < self.next {
            let shape =
                Shape::new(&Search { max_length: usize::MAX, ..self.search }, self.data.len(), 4);
            self.chains.prepare(shape, self.data, Some(history));
        } else {
            self.chains.insert(self.data, history);
        }
        self.next = position + 1;
        let (search, cost) =
            (Search { depth: depth.max(1), ..self.search }, &const { Cost::flat(4) });
        let job =
            Job { data: self.data, search, lazy_depth: 0, skip_log: 0, until: self.next, cost };
        let found = longest_match::<Vec<Sequence>>(
            &self.chains,
            position,
            Match { distance: 0, length: 0 },
            job,
        );
        (found.distance > 0).then_some(found)
    }
}
