//! Runs jobs on a pool, and hands them back in order.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A pool of its own, and not rayon's global one: a caller may itself be on a worker of that, and
/// waiting there could starve the very job that it waits for.
#[derive(Debug)]
pub(super) struct Pool {
    threads: usize,
    /// `None` if the system refuses the threads. Jobs then run on the caller's.
    started: OnceLock<Option<rayon::ThreadPool>>,
}

impl Pool {
    pub fn new(threads: usize) -> Self {
        Self { threads, started: OnceLock::new() }
    }

    pub fn get(&self) -> Option<&rayon::ThreadPool> {
        self.started
            .get_or_init(|| rayon::ThreadPoolBuilder::new().num_threads(self.threads).build().ok())
            .as_ref()
    }
}

pub(super) trait Job: Send + 'static {
    fn run(&mut self);
}

pub(super) struct Workers<J> {
    pool: Arc<Pool>,
    /// The mutex is never locked. It only makes the receivers `Sync`.
    running: VecDeque<Mutex<Receiver<std::thread::Result<J>>>>,
}

impl<J: Job> Workers<J> {
    pub fn new(pool: Arc<Pool>) -> Self {
        Self { pool, running: VecDeque::new() }
    }

    /// Whether there is work enough that no thread waits while the oldest job is delivered.
    pub fn is_full(&self) -> bool {
        self.running.len() >= 2 * self.pool.threads
    }

    /// Starts `job`. If the caller `will_wait` for it and nothing else runs, it runs right here.
    pub fn submit(&mut self, mut job: J, will_wait: bool) {
        let (sender, receiver) = sync_channel(1);
        // The receiver is gone if the stream was dropped or reset, and then nobody needs the job.
        let task =
            move || _ = sender.send(catch_unwind(AssertUnwindSafe(|| job.run())).map(|()| job));
        match (!will_wait || !self.running.is_empty()).then(|| self.pool.get()).flatten() {
            Some(pool) => pool.spawn_fifo(task),
            None => task(),
        }
        self.running.push_back(Mutex::new(receiver));
    }

    /// Waits for the oldest job, if there is one.
    pub fn next(&mut self) -> Option<J> {
        let receiver =
            self.running.pop_front()?.into_inner().unwrap_or_else(PoisonError::into_inner);
        Some(
            receiver
                .recv()
                .expect("every task sends its outcome")
                .unwrap_or_else(|panic| resume_unwind(panic)),
        )
    }

    pub fn abandon(&mut self) {
        self.running.clear();
    }
}
