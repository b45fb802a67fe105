//! The [`Codec`] trait, and the IO-free state machines behind it.

mod buffers;
mod cancellation;
mod machine;
mod oneshot;
mod progress;

pub(crate) use buffers::{Buffers, Pending, grow_zeroed, make_room};
pub(crate) use cancellation::Cancellation;
pub(crate) use machine::Frames;
pub use machine::{Compress, Decompress, Flush, Input};
pub(crate) use oneshot::into_slice;
pub use progress::{Progress, Status};

use crate::error::Result;
#[cfg(feature = "std")]
use crate::io::{BufDecoder, Decoder, Encoder, ReadEncoder, WriteDecoder};
use alloc::vec::Vec;

/// The most that [`Codec::decompress`] returns.
const DECOMPRESS_LIMIT: u64 = 1 << 32;

/// A lossless format, together with the settings for writing and reading it.
///
/// ```
/// use huffziv::{Codec, Huffman};
///
/// let text = b"abracadabra ".repeat(50);
/// let packed = Huffman::default().compress(&text)?;
/// assert!(packed.len() < text.len() / 2);
/// assert_eq!(Huffman::default().decompress(&packed)?, text);
/// # Ok::<(), huffziv::Error>(())
/// ```
///
/// To add a format of your own, supply its size bound and its two *state machines*: a compressor and a
/// decompressor that do no IO, like zlib's `z_stream`. The one-shot methods and the `io` adapters
/// then come with the trait.
pub trait Codec {
    /// The state machine that writes the format.
    type Compressor: Compress;
    /// The state machine that reads the format.
    type Decompressor: Decompress;

    /// Makes an IO-free compressor. It allocates as data arrives.
    fn compressor(&self) -> Self::Compressor;

    /// Makes an IO-free decompressor. It allocates as data arrives.
    fn decompressor(&self) -> Self::Decompressor;

    /// The most bytes that any `len` bytes compress to, if the stream is not flushed on the way.
    ///
    /// Saturates at `usize::MAX`.
    #[doc(alias("compress_bound", "compressBound"))]
    fn max_compressed_len(&self, len: usize) -> usize;

    /// Compresses `input` as one whole stream.
    ///
    /// # Errors
    ///
    /// Fails if memory for the output runs out, or the settings have no code for a byte of `input`.
    #[doc(alias = "encode_all")]
    fn compress(&self, input: &[u8]) -> Result<Vec<u8>> {
        let mut machine = self.compressor();
        let bound = self.max_compressed_len(input.len());
        oneshot::into_vec(input, bound, u64::MAX, |input, output| {
            machine.compress(input, output, Flush::Finish)
        })
    }

    /// Decompresses a whole stream of at most 4 GiB of data.
    ///
    /// Where a codec leaves what follows its stream alone, as zlib does, those bytes are ignored.
    /// `Decoder::total_in` then gives the length of the stream.
    ///
    /// # Errors
    ///
    /// Fails if the stream is truncated, damaged or larger than that, or memory for the output runs
    /// out.
    #[doc(alias("decode_all", "uncompress"))]
    fn decompress(&self, input: &[u8]) -> Result<Vec<u8>> {
        self.decompress_with_limit(input, DECOMPRESS_LIMIT)
    }

    /// Decompresses a whole stream of at most `limit` bytes of data. Use it on untrusted input.
    ///
    /// # Errors
    ///
    /// Fails like [`decompress`](Self::decompress), with [`Error::Limit`](crate::Error::Limit) if
    /// there is more data.
    fn decompress_with_limit(&self, input: &[u8], limit: u64) -> Result<Vec<u8>> {
        let mut machine = self.decompressor();
        let guess = input.len().saturating_mul(4);
        oneshot::into_vec(input, guess, limit, |input, output| {
            machine.decompress(input, output, Input::Last)
        })
    }

    /// Compresses `input` into the start of `output`, and returns the compressed length.
    ///
    /// An `output` of exactly that length is enough. The rest of a longer one is scratch space.
    ///
    /// # Errors
    ///
    /// Fails like [`compress`](Self::compress), and with
    /// [`Error::OutputTooSmall`](crate::Error::OutputTooSmall) if the result does not fit.
    #[doc(alias = "compress_to_buffer")]
    fn compress_into(&self, input: &[u8], output: &mut [u8]) -> Result<usize> {
        let mut machine = self.compressor();
        oneshot::into_slice(input, output, |input, output| {
            machine.compress(input, output, Flush::Finish)
        })
    }

    /// Decompresses a whole stream into the start of `output`, and returns the data's length.
    ///
    /// An `output` of exactly that length is enough. The rest of a longer one is scratch space.
    ///
    /// # Errors
    ///
    /// Fails if the stream is truncated or damaged, and with
    /// [`Error::OutputTooSmall`](crate::Error::OutputTooSmall) if the result does not fit.
    #[doc(alias = "decompress_to_buffer")]
    fn decompress_into(&self, input: &[u8], output: &mut [u8]) -> Result<usize> {
        let mut machine = self.decompressor();
        oneshot::into_slice(input, output, |input, output| {
            machine.decompress(input, output, Input::Last)
        })
    }

    /// Wraps `writer`, so that what is written reaches it compressed.
    #[cfg(feature = "std")]
    fn encoder<W: std::io::Write>(&self, writer: W) -> Encoder<Self, W>
    where
        Self: Sized,
    {
        Encoder::with_machine(self.compressor(), writer)
    }

    /// Wraps `reader`, so that what is read comes from it decompressed.
    #[cfg(feature = "std")]
    fn decoder<R: std::io::Read>(&self, reader: R) -> Decoder<Self, R>
    where
        Self: Sized,
    {
        Decoder::with_machine(self.decompressor(), reader)
    }

    /// As [`decoder`](Self::decoder), with no second buffer. What follows the stream stays in `reader`.
    #[cfg(feature = "std")]
    fn buf_decoder<R: std::io::BufRead>(&self, reader: R) -> BufDecoder<Self, R>
    where
        Self: Sized,
    {
        BufDecoder::with_machine(self.decompressor(), reader)
    }

    /// Wraps `reader`, so that what is read comes from it compressed.
    #[cfg(feature = "std")]
    fn read_encoder<R: std::io::Read>(&self, reader: R) -> ReadEncoder<Self, R>
    where
        Self: Sized,
    {
        ReadEncoder::with_machine(self.compressor(), reader)
    }

    /// Wraps `writer`, so that what is written reaches it decompressed.
    #[cfg(feature = "std")]
    fn write_decoder<W: std::io::Write>(&self, writer: W) -> WriteDecoder<Self, W>
    where
        Self: Sized,
    {
        WriteDecoder::with_machine(self.decompressor(), writer)
    }
}
