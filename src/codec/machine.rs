//! The IO-free interface: slices in, slices out, resumable at any byte.

use crate::error::Result;

/// What a compressor is to do once it has taken all of the given input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flush {
    /// Nothing: it may hold data back to code it better.
    None,
    /// Put out all that it holds, so that a reader can decode the data so far. The LZW dialects have
    /// no sync marker, and hold back the open phrase and a part of a byte.
    Sync,
    /// End the stream.
    Finish,
}

/// Whether a decompressor will be given input beyond the present slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// More may follow.
    Partial,
    /// This is all that is left, so a stream that does not end in it is truncated.
    Last,
}

/// Why a state machine returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// All input is taken, and all output that it allows is delivered.
    NeedsInput,
    /// There may be more to deliver. Call again with room, and with the input that was not taken.
    NeedsOutput,
    /// The stream has ended and is delivered in full.
    Done,
}

/// What one call to a state machine did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// How many bytes were taken from the start of the input.
    pub consumed: usize,
    /// How many bytes at the start of the output are valid. The rest is scratch space.
    pub produced: usize,
    /// What the machine needs next.
    pub status: Status,
}

/// A compressor that does no IO.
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
pub trait Compress {
    /// Takes from `input` and writes to `output` until one of them runs out.
    ///
    /// A [`Flush::Sync`] is complete at [`Status::NeedsInput`], and a [`Flush::Finish`] at
    /// [`Status::Done`]. Until then, repeat the call with the input that was not taken.
    ///
    /// # Errors
    ///
    /// If the first byte of `input` cannot be coded, or the stream is finished. A call that fails
    /// has taken and written nothing.
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress>;

    /// Forgets the current stream and starts another, keeping allocations.
    fn reset(&mut self);
}

/// A decompressor that does no IO.
pub trait Decompress {
    /// Takes from `input` and writes to `output` until one of them runs out, or the stream ends.
    ///
    /// With [`Input::Last`] the status is never [`Status::NeedsInput`]. A machine that reads ahead,
    /// as `Parallel`'s does, may ask for input while it holds output. It delivers that if the next
    /// call brings no input.
    ///
    /// # Errors
    ///
    /// If the stream is cut short or damaged. A call that fails has taken and written nothing:
    /// earlier calls deliver all good output first. The error repeats until [`reset`](Self::reset).
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress>;

    /// Forgets the current stream, and any error, and starts another, keeping what allocations it can.
    fn reset(&mut self);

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
