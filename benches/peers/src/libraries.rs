//! The peers that have a Rust interface.

use crate::contender::Contender;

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
