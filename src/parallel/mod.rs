//! Coding on several threads.

mod compressor;
mod decompressor;
mod in_place;
mod split;
mod workers;

use crate::any::{AnyCodec, AnyCompressor, AnyDecompressor, Choice};
use crate::codec::Codec;
use crate::error::{Error, Result};
use compressor::ParallelCompressor;
use decompressor::ParallelDecompressor;
use split::Segmented;
use std::sync::Arc;
use workers::Pool;

/// Runs a codec on several threads. It is itself a [`Codec`], under the same contract.
///
/// | Codec | Writing | Reading |
/// |---|---|---|
/// | The native ones | By segment; the bytes are those of one thread | By segment |
/// | `Gzip`, `Zlib`, `Deflate` | By the MiB, into one standard stream, whatever the thread count | One thread |
/// | The LZW dialects | One thread | One thread |
///
/// It holds at most two segments for each thread, and one more, each both compressed and not. Segments
/// above 32 MiB are read one after another. The threads start when a stream first outgrows a
/// segment, and clones share them. To keep them busy, a reader asks for more input before it delivers
/// what it has, until the input pauses between two blocks, as it does after the writer's flush, or
/// the inner reader fails.
///
/// The calling thread waits for the others, and runs nothing else meanwhile. So it is safe inside a
/// rayon task, but under an async runtime it holds up a worker: use `spawn_blocking` there. Dropping,
/// aborting or resetting a stream cancels the work that is left of it, and does not wait.
///
/// [`decompress_into`](Codec::decompress_into) holds no segments: each thread writes straight to
/// the output. Other ways of reading copy the data once more. For `Huffman`, `Lz77` and `LzHuff`
/// that would cost what a second thread gains, so they are then read on the calling thread.
///
/// ```
/// use huffziv::{Codec, Lz77, Parallel};
///
/// let data = b"plenty of data ".repeat(600_000);
/// let packed = Parallel::new(Lz77::default()).with_threads(2)?.compress(&data)?;
/// assert_eq!(packed, Lz77::default().compress(&data)?);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[doc(alias("multithread", "pigz"))]
#[derive(Clone, Debug)]
pub struct Parallel {
    codec: AnyCodec,
    pool: Arc<Pool>,
}

impl Parallel {
    /// Runs `codec` on as many threads as the computer has cores.
    pub fn new(codec: impl Into<AnyCodec>) -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { codec: codec.into(), pool: Arc::new(Pool::new(threads)) }
    }

    /// Runs it on this many threads.
    ///
    /// # Errors
    ///
    /// Fails unless `threads` is from 1 to 1,024.
    pub fn with_threads(self, threads: usize) -> Result<Self> {
        Error::check_setting("the number of threads", threads as u64, 1, 1024)?;
        Ok(Self { pool: Arc::new(Pool::new(threads)), ..self })
    }
}

impl Codec for Parallel {
    type Compressor = AnyCompressor;
    type Decompressor = AnyDecompressor;

    fn compressor(&self) -> AnyCompressor {
        match split::for_writing(&self.codec) {
            Some(splitter) => {
                AnyCompressor::new(ParallelCompressor::new(splitter, self.pool.clone()))
            }
            None => self.codec.compressor(),
        }
    }

    fn decompressor(&self) -> AnyDecompressor {
        // These decode about as fast as their output could be copied from another thread.
        let is_quick =
            matches!(self.codec.choice, Choice::Huffman(_) | Choice::Lz77(_) | Choice::LzHuff(_));
        match Segmented::of(&self.codec).filter(|_| !is_quick) {
            Some(source) => {
                AnyDecompressor::new(ParallelDecompressor::new(source, self.pool.clone()))
            }
            None => self.codec.decompressor(),
        }
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        self.codec.max_compressed_len(len)
    }

    fn decompress_into(&self, input: &[u8], output: &mut [u8]) -> Result<usize> {
        Segmented::of(&self.codec)
            .and_then(|source| in_place::decompress(&source, &self.pool, input, output))
            .map_or_else(|| self.codec.decompress_into(input, output), Ok)
    }
}
