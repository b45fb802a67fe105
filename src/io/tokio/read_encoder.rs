//! The `AsyncRead` adapter that compresses.

use super::super::flow::CompressReads;
use super::bridge::{Inner, read_from_buffer};
use crate::codec::Codec;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::{fmt, io};
use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

pin_project_lite::pin_project! {
    /// Reads raw bytes from an inner `AsyncRead`, and delivers them compressed, as an HTTP body.
    ///
    /// It keeps the contract of [`ReadEncoder`](crate::ReadEncoder), and yields as
    /// [`AsyncEncoder`](crate::AsyncEncoder) does.
    pub struct AsyncReadEncoder<C: Codec, R> {
        flow: CompressReads<C::Compressor>,
        #[pin]
        inner: Inner<R>,
    }
}

impl<C: Codec + Default, R: AsyncRead> AsyncReadEncoder<C, R> {
    /// Wraps `reader`, with the codec's default settings.
    pub fn new(reader: R) -> Self {
        Self::with_codec(&C::default(), reader)
    }
}

impl<C: Codec, R: AsyncRead> AsyncReadEncoder<C, R> {
    /// Wraps `reader`.
    pub fn with_codec(codec: &C, reader: R) -> Self {
        Self { flow: CompressReads::new(codec.compressor()), inner: Inner::new(reader) }
    }

    /// Delivers all that it holds whenever the inner reader is pending. That suits a stream of events.
    /// The bytes then depend on where the pauses fall.
    #[must_use]
    pub fn flush_when_idle(mut self) -> Self {
        self.flow.flushes_when_idle = true;
        self
    }

    /// As [`ReadEncoder::into_inner`](crate::ReadEncoder::into_inner).
    pub fn into_inner(self) -> R {
        self.inner.object
    }

    /// As [`ReadEncoder::reset`](crate::ReadEncoder::reset).
    pub fn reset(&mut self, reader: R) -> R {
        self.flow.reset();
        std::mem::replace(self.get_mut(), reader)
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.inner.object
    }

    /// The inner reader.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner.object
    }

    /// The inner reader, if it is not `Unpin`.
    pub fn get_pin_mut(self: Pin<&mut Self>) -> Pin<&mut R> {
        self.project().inner.pinned()
    }

    /// How many raw bytes this stream has taken.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in
    }

    /// How many compressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }
}

impl<C: Codec, R: AsyncRead> AsyncRead for AsyncReadEncoder<C, R> {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        read_from_buffer(self, context, buf)
    }
}

impl<C: Codec, R: AsyncRead> AsyncBufRead for AsyncReadEncoder<C, R> {
    fn poll_fill_buf(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let this = self.project();
        let flow = this.flow;
        this.inner.poll(context, move |reader| {
            if flow.is_drained() {
                reader.check_turn(io::ErrorKind::Interrupted)?;
            }
            flow.fill(reader)
        })
    }

    fn consume(self: Pin<&mut Self>, amount: usize) {
        let this = self.project();
        this.flow.consume(amount);
        this.inner.charge(amount);
    }
}

impl<C: Codec, R> fmt::Debug for AsyncReadEncoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("AsyncReadEncoder", f)
    }
}
