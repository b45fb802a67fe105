//! A writer's settings, and their place in the frame header.

use super::{Preset, checked_window};
use crate::error::Result;
use crate::format::Format;
use crate::frame::Header;
use crate::level::Level;
use crate::matching::{SLIDE_UNIT, SharedIndex};
use alloc::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub level: Level,
    /// A power of two.
    pub window: usize,
    pub preset: Option<Arc<Preset>>,
    /// That of the preset's bytes within the window.
    pub index: Option<Arc<SharedIndex>>,
}

impl Settings {
    pub fn new(level: Level, window: usize) -> Self {
        Self { level, window, preset: None, index: None }
    }

    pub fn with_window(self, bytes: usize) -> Result<Self> {
        let window = checked_window(bytes)?;
        Ok(Self { window, ..self.clone() }.with_preset(self.preset))
    }

    pub fn with_dictionary(self, bytes: &[u8]) -> Self {
        self.with_preset(Some(Preset::new(bytes.into(), crc32fast::hash(bytes))))
    }

    pub fn with_preset(self, preset: Option<Arc<Preset>>) -> Self {
        let index =
            preset.as_ref().map(|preset| SharedIndex::new(preset.within(self.window).len()));
        Self { preset, index, ..self }
    }

    /// The bytes that come before each segment.
    pub fn preset_bytes(&self) -> &[u8] {
        self.preset.as_ref().map_or(&[], |preset| preset.within(self.window))
    }

    /// As `BlockEncoder::slide_unit`.
    pub fn slide_unit(&self) -> (usize, usize) {
        (self.window, self.window.max(SLIDE_UNIT))
    }

    pub fn header(&self, format: Format) -> Header {
        let window_log = self.window.ilog2() as u8;
        Header {
            format,
            // Long segments cost less to start afresh; short ones take less memory, and share out
            // more evenly among threads. So they have eight windows, but from 2 to 4 MiB, and at
            // least four windows.
            segment_log: (window_log + 3).clamp(21, 22).max(window_log + 2),
            settings: [window_log, 0],
            fingerprint: self.preset.as_ref().map(|preset| preset.fingerprint),
        }
    }
}
