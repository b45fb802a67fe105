//! Lets blocking code poll an async reader or writer, and shares the thread with other tasks.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, ready};
use tokio::io::{AsyncBufRead, AsyncRead, AsyncWrite, ReadBuf};

/// An adapter lets other tasks run once it has consumed and produced this many bytes. That is a few
/// milliseconds at the slowest levels, and at the fastest still far more than a yield costs.
const TURN_LEN: usize = 64 << 10;

pin_project_lite::pin_project! {
    /// An adapter's reader or writer.
    pub(super) struct Inner<T> {
        #[pin]
        pub object: T,
        // How many bytes, raw or packed, have passed since the task last yielded.
        work: usize,
    }
}

impl<T> Inner<T> {
    pub fn new(object: T) -> Self {
        Self { object, work: 0 }
    }

    pub fn pinned(self: Pin<&mut Self>) -> Pin<&mut T> {
        self.project().object
    }

    /// Counts bytes that the adapter has given to its caller.
    pub fn charge(self: Pin<&mut Self>, len: usize) {
        let work = self.project().work;
        *work = work.saturating_add(len);
    }

    /// Runs `call`. It is pending if that fails because the object is, or the task's turn is over.
    pub fn poll<R>(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        call: impl FnOnce(&mut Bridge<'_, '_, T>) -> io::Result<R>,
    ) -> Poll<io::Result<R>> {
        let this = self.project();
        let mut bridge =
            Bridge { object: this.object, context, work: this.work, is_pending: false };
        match call(&mut bridge) {
            Err(error)
                if bridge.is_pending
                    && matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
            {
                Poll::Pending
            }
            outcome => Poll::Ready(outcome),
        }
    }

    /// As `poll`, for a `write` of as much of `input` as a turn allows.
    pub fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        input: &[u8],
        write: impl FnOnce(&mut Bridge<'_, '_, T>, &[u8]) -> io::Result<usize>,
    ) -> Poll<io::Result<usize>> {
        let input = &input[..input.len().min(TURN_LEN)];
        let len = ready!(self.as_mut().poll(context, |bridge| {
            bridge.check_turn(ErrorKind::WouldBlock)?;
            write(bridge, input)
        }))?;
        self.charge(len);
        Poll::Ready(Ok(len))
    }
}

/// The object for the length of one poll. Where that is pending, this fails.
pub(super) struct Bridge<'a, 'b, T> {
    object: Pin<&'a mut T>,
    context: &'a mut Context<'b>,
    work: &'a mut usize,
    is_pending: bool,
}

impl<T> Bridge<'_, '_, T> {
    /// If the task's turn is over, has it yield and fails with `kind`.
    pub fn check_turn(&mut self, kind: ErrorKind) -> io::Result<()> {
        if *self.work < TURN_LEN {
            return Ok(());
        }
        // Unlike a plain wake, this has the runtime look at its timers and sockets first.
        if pin!(tokio::task::yield_now()).poll(self.context).is_ready() {
            self.context.waker().wake_by_ref();
        }
        (*self.work, self.is_pending) = (0, true);
        Err(kind.into())
    }

    /// Fails with `kind` if the object is not ready.
    fn poll<'s, R>(
        &'s mut self,
        kind: ErrorKind,
        call: impl FnOnce(Pin<&'s mut T>, &mut Context<'_>) -> Poll<io::Result<R>>,
    ) -> io::Result<R> {
        let outcome = call(self.object.as_mut(), self.context);
        self.is_pending = outcome.is_pending();
        let Poll::Ready(outcome) = outcome else {
            *self.work = 0;
            return Err(kind.into());
        };
        outcome
    }
}

impl<W: AsyncWrite> Write for Bridge<'_, '_, W> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        self.check_turn(ErrorKind::WouldBlock)?;
        self.poll(ErrorKind::WouldBlock, |object, context| object.poll_write(context, buf))
            .inspect(|len| *self.work += len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.poll(ErrorKind::WouldBlock, W::poll_flush)
    }
}

/// The end of a turn is `Interrupted` here: an encoder may take `WouldBlock` for a pause in its data.
impl<R: AsyncRead> Read for Bridge<'_, '_, R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.check_turn(ErrorKind::Interrupted)?;
        let len = buf.len().min(TURN_LEN);
        let mut buf = ReadBuf::new(&mut buf[..len]);
        self.poll(ErrorKind::WouldBlock, |object, context| object.poll_read(context, &mut buf))?;
        *self.work += buf.filled().len();
        Ok(buf.filled().len())
    }
}

/// Pending is `Interrupted` here too: after any other error a decoder stops reading ahead.
impl<R: AsyncBufRead> BufRead for Bridge<'_, '_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.check_turn(ErrorKind::Interrupted)?;
        let bytes = self.poll(ErrorKind::Interrupted, R::poll_fill_buf)?;
        // A buffer may be a whole file, and take long to give any output. This much still holds a block.
        Ok(&bytes[..bytes.len().min(3 * TURN_LEN)])
    }

    fn consume(&mut self, amount: usize) {
        self.object.as_mut().consume(amount);
        *self.work += amount;
    }
}

/// `poll_read` for whatever has a buffer.
pub(super) fn read_from_buffer(
    mut reader: Pin<&mut impl AsyncBufRead>,
    context: &mut Context<'_>,
    buf: &mut ReadBuf<'_>,
) -> Poll<io::Result<()>> {
    if buf.remaining() > 0 {
        let bytes = ready!(reader.as_mut().poll_fill_buf(context))?;
        let len = bytes.len().min(buf.remaining());
        buf.put_slice(&bytes[..len]);
        reader.consume(len);
    }
    Poll::Ready(Ok(()))
}
