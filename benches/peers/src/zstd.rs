//! The C zstd, and the pure-Rust `ruzstd`.

use crate::contender::Contender;
use ruzstd::decoding::FrameDecoder;
use ruzstd::encoding::{CompressionLevel, compress};
use zstd_safe::{CCtx, CParameter, DCtx};

/// Its contexts are kept from one call to the next.
pub struct Zstd(CCtx<'static>, DCtx<'static>);

impl Zstd {
    /// With its checksum.
    pub fn new(level: i32) -> Self {
        let mut zstd = Self::unchecked(level);
        zstd.0.set_parameter(CParameter::ChecksumFlag(true)).unwrap();
        zstd
    }

    pub fn unchecked(level: i32) -> Self {
        let mut compressor = CCtx::create();
        compressor.set_parameter(CParameter::CompressionLevel(level)).unwrap();
        Self(compressor, DCtx::create())
    }

    /// Frames do not name the dictionary, as our bare messages do not.
    pub fn with_dictionary(mut self, dictionary: &[u8]) -> Self {
        self.0.set_parameter(CParameter::DictIdFlag(false)).unwrap();
        self.0.load_dictionary(dictionary).unwrap();
        self.1.load_dictionary(dictionary).unwrap();
        self
    }
}

impl Contender for Zstd {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.compress2(output, input).unwrap()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.1.decompress(output, input).unwrap();
    }
}

/// At the one level that it has.
#[derive(Default)]
pub struct Ruzstd(FrameDecoder);

impl Contender for Ruzstd {
    fn encode(&mut self, input: &[u8], mut output: &mut [u8]) -> usize {
        let capacity = output.len();
        compress(input, &mut output, CompressionLevel::Fastest);
        capacity - output.len()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.0.decode_all(input, output).unwrap();
    }
}
