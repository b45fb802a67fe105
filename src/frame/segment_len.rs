//! The length of segments, as a writer's setting.

use super::header::{Header, MAX_SEGMENT_LOG};
use crate::error::{Error, Result};

/// Below this, starting afresh would cost much and a seek would gain little.
const MIN_SEGMENT_LOG: u8 = 16;

/// By default, the algorithm chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SegmentLen {
    log: Option<u8>,
}

impl SegmentLen {
    pub fn new(bytes: usize) -> Result<Self> {
        Error::check_setting(
            "the length of a segment",
            bytes as u64,
            1 << MIN_SEGMENT_LOG,
            1 << MAX_SEGMENT_LOG,
        )?;
        Ok(Self { log: Some(bytes.ilog2() as u8) })
    }

    /// The length of a full block, for an algorithm whose own is `block_len`.
    pub(super) fn limit(self, block_len: usize) -> usize {
        self.log.map_or(block_len, |log| block_len.min(1 << log))
    }

    pub(super) fn apply(self, header: Header) -> Header {
        Header { segment_log: self.log.unwrap_or(header.segment_log), ..header }
    }
}

/// The methods that every native codec has, for its fields `segment_len` and `frames`.
macro_rules! frame_options {
    () => {
        /// Starts a new segment, which refers to no earlier data, after every `bytes` of input,
        /// rounded down to a power of two.
        ///
        /// A *segment* is the unit that a seek decodes and that a thread works on. The default is
        /// from 1 to 4 MiB, and more with a very wide window or dictionary. Shorter ones make seeks
        /// quicker and the output larger.
        ///
        /// # Errors
        ///
        /// Fails unless `bytes` is from 64 KiB to 256 MiB.
        pub fn with_segment_len(self, bytes: usize) -> $crate::Result<Self> {
            Ok(Self { segment_len: $crate::frame::SegmentLen::new(bytes)?, ..self })
        }

        /// Stops reading after one frame, and leaves what follows it alone.
        ///
        /// By default, frames that follow one another are read as one stream, up to the end of the
        /// input.
        #[must_use]
        pub fn single_frame(self) -> Self {
            Self { frames: $crate::codec::Frames::One, ..self }
        }
    };
}
pub(crate) use frame_options;
