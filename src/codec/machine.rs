//! The IO-free interface: slices in, slices out, resumable at any byte.

use super::oneshot::{Run, into_slice};
use super::progress::Progress;
#[cfg(doc)]
use super::progress::Status;
use crate::error::Result;
use alloc::vec::Vec;

/// What a compressor is to do once it has taken all of the given input.
#[doc(alias = "FlushCompress")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flush {
    /// Nothing: it may hold data back to compress it better, as with `Z_NO_FLUSH`.
    None,
    /// Write all that it holds, so that a reader can decode the data so far, as with `Z_SYNC_FLUSH`.
    /// GIF, TIFF, PDF and `.Z` have no sync marker, and hold back the current phrase and a partial byte.
    Sync,
    /// End the stream, as with `Z_FINISH`.
    Finish,
}

/// Whether a decompressor will be given input beyond the present slice.
#[doc(alias = "FlushDecompress")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// More may follow.
    Partial,
    /// This is all that is left, so a stream that does not end in it is truncated.
    Last,
}

/// A compressor that does no IO, like a zlib `z_stream` set up for `deflate`.
///
/// ```
/// use huffziv::{Codec, Compress, Flush, Huffman, Status};
///
/// let mut machine = Huffman::default().compressor();
/// let (mut input, mut packed) = (&b"through a small buffer"[..], Vec::new());
/// loop {
///     let mut buffer = [0; 8];
///     let step = machine.compress(input, &mut buffer, Flush::Finish)?;
///     input = &input[step.consumed..];
///     packed.extend(&buffer[..step.produced]);
///     if step.status == Status::Done {
///         break;
///     }
/// }
/// assert_eq!(Huffman::default().decompress(&packed)?, b"through a small buffer");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[doc(alias("CCtx", "Compressor", "context"))]
pub trait Compress {
    /// Takes from `input` and writes to `output` until one of them runs out.
    ///
    /// A [`Flush::Sync`] is complete at [`Status::NeedsInput`], and a [`Flush::Finish`] at
    /// [`Status::Done`]. Until then, repeat the call with the input that was not taken.
    ///
    /// # Errors
    ///
    /// Fails if the first byte of `input` cannot be coded, or the stream is finished. A call that
    /// fails has taken and written nothing.
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress>;

    /// Forgets the current stream and starts another, keeping allocations.
    fn reset(&mut self);

    /// Takes all of `input`, completes the `flush`, and appends what that gives to `output`.
    ///
    /// # Errors
    ///
    /// Fails like [`compress`](Self::compress), after the output for the input before the fault.
    #[doc(alias = "compress_vec")]
    fn compress_to_vec(
        &mut self,
        input: &[u8],
        output: &mut Vec<u8>,
        flush: Flush,
    ) -> Result<Progress> {
        Run::new(input, flush == Flush::Finish, |input, output| self.compress(input, output, flush))
            .append(output, room_for(input), u64::MAX)
    }

    /// Compresses one whole message into the start of `output`, and returns the compressed length.
    ///
    /// It starts afresh, whatever came before, and gives the bytes of
    /// [`Codec::compress_into`](crate::Codec::compress_into). Reuse one compressor for many messages.
    /// It keeps its buffers, and allocates only when a message needs more than the earlier ones did,
    /// which depends on the content as well as the length. At `Level::ULTRA` any message may allocate.
    ///
    /// ```
    /// use huffziv::{Codec, Compress, Decompress, LzHuff};
    ///
    /// let codec = LzHuff::default().bare();
    /// let (mut compressor, mut decompressor) = (codec.compressor(), codec.decompressor());
    /// let (mut packed, mut page) = (vec![0; codec.max_compressed_len(4096)], [0; 4096]);
    /// for fill in 0..10 {
    ///     let len = compressor.compress_message(&[fill; 4096], &mut packed)?;
    ///     decompressor.decompress_message(&packed[..len], &mut page)?;
    ///     assert_eq!(page, [fill; 4096]);
    /// }
    /// # Ok::<(), huffziv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails like [`Codec::compress_into`](crate::Codec::compress_into).
    fn compress_message(&mut self, input: &[u8], output: &mut [u8]) -> Result<usize> {
        self.reset();
        into_slice(input, output, |input, output| self.compress(input, output, Flush::Finish))
    }

    /// As [`compress_message`](Self::compress_message), onto the end of `output`.
    ///
    /// # Errors
    ///
    /// Fails like [`Codec::compress`](crate::Codec::compress). The vector is then unchanged.
    fn compress_message_to_vec(&mut self, input: &[u8], output: &mut Vec<u8>) -> Result<usize> {
        self.reset();
        Run::new(input, true, |input, output| self.compress(input, output, Flush::Finish))
            .append_whole(output, room_for(input), u64::MAX)
    }
}

/// Enough for most compressors to write in place.
fn room_for(input: &[u8]) -> usize {
    input.len().saturating_add(1 << 10)
}

/// A decompressor that does no IO, like a zlib `z_stream` set up for `inflate`.
///
/// A stream is known to be complete and intact only at [`Status::Done`]. If a call meets an error after it
/// has consumed or produced bytes, it returns [`Status::NeedsOutput`], even if there is room, and the next
/// call returns the error. So `Ok` alone proves nothing. The methods for vectors and messages make that
/// next call themselves.
#[doc(alias("DCtx", "Decompressor", "context"))]
pub trait Decompress {
    /// Takes from `input` and writes to `output` until one of them runs out, or the stream ends.
    ///
    /// With [`Input::Last`] the status is never [`Status::NeedsInput`]. A machine that reads ahead,
    /// as `Parallel`'s does, may ask for input while it holds output. It delivers that if the next
    /// call brings no input.
    ///
    /// # Errors
    ///
    /// Fails if the stream is truncated or damaged. A call that fails has taken and written
    /// nothing: earlier calls deliver all good output first. The error repeats until
    /// [`reset`](Self::reset).
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress>;

    /// Forgets the current stream, and any error, and starts another, keeping what allocations it can.
    fn reset(&mut self);

    /// Takes all of `input`, or up to the end of the stream, and appends what that gives to `output`.
    ///
    /// The status is never [`Status::NeedsOutput`], and with [`Input::Last`] it is [`Status::Done`].
    ///
    /// ```
    /// use huffziv::{Codec, Decompress, Input, Zlib};
    ///
    /// let packed = Zlib::default().compress(b"in two parts")?;
    /// let (mut machine, mut text) = (Zlib::default().decompressor(), Vec::new());
    /// machine.decompress_to_vec(&packed[..5], &mut text, Input::Partial, 1000)?;
    /// machine.decompress_to_vec(&packed[5..], &mut text, Input::Last, 1000)?;
    /// assert_eq!(text, b"in two parts");
    /// # Ok::<(), huffziv::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the stream is truncated or damaged, after appending the good output before that. It
    /// fails with [`Error::Limit`](crate::Error::Limit) if this call gives more than `limit` bytes;
    /// the stream cannot go on after that.
    #[doc(alias = "decompress_vec")]
    fn decompress_to_vec(
        &mut self,
        input: &[u8],
        output: &mut Vec<u8>,
        end: Input,
        limit: u64,
    ) -> Result<Progress> {
        Run::new(input, end == Input::Last, |input, output| self.decompress(input, output, end))
            .append(output, input.len().saturating_mul(4), limit)
    }

    /// Decompresses one whole message into the start of `output`, and returns the data's length.
    ///
    /// It starts afresh, whatever came before. Reuse one decompressor for many messages. It keeps its
    /// buffers, and allocates only when a message needs more than the earlier ones did.
    ///
    /// # Errors
    ///
    /// Fails like [`Codec::decompress_into`](crate::Codec::decompress_into).
    fn decompress_message(&mut self, input: &[u8], output: &mut [u8]) -> Result<usize> {
        self.reset();
        into_slice(input, output, |input, output| self.decompress(input, output, Input::Last))
    }

    /// As [`decompress_message`](Self::decompress_message), for at most `limit` bytes onto the end of
    /// `output`.
    ///
    /// # Errors
    ///
    /// Fails like [`Codec::decompress_with_limit`](crate::Codec::decompress_with_limit). The vector
    /// is then unchanged.
    fn decompress_message_to_vec(
        &mut self,
        input: &[u8],
        output: &mut Vec<u8>,
        limit: u64,
    ) -> Result<usize> {
        self.reset();
        Run::new(input, true, |input, output| self.decompress(input, output, Input::Last))
            .append_whole(output, input.len().saturating_mul(4), limit)
    }

    /// Whether a `WriteDecoder` ignores bytes after the end of the stream. By default they are an error.
    fn is_lenient(&self) -> bool {
        false
    }

    /// Bytes that were reported as consumed, but lie after the end of the stream.
    ///
    /// A machine may have to take a few bytes to learn that no further frame or member follows.
    fn unused(&self) -> &[u8] {
        &[]
    }
}

/// How many frames, or gzip members, a decoder reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Frames {
    /// All, as one stream, up to the end of the input.
    #[default]
    All,
    /// The first alone.
    One,
}
