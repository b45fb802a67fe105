//! Counting bytes.

/// How often each byte value occurs in the data that it was fed.
///
/// It is also an `io::Write`, so `io::copy` can feed it.
///
/// ```
/// use huffziv::Histogram;
///
/// let mut histogram = Histogram::new();
/// histogram.add(b"abra");
/// histogram.add(b"cadabra");
/// assert_eq!(histogram.counts()[usize::from(b'a')], 5);
/// assert_eq!(histogram.total(), 11);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Histogram {
    counts: [u64; 256],
}

impl Histogram {
    /// An empty histogram.
    pub fn new() -> Self {
        Self { counts: [0; 256] }
    }

    /// The histogram of `data`.
    pub fn of(data: &[u8]) -> Self {
        let mut histogram = Self::new();
        histogram.add(data);
        histogram
    }

    /// The histogram of all that `reader` gives.
    ///
    /// # Errors
    ///
    /// Fails if the reader fails.
    #[cfg(feature = "std")]
    pub fn from_reader(mut reader: impl std::io::Read) -> std::io::Result<Self> {
        let mut histogram = Self::new();
        std::io::copy(&mut reader, &mut histogram)?;
        Ok(histogram)
    }

    /// Counts `data` too.
    pub fn add(&mut self, data: &[u8]) {
        // A short piece would not repay setting up a tally.
        if data.len() < 1024 {
            data.iter().for_each(|&byte| self.counts[usize::from(byte)] += 1);
            return;
        }
        for piece in data.chunks(1 << 30) {
            let mut tally = Tally::new();
            tally.add(piece);
            for (count, more) in self.counts.iter_mut().zip(tally.counts()) {
                *count += u64::from(more);
            }
        }
    }

    /// Counts each byte value that has not occurred once, so that a codebook gets a code for it.
    pub fn reserve_unseen(&mut self) {
        self.counts = self.counts.map(|count| count.max(1));
    }

    /// The count of each byte value.
    pub fn counts(&self) -> &[u64; 256] {
        &self.counts
    }

    /// The sum of the counts.
    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }
}

impl Default for Histogram {
    fn default() -> Self {
        Self::new()
    }
}

#[cfg(feature = "std")]
impl std::io::Write for Histogram {
    fn write(&mut self, buf: &[u8]) -> std::io::Result<usize> {
        self.add(buf);
        Ok(buf.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Counts of fewer than 2³² bytes. Neighbouring bytes go to different tables, so that in a run one
/// increment does not wait for the last.
pub(crate) struct Tally([[u32; 256]; 4]);

impl Tally {
    #[inline(always)]
    pub fn new() -> Self {
        Self([[0; 256]; 4])
    }

    #[inline(always)]
    pub fn add(&mut self, data: &[u8]) {
        let (groups, rest) = data.as_chunks::<8>();
        for group in groups {
            for (index, &byte) in group.iter().enumerate() {
                self.0[index % 4][usize::from(byte)] += 1;
            }
        }
        rest.iter().for_each(|&byte| self.0[0][usize::from(byte)] += 1);
    }

    #[inline(always)]
    pub fn counts(&self) -> [u32; 256] {
        let [mut sum, b, c, d] = self.0;
        for byte in 0..256 {
            sum[byte] += b[byte] + c[byte] + d[byte];
        }
        sum
    }
}
