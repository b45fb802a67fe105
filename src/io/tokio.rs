//! The adapters for `tokio`.
//!
//! The blocking adapters can retry any call after an IO error, which is all that `Poll::Pending`
//! asks for. So these are those same adapters, around a bridge that turns one into the other.

use super::{Decoder, Encoder};
use crate::codec::Codec;
use ::tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};
use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker, ready};
use std::vec::Vec;

/// An adapter lets other tasks run once it has taken and given so many bytes. That is a few
/// milliseconds at the slowest levels, and at the fastest still far more than a yield costs.
const TURN_LEN: usize = 64 << 10;

/// Lets blocking code poll `inner`.
struct Bridge<T> {
    inner: T,
    /// The task's, but only while it polls the adapter.
    waker: Option<Waker>,
    is_pending: bool,
    /// How many bytes, raw or packed, have passed since the task last yielded.
    work: usize,
}

impl<T: Unpin> Bridge<T> {
    fn new(inner: T) -> Self {
        Self { inner, waker: None, is_pending: false, work: 0 }
    }

    fn enter(&mut self, context: &Context<'_>) {
        (self.waker, self.is_pending) = (Some(context.waker().clone()), false);
    }

    fn leave<R>(&mut self, outcome: io::Result<R>) -> Poll<io::Result<R>> {
        self.waker = None;
        if self.is_pending { Poll::Pending } else { Poll::Ready(outcome) }
    }

    /// Has the task yield if its turn is over, and says whether it is.
    fn ends_turn(&mut self) -> bool {
        let Some(waker) = self.waker.as_ref().filter(|_| self.work >= TURN_LEN) else {
            return false;
        };
        // Unlike a plain wake, this has the runtime look at its timers and sockets first.
        if pin!(::tokio::task::yield_now()).poll(&mut Context::from_waker(waker)).is_ready() {
            waker.wake_by_ref();
        }
        (self.work, self.is_pending) = (0, true);
        true
    }

    /// Fails with `pending` if `inner` is not ready.
    fn poll<R>(
        &mut self,
        pending: ErrorKind,
        call: impl FnOnce(Pin<&mut T>, &mut Context<'_>) -> Poll<io::Result<R>>,
    ) -> io::Result<R> {
        if let Some(waker) = &self.waker
            && let Poll::Ready(outcome) =
                call(Pin::new(&mut self.inner), &mut Context::from_waker(waker))
        {
            return outcome;
        }
        (self.work, self.is_pending) = (0, true);
        Err(pending.into())
    }
}

impl<W: AsyncWrite + Unpin> Write for Bridge<W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        if self.ends_turn() {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.poll(ErrorKind::WouldBlock, |inner, context| inner.poll_write(context, buf))
            .inspect(|len| self.work += len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.poll(ErrorKind::WouldBlock, W::poll_flush)
    }
}

/// Pending is `Interrupted` here: after any other error a decoder stops reading ahead.
impl<R: AsyncRead + Unpin> Read for Bridge<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        if self.ends_turn() {
            return Err(ErrorKind::Interrupted.into());
        }
        let mut buf = ReadBuf::new(buf);
        self.poll(ErrorKind::Interrupted, |inner, context| inner.poll_read(context, &mut buf))?;
        self.work += buf.filled().len();
        Ok(buf.filled().len())
    }
}

/// Compresses what is written to it, and passes the result to an inner `AsyncWrite`.
///
/// It keeps the contract of [`Encoder`], but for one thing: only `shutdown` ends the stream. Dropping
/// does not, so a cancelled task's stream never looks whole. Coding runs on the polling task,
/// which yields after each 64 KiB or so. With `Parallel`, that task's thread waits for the others.
///
/// ```
/// use huffziv::{AsyncDecoder, AsyncEncoder, Gzip};
/// use tokio::io::{AsyncReadExt, AsyncWriteExt};
///
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
/// let mut encoder = AsyncEncoder::with_codec(&Gzip::default(), Vec::new());
/// encoder.write_all(b"no thread waits").await?;
/// encoder.shutdown().await?;
/// let packed = encoder.into_inner();
///
/// let mut text = String::new();
/// AsyncDecoder::with_codec(&Gzip::default(), &packed[..]).read_to_string(&mut text).await?;
/// assert_eq!(text, "no thread waits");
/// # Ok::<(), std::io::Error>(()) })?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct AsyncEncoder<C: Codec, W: AsyncWrite + Unpin>(Encoder<C, Bridge<W>>);

impl<C: Codec, W: AsyncWrite + Unpin> Unpin for AsyncEncoder<C, W> {}

impl<C: Codec + Default, W: AsyncWrite + Unpin> AsyncEncoder<C, W> {
    /// Wraps `writer`, with the codec's default settings.
    pub fn new(writer: W) -> Self {
        Self::with_codec(&C::default(), writer)
    }
}

impl<C: Codec, W: AsyncWrite + Unpin> AsyncEncoder<C, W> {
    /// Wraps `writer`. One that is not `Unpin` can be given as `Box::pin(writer)`.
    pub fn with_codec(codec: &C, writer: W) -> Self {
        let mut encoder = codec.encoder(Bridge::new(writer));
        encoder.finishes_on_drop = false;
        Self(encoder)
    }

    /// Ends the stream and flushes, as `shutdown` does, but leaves the inner writer open.
    ///
    /// # Errors
    ///
    /// If the inner writer fails.
    pub async fn finish(&mut self) -> io::Result<()> {
        std::future::poll_fn(|context| self.poll(context, Encoder::try_finish)).await
    }

    /// Returns the inner writer. The stream is whole only after `shutdown` or `finish`.
    pub fn into_inner(self) -> W {
        self.0.abort().inner
    }

    /// As [`Encoder::reset`]. The old writer is left open.
    ///
    /// # Errors
    ///
    /// If the old stream could not be finished. The new one is started all the same.
    pub async fn reset(&mut self, writer: W) -> io::Result<W> {
        let finished = self.finish().await;
        finished.and(self.0.reset(Bridge::new(writer))).map(|old| old.inner)
    }

    /// The inner writer.
    pub fn get_ref(&self) -> &W {
        &self.0.get_ref().inner
    }

    /// The inner writer. Writing to it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.0.get_mut().inner
    }

    /// How many raw bytes have been taken.
    pub fn total_in(&self) -> u64 {
        self.0.total_in()
    }

    /// How many compressed bytes the inner writer has taken.
    pub fn total_out(&self) -> u64 {
        self.0.total_out()
    }

    fn poll<R>(
        &mut self,
        context: &Context<'_>,
        call: impl FnOnce(&mut Encoder<C, Bridge<W>>) -> io::Result<R>,
    ) -> Poll<io::Result<R>> {
        self.0.get_mut().enter(context);
        let outcome = call(&mut self.0);
        self.0.get_mut().leave(outcome)
    }
}

impl<C: Codec, W: AsyncWrite + Unpin> AsyncWrite for AsyncEncoder<C, W> {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll(context, |encoder| {
            if encoder.get_mut().ends_turn() {
                return Ok(0);
            }
            let len = encoder.write(&buf[..buf.len().min(TURN_LEN)])?;
            encoder.get_mut().work += len;
            Ok(len)
        })
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.poll(context, Encoder::flush)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        ready!(self.poll(context, Encoder::try_finish))?;
        Pin::new(&mut self.0.get_mut().inner).poll_shutdown(context)
    }
}

impl<C: Codec, W: AsyncWrite + Unpin> fmt::Debug for AsyncEncoder<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AsyncEncoder").field(&self.0).finish()
    }
}

/// Reads compressed bytes from an inner `AsyncRead`, and delivers them decompressed.
///
/// It keeps the contract of [`Decoder`], and yields as [`AsyncEncoder`] does, which has an example.
pub struct AsyncDecoder<C: Codec, R>(Decoder<C, Bridge<R>>);

impl<C: Codec, R: Unpin> Unpin for AsyncDecoder<C, R> {}

impl<C: Codec + Default, R: AsyncRead + Unpin> AsyncDecoder<C, R> {
    /// Wraps `reader`, with the codec's default settings.
    pub fn new(reader: R) -> Self {
        Self::with_codec(&C::default(), reader)
    }
}

impl<C: Codec, R: AsyncRead + Unpin> AsyncDecoder<C, R> {
    /// Wraps `reader`. One that is not `Unpin` can be given as `Box::pin(reader)`.
    pub fn with_codec(codec: &C, reader: R) -> Self {
        Self(codec.decoder(Bridge::new(reader)))
    }

    /// As [`Decoder::with_limit`].
    #[must_use]
    pub fn with_limit(self, limit: u64) -> Self {
        Self(self.0.with_limit(limit))
    }

    /// As [`Decoder::verify_end`].
    ///
    /// # Errors
    ///
    /// If the stream does not end here, or is not whole.
    pub async fn verify_end(&mut self) -> io::Result<()> {
        std::future::poll_fn(|context| self.poll(context, Decoder::verify_end)).await
    }

    /// Returns the inner reader, and the bytes that were read from it but not used.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        let (bridge, unused) = self.0.into_parts();
        (bridge.inner, unused)
    }

    /// As [`Decoder::reset`].
    pub fn reset(&mut self, reader: R) -> R {
        self.0.reset(Bridge::new(reader)).inner
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.0.get_ref().inner
    }

    /// The inner reader. Reading from it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.0.get_mut().inner
    }

    /// How many compressed bytes have been used.
    pub fn total_in(&self) -> u64 {
        self.0.total_in()
    }

    /// How many decompressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.0.total_out()
    }

    fn poll<T>(
        &mut self,
        context: &Context<'_>,
        call: impl FnOnce(&mut Decoder<C, Bridge<R>>) -> io::Result<T>,
    ) -> Poll<io::Result<T>> {
        self.0.get_mut().enter(context);
        let outcome = call(&mut self.0);
        self.0.get_mut().leave(outcome)
    }
}

impl<C: Codec, R: AsyncRead + Unpin> AsyncRead for AsyncDecoder<C, R> {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        if buf.remaining() > 0 {
            let decoded = ready!(self.as_mut().poll_fill_buf(context))?;
            let len = decoded.len().min(buf.remaining());
            buf.put_slice(&decoded[..len]);
            self.consume(len);
        }
        Poll::Ready(Ok(()))
    }
}

impl<C: Codec, R: AsyncRead + Unpin> AsyncBufRead for AsyncDecoder<C, R> {
    fn poll_fill_buf(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let this = Pin::into_inner(self);
        ready!(this.poll(context, |decoder| {
            if decoder.get_mut().ends_turn() { Ok(()) } else { decoder.fill_buf().map(drop) }
        }))?;
        // The data, or the end, is at hand now, so this does no IO.
        Poll::Ready(this.0.fill_buf())
    }

    fn consume(mut self: Pin<&mut Self>, amount: usize) {
        self.0.consume(amount);
        let bridge = self.0.get_mut();
        bridge.work = bridge.work.saturating_add(amount);
    }
}

impl<C: Codec, R> fmt::Debug for AsyncDecoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AsyncDecoder").field(&self.0).finish()
    }
}
