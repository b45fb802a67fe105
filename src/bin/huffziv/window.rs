//! How far back matches reach: the window that `--long` names, or one that holds the dictionary.
//!
//! A match never leaves its segment, but a segment is at least four windows long. So an input that
//! fits the window is one segment, on any number of threads.

use crate::failure::{Failure, complain};
use crate::input::Input;
use crate::preset::Preset;
use huffziv::{AnyCodec, Lz77, LzHuff};
use std::collections::HashMap;

pub const MIN_WINDOW: u64 = 256;
pub const MAX_WINDOW: u64 = 64 << 20;
const DEFLATE_WINDOW: u64 = 32 << 10;

/// A codec whose window is a setting.
#[derive(PartialEq)]
enum Adjustable {
    LzHuff(LzHuff),
    Lz77(Lz77),
}

impl Adjustable {
    fn new(codec: &AnyCodec, preset: Option<&Preset>) -> Option<Self> {
        let level = codec.level()?;
        match codec.name() {
            "lzhuff" => Some(Self::LzHuff(
                preset.map_or_else(|| LzHuff::new(level), |preset| preset.lzhuff(level)),
            )),
            "lz77" => Some(Self::Lz77(
                preset.map_or_else(|| Lz77::new(level), |preset| preset.lz77(level)),
            )),
            _ => None,
        }
    }

    fn with_window(&self, window: u64) -> AnyCodec {
        let codec = match self {
            Self::LzHuff(codec) => codec.clone().with_window(window as usize).map(AnyCodec::from),
            Self::Lz77(codec) => codec.clone().with_window(window as usize).map(AnyCodec::from),
        };
        codec.expect("the window is within the library's limits")
    }
}

/// The window of `codec`'s level, which is the one that changes nothing when it is set.
fn default_window(codec: &AnyCodec) -> Option<u64> {
    let adjustable = Adjustable::new(codec, None)?;
    let mut windows = (MIN_WINDOW.ilog2()..=MAX_WINDOW.ilog2()).map(|exponent| 1 << exponent);
    windows.find(|&window| adjustable.with_window(window) == *codec)
}

/// Gives each input the codec with the window that it needs.
pub struct Windows {
    adjustable: Option<Adjustable>,
    preset: Option<Preset>,
    narrowest: u64,
    widest: u64,
    /// By window. Inputs that share a codec share its index of the dictionary.
    codecs: HashMap<u64, AnyCodec>,
}

impl Windows {
    /// The error says what `codec` cannot do.
    pub fn new(
        codec: &AnyCodec,
        preset: Option<Preset>,
        long: Option<u64>,
    ) -> Result<Self, &'static str> {
        let adjustable = Adjustable::new(codec, preset.as_ref());
        let mut codecs = HashMap::new();
        let (narrowest, widest) = match (default_window(codec), long) {
            (Some(window), None) => (window, MAX_WINDOW),
            (Some(_), Some(window)) if window > MAX_WINDOW => {
                complain(format_args!(
                    "warning: --long gets the largest window, {MAX_WINDOW} bytes"
                ));
                (MAX_WINDOW, MAX_WINDOW)
            }
            (Some(_), Some(window)) => (window, window),
            (None, Some(_)) => return Err("has no window for --long to set; lzhuff and lz77 have"),
            // Of the other codecs, only those of DEFLATE take a dictionary.
            (None, None) => {
                let codec =
                    preset.as_ref().map_or(Some(codec.clone()), |preset| preset.apply(codec));
                codecs.insert(DEFLATE_WINDOW, codec.ok_or("takes no dictionary")?);
                (DEFLATE_WINDOW, DEFLATE_WINDOW)
            }
        };
        Ok(Self { adjustable, preset, narrowest, widest, codecs })
    }

    /// The codec for `input`. It warns if that leaves some of the dictionary out of reach.
    pub fn codec_for(&mut self, input: &mut Input) -> Result<&AnyCodec, Failure> {
        let needed = self.needed(input)?;
        if needed > self.widest {
            complain(format_args!(
                "warning: {}: a window of {} bytes cannot hold both it and the dictionary, so \
                 repeats that are farther apart are missed",
                input.name, self.widest
            ));
        }
        let window = needed.clamp(self.narrowest, self.widest).next_power_of_two();
        if let Some(adjustable) = &self.adjustable {
            self.codecs.entry(window).or_insert_with(|| adjustable.with_window(window));
        }
        Ok(&self.codecs[&window])
    }

    /// How many bytes of dictionary and input the window should hold. Past the widest it is not exact.
    fn needed(&self, input: &mut Input) -> Result<u64, Failure> {
        let Some(preset) = &self.preset else { return Ok(0) };
        let dictionary_len = preset.content().len() as u64;
        let input_len = match preset {
            // Trained strings serve the start of an input, until that has a history of its own. A
            // wide window would cost a long input memory and threads, and gain nothing from them.
            Preset::Trained(_) => input.len_up_to(dictionary_len)?,
            Preset::Plain(_) => input.len_up_to(self.widest.saturating_sub(dictionary_len) + 1)?,
        };
        Ok(dictionary_len + input_len)
    }
}
