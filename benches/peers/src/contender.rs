//! One shape for everything that is measured.

use huffziv::{Codec, Compress, Decompress};
use std::io::{Read, Write};

/// How much the streaming adapters are fed, or asked for, at a time.
pub const STREAM_PIECE: usize = 64 << 10;

pub trait Contender {
    /// Compresses into an ample `output`, and returns the length.
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize;
    /// Decompresses into an `output` of exactly the right size.
    fn decode(&mut self, input: &[u8], output: &mut [u8]);
    /// Learns from messages like those that follow, if it can.
    fn train(&mut self, _samples: &[&[u8]]) {}
    /// The time since the last call that went on the harness's own work, and is not to count.
    fn take_untimed(&mut self) -> std::time::Duration {
        std::time::Duration::ZERO
    }
}

/// One of our codecs, through `compress_into` and `decompress_into`.
pub struct OneShot<C>(pub C);

impl<C: Codec> Contender for OneShot<C> {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.compress_into(input, output).unwrap()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.0.decompress_into(input, output).unwrap();
    }
}

/// One of our codecs, whose state machines are kept from one call to the next, as the peers' are.
pub struct Kept<C: Codec>(C::Compressor, C::Decompressor);

impl<C: Codec> Kept<C> {
    pub fn new(codec: C) -> Self {
        Self(codec.compressor(), codec.decompressor())
    }
}

impl<C: Codec> Contender for Kept<C> {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.compress_message(input, output).unwrap()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        self.1.decompress_message(input, output).unwrap();
    }
}

/// One of our codecs, through `Encoder` and `Decoder`.
pub struct Streaming<C>(pub C);

impl<C: Codec> Contender for Streaming<C> {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let capacity = output.len();
        let mut encoder = self.0.encoder(output);
        write_in_pieces(&mut encoder, input);
        capacity - encoder.finish().unwrap().len()
    }

    fn decode(&mut self, input: &[u8], output: &mut [u8]) {
        read_in_pieces(self.0.decoder(input), output);
    }
}

pub fn write_in_pieces(writer: &mut impl Write, input: &[u8]) {
    input.chunks(STREAM_PIECE).for_each(|piece| writer.write_all(piece).unwrap());
}

/// Reads on to end-of-file, so that any trailer is checked.
pub fn read_in_pieces(mut reader: impl Read, output: &mut [u8]) {
    output.chunks_mut(STREAM_PIECE).for_each(|piece| reader.read_exact(piece).unwrap());
    assert_eq!(reader.read(&mut [0]).unwrap(), 0);
}
