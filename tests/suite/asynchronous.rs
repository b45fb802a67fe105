//! The `tokio` adapters, over a loopback socket and over a pipe of a few bytes.

use crate::any::NAMES;
use crate::support::data::{mixed, noise, text};
use huffziv::{AnyCodec, AsyncDecoder, AsyncEncoder, Codec, Error, Gzip, Huffman, Zlib};
use std::io::ErrorKind;
use std::time::Duration;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpSocket, TcpStream};
use tokio::time::timeout;

/// Only a stall takes this long.
const STALL: Duration = Duration::from_secs(60);

async fn socket_pair() -> (TcpStream, TcpStream) {
    let [server, client] = [(); 2].map(|()| {
        let socket = TcpSocket::new_v4().unwrap();
        socket
            .set_send_buffer_size(128 << 10)
            .and_then(|()| socket.set_recv_buffer_size(128 << 10))
            .unwrap();
        socket
    });
    server.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let listener = server.listen(1).unwrap();
    let pair = (
        client.connect(listener.local_addr().unwrap()).await.unwrap(),
        listener.accept().await.unwrap().0,
    );
    pair.0.set_nodelay(true).and_then(|()| pair.1.set_nodelay(true)).unwrap();
    pair
}

#[tokio::test]
async fn flushed_requests_get_their_answers() {
    for name in NAMES.into_iter().filter(|&name| name != "compress") {
        let codec: AnyCodec = name.parse().unwrap();
        let (client, server) = socket_pair().await;
        let [(mut answers, mut ask), (mut requests, mut answer)] = [client, server].map(|socket| {
            let (reader, writer) = socket.into_split();
            (AsyncDecoder::with_codec(&codec, reader), AsyncEncoder::with_codec(&codec, writer))
        });
        let server = tokio::spawn(async move {
            let mut line = Vec::new();
            while requests.read_until(0, &mut line).await.unwrap() > 0 {
                answer.write_all(&line.to_ascii_uppercase()).await.unwrap();
                answer.flush().await.unwrap();
                line.clear();
            }
            answer.shutdown().await.unwrap();
        });
        let client = async {
            for len in [0, 1, 50, 65_535, 131_071, 7, 300_000] {
                let request = [text(len, 1), vec![0]].concat();
                ask.write_all(&request).await.unwrap();
                ask.flush().await.unwrap();
                let mut reply = vec![0; request.len()];
                answers.read_exact(&mut reply).await.unwrap();
                assert!(reply == request.to_ascii_uppercase());
            }
            ask.shutdown().await.unwrap();
            answers.verify_end().await.unwrap();
            server.await.unwrap();
        };
        timeout(STALL, client).await.expect(name);
    }
}

#[tokio::test]
async fn a_reader_that_waits_holds_the_writer_back_and_nothing_is_lost() {
    let (data, (sending, receiving)) = (noise(8 << 20, 2), socket_pair().await);
    let mut encoder = AsyncEncoder::<Huffman, _>::new(sending);
    let mut rest = &data[..];
    // The write that is cancelled here must have taken nothing.
    while let Ok(taken) = timeout(Duration::from_millis(50), encoder.write(rest)).await {
        rest = &rest[taken.unwrap()..];
        assert!(rest.len() > 6 << 20, "the encoder buffers without bound");
    }
    let (mut decoder, mut received) = (AsyncDecoder::<Huffman, _>::new(receiving), Vec::new());
    let send = async {
        encoder.write_all(rest).await?;
        encoder.shutdown().await
    };
    timeout(STALL, async { tokio::try_join!(send, decoder.read_to_end(&mut received)) })
        .await
        .unwrap()
        .unwrap();
    assert!(received == data);
    assert_eq!(
        (encoder.total_in(), encoder.total_out()),
        (decoder.total_out(), decoder.total_in())
    );
}

#[tokio::test]
async fn every_codec_gives_the_blocking_bytes_through_a_tiny_pipe() {
    let data = mixed(150_000, 3);
    for name in NAMES {
        let codec: AnyCodec = name.parse().unwrap();
        let ((first_in, mut first_out), (mut second_in, second_out)) =
            (tokio::io::duplex(7), tokio::io::duplex(5));
        let (mut encoder, mut decoder) = (
            AsyncEncoder::with_codec(&codec, first_in),
            AsyncDecoder::with_codec(&codec, second_out),
        );
        let (mut packed, mut unpacked) = (Vec::new(), Vec::new());
        let send = async {
            encoder.write_all(&data).await?;
            encoder.shutdown().await
        };
        let relay = async {
            first_out.read_to_end(&mut packed).await?;
            second_in.write_all(&packed).await?;
            second_in.shutdown().await
        };
        timeout(STALL, async { tokio::try_join!(send, relay, decoder.read_to_end(&mut unpacked)) })
            .await
            .unwrap()
            .unwrap();
        assert!(packed == codec.compress(&data).unwrap() && unpacked == data);
        assert!(encoder.write(b"late").await.is_err());
    }
}

#[tokio::test]
async fn a_dropped_encoder_leaves_a_stream_that_is_not_whole() {
    let mut packed = Vec::new();
    let mut encoder = AsyncEncoder::<Gzip, _>::new(&mut packed);
    encoder.write_all(b"cancelled").await.unwrap();
    encoder.flush().await.unwrap();
    drop(encoder);
    let (mut decoder, mut data) = (AsyncDecoder::<Gzip, _>::new(&packed[..]), Vec::new());
    for _ in 0..2 {
        assert_eq!(
            decoder.read_to_end(&mut data).await.unwrap_err().kind(),
            ErrorKind::UnexpectedEof
        );
    }
    assert_eq!(data, b"cancelled");
}

#[tokio::test]
async fn limits_hold_and_later_bytes_are_kept() {
    let mut encoder = AsyncEncoder::<Zlib, _>::new(Vec::new());
    encoder.write_all(b"12345").await.unwrap();
    encoder.finish().await.unwrap();
    encoder.get_mut().extend(b"tail");
    let packed = encoder.into_inner();

    let mut decoder = AsyncDecoder::<Zlib, _>::new(&packed[..]).with_limit(5);
    assert_eq!(decoder.read_to_end(&mut Vec::new()).await.unwrap(), 5);
    assert_eq!(decoder.into_parts().1, b"tail");
    let error = AsyncDecoder::<Zlib, _>::new(&packed[..])
        .with_limit(4)
        .read_to_end(&mut Vec::new())
        .await
        .unwrap_err();
    assert_eq!(Error::from_io(&error), Some(&Error::Limit { limit: 4 }));
}

#[tokio::test]
async fn reset_starts_afresh() {
    let (codec, first, second) = (Gzip::default(), text(9_000, 1), text(700, 2));
    let mut encoder = AsyncEncoder::with_codec(&codec, Vec::new());
    encoder.write_all(&first).await.unwrap();
    let first_packed = encoder.reset(Vec::new()).await.unwrap();
    encoder.write_all(&second).await.unwrap();
    let second_packed = encoder.reset(Vec::new()).await.unwrap();
    assert_eq!(first_packed, codec.compress(&first).unwrap());
    assert_eq!(second_packed, codec.compress(&second).unwrap());

    let mut decoder = AsyncDecoder::with_codec(&codec, &first_packed[..99]);
    assert!(decoder.read_to_end(&mut Vec::new()).await.is_err());
    decoder.reset(&second_packed);
    let mut data = Vec::new();
    decoder.read_to_end(&mut data).await.unwrap();
    assert_eq!(data, second);
}
