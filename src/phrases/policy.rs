//! What to do when a dictionary is full.

/// What [`Lzw`](crate::Lzw) or [`Lz78`](crate::Lz78) does once its dictionary is full.
///
/// `docs/benchmarks.md` compares the policies. A reader needs no setting to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WhenFull {
    /// Keep it as it is. Good only for data whose character never changes.
    Freeze,
    /// Empty it at once and learn anew.
    Reset,
    /// Keep it until the ratio drops, and then empty it.
    #[default]
    Adaptive,
    /// Replace, for each new phrase, the leaf phrase that has gone unused the longest.
    ///
    /// This is for `Lz78`. `Lzw` has no way to evict, and takes it as [`Adaptive`](Self::Adaptive).
    Evict,
}

/// Decides when a full dictionary is to be emptied.
///
/// The yardstick is the bytes per code since it was last emptied, the time of learning included:
/// that is what starting again can be expected to give.
#[derive(Clone, Debug)]
pub(crate) struct Watch {
    policy: WhenFull,
    capacity: u64,
    bytes: u64,
    codes: u64,
    /// The totals at the last look.
    seen: (u64, u64),
    /// How many codes remain before the next look.
    due: usize,
}

impl Watch {
    /// For an empty dictionary that is full after `capacity` codes.
    pub fn new(policy: WhenFull, capacity: usize) -> Self {
        Self { policy, capacity: capacity as u64, bytes: 0, codes: 0, seen: (0, 0), due: capacity }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.policy, self.capacity as usize);
    }

    /// The most codes that may be written before the next call to `record`.
    #[inline]
    pub fn due(&self) -> usize {
        self.due
    }

    /// Counts `bytes` of input that gave `codes`, and says whether to empty the dictionary now.
    #[inline]
    pub fn record(&mut self, bytes: usize, codes: usize) -> bool {
        self.bytes += bytes as u64;
        self.codes += codes as u64;
        self.due -= codes;
        self.due == 0 && self.look()
    }

    fn look(&mut self) -> bool {
        let (bytes, codes) = (self.bytes - self.seen.0, self.codes - self.seen.1);
        let just_filled = self.seen.1 == 0;
        self.seen = (self.bytes, self.codes);
        // Long enough to even out noise; short enough to act soon.
        self.due = (self.capacity as usize / 16).max(256);
        match self.policy {
            WhenFull::Freeze => false,
            WhenFull::Reset => true,
            WhenFull::Adaptive | WhenFull::Evict => {
                let recent = u128::from(bytes) * u128::from(self.codes);
                !just_filled && recent < u128::from(self.bytes) * u128::from(codes)
            }
        }
    }
}
