//! The `AsyncRead` adapter that decompresses.

use super::super::queue::Queue;
use super::AsyncBufDecoder;
use super::bridge::read_from_buffer;
use crate::codec::Codec;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::vec::Vec;
use std::{fmt, io};
use tokio::io::{AsyncBufRead, AsyncRead, ReadBuf};

pin_project_lite::pin_project! {
    /// Reads compressed bytes from an inner `AsyncRead`, and delivers them decompressed.
    ///
    /// It keeps the contract of [`Decoder`](crate::Decoder), and yields as
    /// [`AsyncEncoder`](crate::AsyncEncoder) does, which has an example.
    pub struct AsyncDecoder<C: Codec, R> {
        #[pin]
        decoder: AsyncBufDecoder<C, Buffered<R>>,
    }
}

pin_project_lite::pin_project! {
    struct Buffered<R> {
        #[pin]
        reader: R,
        queue: Queue,
    }
}

impl<R: AsyncRead> AsyncRead for Buffered<R> {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        read_from_buffer(self, context, buf)
    }
}

impl<R: AsyncRead> AsyncBufRead for Buffered<R> {
    fn poll_fill_buf(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        let this = self.project();
        if this.queue.is_empty() {
            let mut space = ReadBuf::new(this.queue.space());
            ready!(this.reader.poll_read(context, &mut space))?;
            let len = space.filled().len();
            this.queue.filled(len);
        }
        Poll::Ready(Ok(this.queue.waiting()))
    }

    fn consume(self: Pin<&mut Self>, amount: usize) {
        self.project().queue.consume(amount);
    }
}

impl<C: Codec + Default, R: AsyncRead> AsyncDecoder<C, R> {
    /// Wraps `reader`, with the codec's default settings.
    pub fn new(reader: R) -> Self {
        Self::with_codec(&C::default(), reader)
    }
}

impl<C: Codec, R: AsyncRead> AsyncDecoder<C, R> {
    /// Wraps `reader`.
    pub fn with_codec(codec: &C, reader: R) -> Self {
        Self {
            decoder: AsyncBufDecoder::with_codec(
                codec,
                Buffered { reader, queue: Queue::default() },
            ),
        }
    }

    /// As [`Decoder::with_limit`](crate::Decoder::with_limit).
    #[must_use]
    pub fn with_limit(self, limit: u64) -> Self {
        Self { decoder: self.decoder.with_limit(limit) }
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
        self.decoder.verify_end().await
    }

    /// [`verify_end`](Self::verify_end), for a reader that is not `Unpin`.
    pub fn poll_verify_end(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<io::Result<()>> {
        self.project().decoder.poll_verify_end(context)
    }

    /// As [`Decoder::into_parts`](crate::Decoder::into_parts).
    pub fn into_parts(self) -> (R, Vec<u8>) {
        let (Buffered { reader, queue }, overrun) = self.decoder.into_parts();
        (reader, [&overrun, queue.waiting()].concat())
    }

    /// As [`Decoder::reset`](crate::Decoder::reset).
    pub fn reset(&mut self, reader: R) -> R {
        self.decoder.restart();
        self.decoder.get_mut().queue.clear();
        std::mem::replace(self.get_mut(), reader)
    }

    /// The inner reader.
    pub fn get_ref(&self) -> &R {
        &self.decoder.get_ref().reader
    }

    /// The inner reader. Reading from it in the middle of a stream corrupts the stream.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.decoder.get_mut().reader
    }

    /// The inner reader, if it is not `Unpin`.
    pub fn get_pin_mut(self: Pin<&mut Self>) -> Pin<&mut R> {
        self.project().decoder.get_pin_mut().project().reader
    }

    /// How many compressed bytes have been used.
    pub fn total_in(&self) -> u64 {
        self.decoder.total_in()
    }

    /// How many decompressed bytes have been delivered.
    pub fn total_out(&self) -> u64 {
        self.decoder.total_out()
    }
}

impl<C: Codec, R: AsyncRead> AsyncRead for AsyncDecoder<C, R> {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        read_from_buffer(self, context, buf)
    }
}

impl<C: Codec, R: AsyncRead> AsyncBufRead for AsyncDecoder<C, R> {
    fn poll_fill_buf(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<&[u8]>> {
        self.project().decoder.poll_fill_buf(context)
    }

    fn consume(self: Pin<&mut Self>, amount: usize) {
        self.project().decoder.consume(amount);
    }
}

impl<C: Codec, R> fmt::Debug for AsyncDecoder<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decoder.flow.describe("AsyncDecoder", f)
    }
}
