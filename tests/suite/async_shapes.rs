//! Every shape of `tokio` adapter, around objects that are not `Unpin`.

use crate::any::NAMES;
use crate::fairness::yields;
use crate::support::data::{mixed, text};
use huffziv::{
    AnyCodec, AsyncBufDecoder, AsyncDecoder, AsyncEncoder, AsyncReadEncoder, AsyncWriteDecoder,
    Codec, Deflate, Gzip, Lz77, Zlib,
};
use std::future::poll_fn;
use std::io::{self, ErrorKind};
use std::marker::PhantomPinned;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, ready};
use tokio::io::{
    AsyncBufRead, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader, ReadBuf,
};

pin_project_lite::pin_project! {
    /// Is pending at every other call, and passes on a few hundred bytes at most.
    struct Halting<T> {
        inner: T,
        is_ready: bool,
        #[pin]
        pinned: PhantomPinned,
    }
}

impl<T: Unpin> Halting<T> {
    fn new(inner: T) -> Self {
        Self { inner, is_ready: false, pinned: PhantomPinned }
    }

    fn turn(self: Pin<&mut Self>, context: &Context<'_>) -> Poll<Pin<&mut T>> {
        let this = self.project();
        *this.is_ready = !*this.is_ready;
        context.waker().wake_by_ref();
        if *this.is_ready { Poll::Ready(Pin::new(this.inner)) } else { Poll::Pending }
    }
}

impl AsyncRead for Halting<&[u8]> {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let mut rest = ready!(self.turn(context));
        let len = rest.len().min(buf.remaining()).min(333);
        buf.put_slice(rest.split_off(..len).unwrap());
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Halting<Vec<u8>> {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buf: &[u8],
    ) -> Poll<io::Result<usize>> {
        ready!(self.turn(context)).poll_write(context, &buf[..buf.len().min(333)])
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        ready!(self.turn(context)).poll_flush(context)
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        ready!(self.turn(context)).poll_shutdown(context)
    }
}

async fn read_all(reader: impl AsyncRead) -> Vec<u8> {
    let mut bytes = Vec::new();
    pin!(reader).read_to_end(&mut bytes).await.unwrap();
    bytes
}

#[tokio::test]
async fn every_shape_gives_the_blocking_bytes() {
    let data = mixed(300_000, 1);
    for name in NAMES {
        let codec: AnyCodec = name.parse().unwrap();
        let packed = codec.compress(&data).unwrap();
        assert!(
            read_all(AsyncReadEncoder::with_codec(&codec, Halting::new(&data[..]))).await == packed
        );
        assert!(
            read_all(AsyncDecoder::with_codec(&codec, Halting::new(&packed[..]))).await == data
        );
        let buffered = BufReader::new(Halting::new(&packed[..]));
        assert!(read_all(AsyncBufDecoder::with_codec(&codec, buffered)).await == data);

        let mut encoder = pin!(AsyncEncoder::with_codec(&codec, Halting::new(Vec::new())));
        encoder.write_all(&data).await.unwrap();
        poll_fn(|context| encoder.as_mut().poll_finish(context)).await.unwrap();
        assert!(encoder.get_ref().inner == packed);
        let mut decoder = pin!(AsyncWriteDecoder::with_codec(&codec, Halting::new(Vec::new())));
        decoder.write_all(&packed).await.unwrap();
        decoder.shutdown().await.unwrap();
        assert!(decoder.get_ref().inner == data);
    }
}

#[tokio::test]
async fn what_follows_a_stream_stays_in_the_reader() {
    let input = [&Zlib::default().compress(b"an object").unwrap()[..], b"the rest"].concat();
    let mut reader = pin!(BufReader::with_capacity(5, Halting::new(&input[..])));
    assert_eq!(read_all(AsyncBufDecoder::<Zlib, _>::new(&mut reader)).await, b"an object");
    assert_eq!(read_all(reader).await, b"the rest");
}

#[tokio::test]
async fn shutdown_tells_a_cut_stream_after_its_data() {
    let packed = Gzip::default().compress(b"nearly whole").unwrap();
    let mut decoder = AsyncWriteDecoder::<Gzip, _>::new(Vec::new());
    decoder.write_all(&packed[..packed.len() - 1]).await.unwrap();
    assert_eq!(decoder.shutdown().await.unwrap_err().kind(), ErrorKind::UnexpectedEof);
    assert_eq!(decoder.into_inner(), b"nearly whole");
}

#[tokio::test]
async fn events_arrive_while_their_source_is_idle() {
    let (mut sender, source) = tokio::io::duplex(1 << 20);
    let mut receiver =
        AsyncDecoder::<Gzip, _>::new(AsyncReadEncoder::<Gzip, _>::new(source).flush_when_idle());
    for len in [1, 200_000, 40] {
        let (event, mut received) = (text(len, 2), vec![0; len]);
        sender.write_all(&event).await.unwrap();
        let reading = tokio::time::timeout(
            std::time::Duration::from_secs(60),
            receiver.read_exact(&mut received),
        );
        reading.await.unwrap().unwrap();
        assert!(received == event);
    }
    drop(sender);
    receiver.verify_end().await.unwrap();
}

#[tokio::test]
async fn a_full_flush_lets_a_reader_start_afresh() {
    let (data, mut encoder) =
        (text(9_000, 3), pin!(AsyncEncoder::<Deflate, _>::new(Halting::new(Vec::new()))));
    encoder.write_all(&data).await.unwrap();
    encoder.as_mut().full_flush().await.unwrap();
    let start = encoder.total_out() as usize;
    encoder.write_all(&data).await.unwrap();
    encoder.shutdown().await.unwrap();
    assert!(Deflate::default().decompress(&encoder.get_ref().inner[start..]).unwrap() == data);
}

#[tokio::test]
async fn a_full_flush_after_shutdown_is_an_error() {
    let mut encoder = pin!(AsyncEncoder::<Deflate, _>::new(Halting::new(Vec::new())));
    encoder.shutdown().await.unwrap();
    let error = encoder.full_flush().await.unwrap_err();
    assert_eq!(huffziv::Error::from_io(&error), Some(&huffziv::Error::Finished));
}

#[test]
fn every_shape_yields() {
    let zeros = vec![0; 16 << 20];
    let (bomb, mut sink) = (Lz77::default().compress(&zeros).unwrap(), Vec::new());
    assert!(yields(AsyncReadEncoder::<Lz77, _>::new(&zeros[..]).read_to_end(&mut sink)) >= 64);
    assert!(yields(AsyncBufDecoder::<Lz77, _>::new(&bomb[..]).read_to_end(&mut sink)) >= 64);
    let mut decoder = AsyncWriteDecoder::<Lz77, _>::new(tokio::io::sink());
    assert!(yields(async { decoder.write_all(&bomb).await.map(|()| 0) }) >= 64);
    let empty_blocks = [b"\0\0\0\xFF\xFF".repeat(1 << 20), b"\x01\0\0\xFF\xFF".to_vec()].concat();
    assert!(
        yields(AsyncBufDecoder::<Deflate, _>::new(&empty_blocks[..]).read_to_end(&mut sink)) >= 20
    );
}

#[tokio::test]
async fn bytes_that_are_at_hand_are_never_pending() {
    let packed = Lz77::default().compress(&crate::support::data::noise(300_000, 1)).unwrap();
    let mut decoder = pin!(AsyncBufDecoder::<Lz77, _>::new(&packed[..]));
    let len = poll_fn(|context| decoder.as_mut().poll_fill_buf(context).map_ok(<[u8]>::len))
        .await
        .unwrap();
    let again = decoder.poll_fill_buf(&mut Context::from_waker(std::task::Waker::noop()));
    assert!(matches!(again, Poll::Ready(Ok(bytes)) if bytes.len() == len));
}
