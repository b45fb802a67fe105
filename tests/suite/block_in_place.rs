//! The `tokio` adapters inside `block_in_place`, where no scheduler wakes a task that has yielded.
//!
//! `.ci/oldest` also runs this file by itself, on the lowest `tokio` that the crate allows.

use huffziv::{AsyncDecoder, AsyncEncoder, Huffman};
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

#[derive(Default)]
struct WasWoken(AtomicBool);

impl Wake for WasWoken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Runs a future that waits for nothing, and counts its yields. Panics where an executor would hang.
fn count_yields(future: impl Future<Output = std::io::Result<()>>) -> usize {
    let (mut future, was_woken, mut yields) = (pin!(future), Arc::new(WasWoken::default()), 0);
    let waker = Waker::from(was_woken.clone());
    loop {
        if let Poll::Ready(outcome) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            outcome.unwrap();
            return yields;
        }
        assert!(was_woken.0.swap(false, Ordering::Relaxed), "nothing woke the task after a yield");
        yields += 1;
    }
}

fn round_trip() {
    let data = b"enough data for several turns ".repeat(10_000);
    let (mut packed, mut unpacked) = (Vec::new(), Vec::new());
    let writing = async {
        let mut encoder = AsyncEncoder::<Huffman, _>::new(&mut packed);
        encoder.write_all(&data).await?;
        encoder.shutdown().await
    };
    assert!(count_yields(writing) > 0);
    let reading = async {
        AsyncDecoder::<Huffman, _>::new(&packed[..]).read_to_end(&mut unpacked).await.map(drop)
    };
    assert!(count_yields(reading) > 0);
    assert!(unpacked == data);
}

#[test]
fn an_adapter_that_yields_is_woken_at_once() {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).build().unwrap();
    // `block_on` enters the runtime again, on a thread that has handed its worker's duties away.
    let blocking = || tokio::runtime::Handle::current().block_on(async { round_trip() });
    runtime.block_on(runtime.spawn(async move { tokio::task::block_in_place(blocking) })).unwrap();
}
