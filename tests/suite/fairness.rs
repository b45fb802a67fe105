//! The `tokio` adapters share their thread, even if their inner object is always ready.

use huffziv::{AsyncDecoder, AsyncEncoder, Codec, Deflate, Gzip, Lz77};
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

const MIB: usize = 1 << 20;

/// Runs `future` to its end, and counts how often it gave way.
pub fn yields(future: impl Future<Output = std::io::Result<usize>>) -> usize {
    let (mut future, mut count) = (pin!(future), 0);
    loop {
        match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => return outcome.map(|_| count).unwrap(),
            Poll::Pending => count += 1,
        }
    }
}

#[test]
fn decoding_yields_on_much_output_and_on_much_input() {
    let bomb = Lz77::default().compress(&vec![0; 16 * MIB]).unwrap();
    let mut data = Vec::new();
    assert!(yields(AsyncDecoder::<Lz77, _>::new(&bomb[..]).read_to_end(&mut data)) >= 64);
    assert_eq!(data.len(), 16 * MIB);

    let empty_blocks = [b"\0\0\0\xFF\xFF".repeat(MIB), b"\x01\0\0\xFF\xFF".to_vec()].concat();
    assert!(
        yields(AsyncDecoder::<Deflate, _>::new(&empty_blocks[..]).read_to_end(&mut data)) >= 20
    );
}

#[test]
fn encoding_yields_within_one_long_write() {
    let (data, mut encoder) = (vec![0; 4 * MIB], AsyncEncoder::<Gzip, _>::new(Vec::new()));
    let count = yields(async {
        encoder.write_all(&data).await?;
        encoder.shutdown().await.map(|()| 0)
    });
    assert!(count >= 32);
    assert!(encoder.into_inner() == Gzip::default().compress(&data).unwrap());
}

#[tokio::test]
async fn a_timeout_ends_the_reading_of_an_endless_stream() {
    let frame = Lz77::default().compress(&vec![0; 16 * MIB]).unwrap().repeat(100_000 / 16);
    let mut decoder = AsyncDecoder::<Lz77, _>::new(&frame[..]);
    let reading = async { while decoder.read(&mut [0; 8192]).await.unwrap() > 0 {} };
    assert!(tokio::time::timeout(std::time::Duration::from_millis(20), reading).await.is_err());
}

#[test]
fn dropping_an_encoder_does_not_call_its_codec() {
    struct Untouched;
    impl huffziv::Compress for Untouched {
        fn compress(
            &mut self,
            _: &[u8],
            _: &mut [u8],
            _: huffziv::Flush,
        ) -> huffziv::Result<huffziv::Progress> {
            panic!("a codec may take long to finish, and a drop cannot yield")
        }
        fn reset(&mut self) {}
    }
    impl Codec for Untouched {
        type Compressor = Self;
        type Decompressor = <Gzip as Codec>::Decompressor;
        fn compressor(&self) -> Self {
            Self
        }
        fn decompressor(&self) -> Self::Decompressor {
            Gzip::default().decompressor()
        }
        fn max_compressed_len(&self, len: usize) -> usize {
            len
        }
    }
    let mut packed = Vec::new();
    drop(AsyncEncoder::with_codec(&Untouched, &mut packed));
    assert_eq!(packed, []);
}
