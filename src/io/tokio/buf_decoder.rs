//! The adapter that decompresses from an `AsyncBufRead`.

use super::super::flow::DecompressReads;
use super::bridge::{Inner, read_from_buffer};
use crate::codec::Codec;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::vec::Vec;
use std::{fmt, io};
use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

pin_project_lite::pin_project! {
    /// Decompresses from the buffer of an inner `AsyncBufRead`, and consumes exactly the stream.
    ///
    /// It keeps the contract of [`BufDecoder`](crate::BufDecoder), and yields as
    /// [`AsyncEncoder`](crate::AsyncEncoder) does.
    pub struct AsyncBufDecoder<C: Codec, R> {
        pub(super) flow: DecompressReads<C::Decompressor>,
        #[pin]
        inner: Inner<R>,
    }
}

impl<C: Codec + Default, R: AsyncBufRead> AsyncBufDecoder<C, R> {
    /// Wraps `reader`, with the codec's default settings.
    pub fn new(reader: R) -> Self {
        Self::with_codec(&C::default(), reader)
    }
}

impl<C: Codec, R: AsyncBufRead> AsyncBufDecoder<C, R> {
    /// Wraps `reader`.
    pub fn with_codec(codec: &C, reader: R) -> Self {
        Self { flow: DecompressReads::new(codec.decompressor()), inner: Inner::new(reader) }
    }

    /// As [`Decoder::with_limit`](crate::Decoder::with_limit).
    #[must_use]
    pub fn with_limit(mut self, limit: u64) -> Self {
        self.flow.limit = limit;
        self
    }

    /// As [`Decoder::verify_end`](crate::Decoder::verify_end).
    ///
    /// # Errors
    ///
    /// Fails if the stream does not end here, or is not whole.
    pub async fn verify_end(&mut self) -> io::Result<()>
    where
        R: Unpin,
    {
        poll_fn(|context| Pin::new(&mut *self).poll_verify_end(context)).await
    }

    /// [`verify_end`](Self::verify_end), for a reader that is not `Unpin`.
    pub fn poll_verify_end(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<io::Result<()>> {
        let this = self.project();
        this.inner.poll(context, |reader| this.flow.verify_end(reader))
    }

    /// Returns the inner reader.
    pub fn into_inner(self) -> R {
        self.inner.object
    }

    /// As [`BufDecoder::into_parts`](crate::BufDecoder::into_parts).
    pub fn into_parts(self) -> (R, Vec<u8>) {
        (self.inner.object, self.flow.overrun().to_vec())
    }

    /// As [`BufDecoder::reset`](crate::BufDecoder::reset).
    pub fn reset(&mut self, reader: R) -> R {
        self.restart();
        std::mem::replace(self.get_mut(), reader)
    }

    /// As [`BufDecoder::restart`](crate::BufDecoder::restart).
    pub fn restart(&mut self) {
        self.flow.reset();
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

    /// How many compressed bytes have been used.
    pub fn total_in(&self) -> u64 {
        self.flow.total_in()
    }

    /// How many decompressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.flow.total_out
    }
}

impl<C: Codec, R: AsyncBufRead> AsyncRead for AsyncBufDecoder<C, R> {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        read_from_buffer(self, context, buf)
    }
}

impl<C: Codec, R: AsyncBufRead> AsyncBufRead for AsyncBufDecoder<C, R> {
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

impl<C: Codec, R> fmt::Debug for AsyncBufDecoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flow.describe("AsyncBufDecoder", f)
    }
}
