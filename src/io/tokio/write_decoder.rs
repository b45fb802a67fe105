//! The `AsyncWrite` adapter that decompresses.

use super::super::flow::DecompressWrites;
use super::bridge::Inner;
use crate::codec::Codec;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, io};
use tokio::io::AsyncWrite;

pin_project_lite::pin_project! {
    /// Decompresses what is written to it, and passes the result to an inner `AsyncWrite`.
    ///
    /// It keeps the contract of [`WriteDecoder`](crate::WriteDecoder), and yields as
    /// [`AsyncEncoder`](crate::AsyncEncoder) does. `shutdown` delivers the last of the data, and
    /// fails if the stream is cut short. Dropping does neither.
    pub struct AsyncWriteDecoder<C: Codec, W> {
        flow: DecompressWrites<C::Decompressor>,
        #[pin]
        inner: Inner<W>,
    }
}

impl<C: Codec + Default, W: AsyncWrite> AsyncWriteDecoder<C, W> {
    /// Wraps `writer`, with the codec's default settings.
    pub fn new(writer: W) -> Self {
        Self::with_codec(&C::default(), writer)
    }
}

impl<C: Codec, W: AsyncWrite> AsyncWriteDecoder<C, W> {
    /// Wraps `writer`.
    pub fn with_codec(codec: &C, writer: W) -> Self {
        Self { flow: DecompressWrites::new(codec.decompressor()), inner: Inner::new(writer) }
    }

    /// As [`WriteDecoder::with_limit`](crate::WriteDecoder::with_limit).
    #[must_use]
    pub fn with_limit(mut self, limit: u64) -> Self {
        self.flow.limit = limit;
        self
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

    /// How many compressed bytes have been used.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in()
    }

    /// How many decompressed bytes the inner writer has taken.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }

    /// [`finish`](Self::finish), for a writer that is not `Unpin`.
    pub fn poll_finish(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let this = self.project();
        this.inner.poll(context, |writer| this.flow.finish(writer))
    }
}

impl<C: Codec, W: AsyncWrite + Unpin> AsyncWriteDecoder<C, W> {
    /// Ends the stream and flushes, as `shutdown` does, but leaves the inner writer open.
    ///
    /// # Errors
    ///
    /// Fails if the inner writer fails, or the stream is truncated or damaged.
    pub async fn finish(&mut self) -> io::Result<()> {
        poll_fn(|context| Pin::new(&mut *self).poll_finish(context)).await
    }

    /// As [`WriteDecoder::reset`](crate::WriteDecoder::reset). The old writer is left open.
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

impl<C: Codec, W: AsyncWrite> AsyncWrite for AsyncWriteDecoder<C, W> {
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

impl<C: Codec, W> fmt::Debug for AsyncWriteDecoder<C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("AsyncWriteDecoder", f)
    }
}
