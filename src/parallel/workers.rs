//! Runs jobs on a pool, and hands them back in order.

use crate::codec::Cancellation;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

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

    fn get(&self) -> Option<&rayon::ThreadPool> {
        self.started
            .get_or_init(|| rayon::ThreadPoolBuilder::new().num_threads(self.threads).build().ok())
            .as_ref()
    }

    /// Runs `work` in the pool and waits for it. `None` if the system refuses a thread.
    pub fn run<R: Send>(&self, work: impl FnOnce() -> R + Send) -> Option<R> {
        let pool = self.get()?;
        if rayon::current_thread_index().is_none() {
            return Some(pool.install(work));
        }
        // A rayon worker that waits in `install` runs its own pool's other tasks meanwhile, under
        // whatever locks and borrows our caller holds. So a plain thread waits in its place.
        thread::scope(|scope| {
            let waiter = thread::Builder::new().spawn_scoped(scope, || pool.install(work)).ok()?;
            Some(waiter.join().unwrap_or_else(|panic| resume_unwind(panic)))
        })
    }
}

pub(super) trait Job: Send + 'static {
    fn run(&mut self);
}

enum State<J> {
    Queued(J),
    /// A thread has the job, or it was abandoned.
    Taken,
    Done(thread::Result<J>),
}

/// Where a job lies while no thread has it. The pool's queue holds only a reference to this, so an
/// abandoned job is freed at once.
struct Slot<J> {
    state: Mutex<State<J>>,
    done: Condvar,
}

impl<J> Slot<J> {
    fn lock(&self) -> MutexGuard<'_, State<J>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> State<J> {
        std::mem::replace(&mut self.lock(), State::Taken)
    }
}

impl<J: Job> Slot<J> {
    fn run(&self) {
        if let State::Queued(mut job) = self.take() {
            let outcome = catch_unwind(AssertUnwindSafe(|| job.run())).map(|()| job);
            *self.lock() = State::Done(outcome);
            self.done.notify_one();
        }
    }

    fn wait(&self) -> J {
        let mut state = self.lock();
        loop {
            match std::mem::replace(&mut *state, State::Taken) {
                State::Done(outcome) => {
                    return outcome.unwrap_or_else(|panic| resume_unwind(panic));
                }
                unfinished => *state = unfinished,
            }
            state = self.done.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

pub(super) struct Workers<J> {
    pool: Arc<Pool>,
    running: VecDeque<Arc<Slot<J>>>,
    cancellation: Cancellation,
}

impl<J> Workers<J> {
    /// Drops the jobs that have not started, and tells the others to stop. It waits for none.
    pub fn abandon(&mut self) {
        std::mem::replace(&mut self.cancellation, Cancellation::new()).cancel();
        self.running.drain(..).for_each(|slot| drop(slot.take()));
    }
}

impl<J: Job> Workers<J> {
    pub fn new(pool: Arc<Pool>) -> Self {
        Self { pool, running: VecDeque::new(), cancellation: Cancellation::new() }
    }

    /// What a long job watches to learn that it was abandoned.
    pub fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }

    /// Whether there is work enough that no thread waits while the oldest job is delivered.
    pub fn is_full(&self) -> bool {
        self.running.len() >= 2 * self.pool.threads
    }

    /// Starts `job`. If the caller `will_wait` for it and nothing else runs, it runs right here.
    pub fn submit(&mut self, job: J, will_wait: bool) {
        let slot = Arc::new(Slot { state: Mutex::new(State::Queued(job)), done: Condvar::new() });
        let pool = (!will_wait || !self.running.is_empty()).then(|| self.pool.get()).flatten();
        self.running.push_back(slot.clone());
        match pool {
            Some(pool) => pool.spawn_fifo(move || slot.run()),
            None => slot.run(),
        }
    }

    /// Waits for the oldest job, if there is one.
    pub fn next(&mut self) -> Option<J> {
        Some(self.running.pop_front()?.wait())
    }
}

impl<J> Drop for Workers<J> {
    fn drop(&mut self) {
        self.abandon();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::{Sender, channel};

    /// Says that it has started, and then runs until it is cancelled.
    struct Endless(Sender<()>, Cancellation);

    impl Job for Endless {
        fn run(&mut self) {
            self.0.send(()).unwrap();
            while self.1.check().is_ok() {
                thread::yield_now();
            }
        }
    }

    #[test]
    fn dropping_stops_the_job_that_runs_and_never_starts_the_others() {
        let (mut workers, (started, starts)) = (Workers::new(Arc::new(Pool::new(1))), channel());
        for _ in 0..3 {
            workers.submit(Endless(started.clone(), workers.cancellation()), false);
        }
        starts.recv().unwrap();
        drop((workers, started));
        // The channel closes once every job is freed.
        assert_eq!(starts.iter().count(), 0);
    }
}
