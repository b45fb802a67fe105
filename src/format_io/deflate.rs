//! The adapter methods that only the DEFLATE formats have: the gzip header, and the full flush.

use crate::codec::Codec;
use crate::deflate::{DeflateCompressor, Gzip, GzipHeader};
use crate::error::Result;
use crate::io::{BufDecoder, Decoder, Encoder, WriteDecoder};
use crate::machines::GzipDecompressor;
use std::io::{self, BufRead, Read, Write};

impl<R: Read> Decoder<Gzip, R> {
    /// The header of the first member. It is read now, if it has not been yet.
    ///
    /// # Errors
    ///
    /// Fails like `read`, if the header is truncated or damaged.
    pub fn header(&mut self) -> io::Result<&GzipHeader> {
        self.read_until(GzipDecompressor::gzip_header)
    }
}

impl<R: BufRead> BufDecoder<Gzip, R> {
    /// The header of the first member. It is read now, if it has not been yet.
    ///
    /// # Errors
    ///
    /// Fails like `read`, if the header is truncated or damaged.
    pub fn header(&mut self) -> io::Result<&GzipHeader> {
        self.read_until(GzipDecompressor::gzip_header)
    }
}

impl<W: Write> WriteDecoder<Gzip, W> {
    /// The header of the first member, once all of it is written.
    pub fn header(&self) -> Option<&GzipHeader> {
        self.machine().gzip_header()
    }
}

impl<C: Codec<Compressor = DeflateCompressor>, W: Write> Encoder<C, W> {
    /// As `flush`, and no later match reaches back past this point. So raw DEFLATE can be read from the
    /// next byte on, which is at [`total_out`](Self::total_out). It is zlib's `Z_FULL_FLUSH`.
    ///
    /// # Errors
    ///
    /// Fails if the inner writer fails; the call can then be repeated. Once finishing has begun, it
    /// fails with [`Error::Finished`](crate::Error::Finished), as `write` does.
    #[doc(alias = "Z_FULL_FLUSH")]
    pub fn full_flush(&mut self) -> io::Result<()> {
        self.flush_then(forget_history)
    }
}

#[cfg(feature = "tokio")]
impl<C: Codec<Compressor = DeflateCompressor>, W: tokio::io::AsyncWrite>
    crate::io::AsyncEncoder<C, W>
{
    /// As [`Encoder::full_flush`](crate::Encoder::full_flush). Call it on `Pin::new(&mut encoder)`.
    ///
    /// # Errors
    ///
    /// Fails if the inner writer fails, or `shutdown` has begun.
    pub async fn full_flush(self: core::pin::Pin<&mut Self>) -> io::Result<()> {
        self.flush_then(forget_history).await
    }
}

/// Turns a sync flush that has been delivered into a full flush. It writes no further bytes.
fn forget_history(compressor: &mut DeflateCompressor) -> Result<()> {
    compressor.full_flush(&[], &mut []).map(drop)
}
