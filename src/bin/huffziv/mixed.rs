//! Reads native frames of any mix of codecs, with this run's dictionary and threads.

use crate::args::Common;
use crate::preset::Preset;
use huffziv::machines::{AutoCompressor, AutoDecompressor};
use huffziv::{Auto, Codec};
use std::sync::Arc;
use std::sync::mpsc::Sender;

pub struct MixedFrames {
    pub preset: Option<Arc<Preset>>,
    pub common: Common,
    /// Gets the name of each codec when its first frame is met.
    pub met: Sender<&'static str>,
}

impl Codec for MixedFrames {
    type Compressor = AutoCompressor;
    type Decompressor = AutoDecompressor;

    fn compressor(&self) -> AutoCompressor {
        Auto::default().compressor()
    }

    fn decompressor(&self) -> AutoDecompressor {
        let (preset, common, met) = (self.preset.clone(), self.common, self.met.clone());
        Auto::default().decompressor_with(move |codec| {
            let _ = met.send(codec.name());
            let with_preset = preset.as_ref().and_then(|preset| preset.apply(codec));
            let codec = with_preset.as_ref().unwrap_or(codec);
            common
                .threaded(codec)
                .map_or_else(|| codec.decompressor(), |codec| codec.decompressor())
        })
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        Auto::default().max_compressed_len(len)
    }
}
