//! What a reader takes from the frame header.

use super::{MAX_WINDOW, MIN_WINDOW, Preset};
use crate::error::{Error, Result};
use crate::frame::Header;
use alloc::sync::Arc;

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
