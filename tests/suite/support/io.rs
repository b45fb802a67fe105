//! Readers and writers that behave awkwardly, but legally.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;

/// Passes on at most so many bytes a call.
pub struct Trickle<T> {
    pub inner: T,
    step: usize,
}

impl<T> Trickle<T> {
    pub fn new(inner: T, step: usize) -> Self {
        Self { inner, step }
    }
}

impl<T: Read> Read for Trickle<T> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = buf.len().min(self.step);
        self.inner.read(&mut buf[..len])
    }
}

impl<T: Write> Write for Trickle<T> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        self.inner.write(&buf[..buf.len().min(self.step)])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Fails half of all calls with `WouldBlock` or `Interrupted`, and cuts the others short.
pub struct Flaky<T> {
    pub inner: T,
    rng: fastrand::Rng,
}

impl<T> Flaky<T> {
    pub fn new(inner: T, seed: u64) -> Self {
        Self { inner, rng: fastrand::Rng::with_seed(seed) }
    }

    fn allow(&mut self, len: usize) -> io::Result<usize> {
        match self.rng.u8(..4) {
            0 => Err(ErrorKind::WouldBlock.into()),
            1 => Err(ErrorKind::Interrupted.into()),
            _ => Ok(len.min(1 << self.rng.u8(..16))),
        }
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = self.allow(buf.len())?;
        self.inner.read(&mut buf[..len])
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let len = self.allow(buf.len())?;
        self.inner.write(&buf[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.allow(0)?;
        self.inner.flush()
    }
}

/// Repeats `call` for as long as it fails in a way that invites that.
pub fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Ok(value) => return value,
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            Err(error) => panic!("{error}"),
        }
    }
}

/// A writer that can be watched, and broken, while an encoder owns a clone of it.
#[derive(Clone, Debug, Default)]
pub struct Probe(pub Rc<RefCell<ProbeState>>);

#[derive(Debug, Default)]
pub struct ProbeState {
    pub bytes: Vec<u8>,
    /// How many bytes had been written at the last flush.
    pub flushed: Option<usize>,
    pub broken: bool,
}

impl Probe {
    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().bytes.clone()
    }

    pub fn is_flushed(&self) -> bool {
        self.0.borrow().flushed == Some(self.0.borrow().bytes.len())
    }
}

impl Write for Probe {
    fn write(&mut self, buf: &[u8]) -> io::Result<usize> {
        let mut state = self.0.borrow_mut();
        if state.broken {
            return Err(ErrorKind::StorageFull.into());
        }
        state.bytes.write(buf)
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut state = self.0.borrow_mut();
        state.flushed = Some(state.bytes.len());
        Ok(())
    }
}

/// A source that must not be asked for anything.
pub struct Untouchable;

impl Read for Untouchable {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!(
            "the source was asked for more, and a peer that waits for an answer would never send it"
        )
    }
}
