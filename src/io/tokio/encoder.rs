//! The `AsyncWrite` adapter that compresses.

use super::super::flow::{AfterFlush, CompressWrites};
use super::bridge::Inner;
use crate::codec::Codec;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, io};
use tokio::io::AsyncWrite;

pin_project_lite::pin_project! {
    /// Compresses what is written to it, and passes the result to an inner `AsyncWrite`.
    ///
    /// It keeps the contract of [`Encoder`](crate::Encoder), with one exception: only `shutdown`
    /// ends the stream. Dropping does not, so a cancelled task's stream never looks whole. Coding
    /// runs on the polling task, which yields after each 64 KiB or so. With `Parallel`, that task's
    /// thread waits for the others. The adapter yields through tokio's scheduler, so do not block
    /// on it with another executor on a tokio thread.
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
    pub struct AsyncEncoder<C: Codec, W> {
        flow: CompressWrites<C::Compressor>,
        #[pin]
        inner: Inner<W>,
    }
}

impl<C: Codec + Default, W: AsyncWrite> AsyncEncoder<C, W> {
    /// Wraps `writer`, with the codec's default settings.
    pub fn new(writer: W) -> Self {
        Self::with_codec(&C::default(), writer)
    }
}

impl<C: Codec, W: AsyncWrite> AsyncEncoder<C, W> {
    /// Wraps `writer`.
    pub fn with_codec(codec: &C, writer: W) -> Self {
        Self { flow: CompressWrites::new(codec.compressor()), inner: Inner::new(writer) }
    }

    /// Returns the inner writer. It has all of the output only after `shutdown` or `finish`.
    pub fn into_inner(self) -> W {
        self.inner.object
    }

    /// The inner writer.
    pub fn get_ref(&self) -> &W {
        &self.inner.object
    }

    /// The inner writer.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.inner.object
    }

    /// The inner writer, if it is not `Unpin`.
    pub fn get_pin_mut(self: Pin<&mut Self>) -> Pin<&mut W> {
        self.project().inner.pinned()
    }

    /// How many raw bytes have been taken.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in
    }

    /// How many compressed bytes the inner writer has taken.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }

    /// [`finish`](Self::finish), for a writer that is not `Unpin`.
    pub fn poll_finish(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let this = self.project();
        this.inner.poll(context, |writer| this.flow.finish(writer))
    }
}

impl<C: Codec, W: AsyncWrite + Unpin> AsyncEncoder<C, W> {
    /// Ends the stream and flushes, as `shutdown` does, but leaves the inner writer open.
    ///
    /// # Errors
    ///
    /// Fails if the inner writer fails.
    pub async fn finish(&mut self) -> io::Result<()> {
        poll_fn(|context| Pin::new(&mut *self).poll_finish(context)).await
    }

    /// As [`Encoder::reset`](crate::Encoder::reset). The old writer is left open.
    ///
    /// # Errors
    ///
    /// Fails if the old stream could not be finished. The new one is started all the same.
    pub async fn reset(&mut self, writer: W) -> io::Result<W> {
        let outcome = self.finish().await;
        self.flow.reset();
        let old = std::mem::replace(self.get_mut(), writer);
        outcome.map(|()| old)
    }
}

impl<C: Codec, W: AsyncWrite> AsyncEncoder<C, W> {
    /// Flushes, and then calls `then` on the compressor, which holds nothing back at that point.
    pub(crate) async fn flush_then(
        self: Pin<&mut Self>,
        then: AfterFlush<C::Compressor>,
    ) -> io::Result<()> {
        let mut this = self.project();
        poll_fn(|context| {
            this.inner.as_mut().poll(context, |writer| this.flow.flush_then(writer, then))
        })
        .await
    }
}

impl<C: Codec, W: AsyncWrite> AsyncWrite for AsyncEncoder<C, W> {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        let this = self.project();
        this.inner.poll_write(context, buf, |writer, input| this.flow.write(writer, input))
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let this = self.project();
        this.inner.poll(context, |writer| this.flow.flush(writer))
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        ready!(self.as_mut().poll_finish(context))?;
        self.get_pin_mut().poll_shutdown(context)
    }
}

impl<C: Codec, W> fmt::Debug for AsyncEncoder<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("AsyncEncoder", f)
    }
}
