//! What a call to a compressor or a decompressor reports.

/// Why a state machine returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// All input is taken, and all output that it allows is delivered.
    NeedsInput,
    /// There may be more to deliver. Call again with room, and with the input that was not taken.
    NeedsOutput,
    /// The stream has ended and is delivered in full.
    Done,
}

/// What one call to a state machine did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// How many bytes were taken from the start of the input.
    pub consumed: usize,
    /// How many bytes at the start of the output are valid. The rest is scratch space.
    pub produced: usize,
    /// What the machine needs next.
    pub status: Status,
}
