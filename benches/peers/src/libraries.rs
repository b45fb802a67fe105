//! The peers that have a Rust interface.

use crate::contender::{Contender, read_in_pieces, write_in_pieces};
use weezl::{BitOrder, LzwStatus};

/// The C library's block format, which has no checksum, at this lz4hc level or else its default.
pub struct Lz4(pub Option<i32>);

impl Contender for Lz4 {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let mode = self.0.map(lz4::block::CompressionMode::HIGHCOMPRESSION);
        lz4::block::compress_to_buffer(input, mode, false, output).unwrap()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        lz4::block::decompress_to_buffer(input, Some(output.len() as i32), output).unwrap();
    }
}

/// weezl with 8-bit symbols, by GIF's rules or by TIFF's. It has no checksum.
pub enum Weezl {
    Gif,
    Tiff,
}

impl Contender for Weezl {
    fn encode(&mut self, mut input: &[u8], output: &mut [u8]) -> usize {
        let mut encoder = match self {
            Self::Gif => weezl::encode::Encoder::new(BitOrder::Lsb, 8),
            Self::Tiff => weezl::encode::Encoder::with_tiff_size_switch(BitOrder::Msb, 8),
        };
        encoder.finish();
        let mut len = 0;
        loop {
            let step = encoder.encode_bytes(input, &mut output[len..]);
            input = &input[step.consumed_in..];
            len += step.consumed_out;
            if matches!(step.status.unwrap(), LzwStatus::Done) {
                break;
            }
        }
        len
    }

    fn decode(&mut self, mut input: &[u8], mut output: &mut [u8]) {
        let mut decoder = match self {
            Self::Gif => weezl::decode::Decoder::new(BitOrder::Lsb, 8),
            Self::Tiff => weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
        };
        while !output.is_empty() {
            let step = decoder.decode_bytes(input, output);
            step.status.unwrap();
            input = &input[step.consumed_in..];
            output = &mut output[step.consumed_out..];
        }
    }
}

/// libdeflate's gzip, which cannot stream. Its state is kept from one call to the next.
pub struct Libdeflate(libdeflater::Compressor, libdeflater::Decompressor);

impl Libdeflate {
    pub fn new(level: u32) -> Self {
        let level = libdeflater::CompressionLvl::new(level as i32).unwrap();
        Self(libdeflater::Compressor::new(level), libdeflater::Decompressor::new())
    }
}

impl Contender for Libdeflate {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.gzip_compress(input, output).unwrap()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.1.gzip_decompress(input, output).unwrap();
    }
}

/// flate2's gzip adapters over zlib-rs, at this level.
pub struct Flate2(pub u32);

impl Contender for Flate2 {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let capacity = output.len();
        let mut encoder = flate2::write::GzEncoder::new(output, flate2::Compression::new(self.0));
        write_in_pieces(&mut encoder, input);
        capacity - encoder.finish().unwrap().len()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        read_in_pieces(flate2::read::GzDecoder::new(input), output);
    }
}
