//! The settings of the native codecs that have a window, and their place in the frame header.

use super::preset::Preset;
use super::{MAX_WINDOW, MIN_WINDOW, checked_window};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::frame::Header;
use crate::level::Level;
use alloc::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub level: Level,
    /// A power of two.
    pub window: usize,
    pub preset: Option<Arc<Preset>>,
}

impl Settings {
    pub fn new(level: Level, window: usize) -> Self {
        Self { level, window, preset: None }
    }

    pub fn with_window(self, bytes: usize) -> Result<Self> {
        let preset = self.preset.as_deref().map(Preset::unindexed);
        Ok(Self { window: checked_window(bytes)?, preset, ..self })
    }

    pub fn with_dictionary(self, bytes: &[u8]) -> Self {
        Self { preset: Some(Preset::new(bytes.into(), crc32fast::hash(bytes))), ..self }
    }

    /// The bytes that come before each segment.
    pub fn preset_bytes(&self) -> &[u8] {
        self.preset.as_ref().map_or(&[], |preset| preset.within(self.window))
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

/// How far back the matches of the frame that is being read may reach.
#[derive(Debug)]
pub(crate) struct Reach {
    preset: Option<Arc<Preset>>,
    /// The frame names the preset.
    pub uses_preset: bool,
    pub window_log: u32,
}

impl Reach {
    pub fn new(preset: Option<Arc<Preset>>) -> Self {
        Self { preset, uses_preset: false, window_log: 0 }
    }

    /// Takes the settings of a frame that starts at `offset`, or refuses them.
    #[inline]
    pub fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        self.window_log = u16::from_le_bytes(header.settings).into();
        if !(MIN_WINDOW.ilog2()..=MAX_WINDOW.ilog2()).contains(&self.window_log) {
            let value = self.window_log.into();
            return Err(Error::Unsupported { offset, feature: "window size exponent", value });
        }
        let given = self.preset.as_ref().map(|preset| preset.fingerprint);
        self.uses_preset = header.needs_dictionary("preset dictionary", given, offset)?;
        Ok(())
    }

    /// As `BlockDecoder::bare_settings`: any window, and the preset if there is one.
    #[inline]
    pub fn bare_settings(&self) -> ([u8; 2], Option<u32>) {
        ([MAX_WINDOW.ilog2() as u8, 0], self.preset.as_ref().map(|preset| preset.fingerprint))
    }

    #[inline]
    pub fn window(&self) -> usize {
        1 << self.window_log
    }

    /// The bytes that come before each segment.
    #[inline]
    pub fn preset_bytes(&self) -> &[u8] {
        let preset = self.preset.as_ref().filter(|_| self.uses_preset);
        preset.map_or(&[], |preset| preset.within(self.window()))
    }
}
