//! The threads that analyse.
//!
//! A job goes to the first worker that is free, so the others retire. tokio's blocking pool takes
//! turns instead, which keeps every thread alive, each with the memory of its last analysis.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::STACK_BYTES;
use crate::host::Job;

/// Enough that a few slow requests hold up nothing, and few enough to fit a small address space.
const MAX_WORKERS: usize = 16;
const RETIREMENT: Duration = Duration::from_secs(10);
const PATIENCE: Duration = Duration::from_micros(300);

static IS_JOB_EXPECTED: AtomicBool = AtomicBool::new(false);
static POOL: Mutex<Pool> =
    Mutex::new(Pool { jobs: VecDeque::new(), workers: [Worker::Absent; MAX_WORKERS] });
static CALLS: [Condvar; MAX_WORKERS] = [const { Condvar::new() }; MAX_WORKERS];

struct Pool {
    jobs: VecDeque<Job>,
    workers: [Worker; MAX_WORKERS],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Worker {
    Absent,
    Idle,
    /// Awake for a job that may come at once.
    Expecting,
    Busy,
}

/// Never blocks.
pub(super) fn spawn(job: Job) {
    let mut pool = POOL.lock();
    pool.jobs.push_back(job);
    let Some(index) = pool.workers.iter().position(|&it| it != Worker::Busy) else { return };
    if std::mem::replace(&mut pool.workers[index], Worker::Busy) != Worker::Absent {
        drop(pool);
        IS_JOB_EXPECTED.store(false, Ordering::Relaxed);
        CALLS[index].notify_one();
        return;
    }
    let builder = thread::Builder::new().name("analysis".to_owned()).stack_size(STACK_BYTES);
    if builder.spawn(move || work(index)).is_err() {
        // The job waits for a worker that is busy now, or that a later job starts.
        pool.workers[index] = Worker::Absent;
    }
}

/// Wakes the first worker while a message is handled, as waking takes about as long as that.
pub(super) fn expecting_job<T>(handle: impl FnOnce() -> T) -> T {
    if let first @ Worker::Idle = &mut POOL.lock().workers[0] {
        *first = Worker::Expecting;
        IS_JOB_EXPECTED.store(true, Ordering::Relaxed);
        CALLS[0].notify_one();
    }
    let result = handle();
    IS_JOB_EXPECTED.store(false, Ordering::Relaxed);
    result
}

fn await_expected_job() {
    let began = Instant::now();
    while IS_JOB_EXPECTED.load(Ordering::Relaxed) && began.elapsed() < PATIENCE {
        thread::yield_now();
    }
}

fn work(index: usize) {
    let mut pool = POOL.lock();
    while pool.workers[index] != Worker::Idle {
        if pool.workers[index] == Worker::Expecting {
            MutexGuard::unlocked(&mut pool, await_expected_job);
            pool.workers[index] = Worker::Busy;
        }
        while let Some(job) = pool.jobs.pop_front() {
            MutexGuard::unlocked(&mut pool, job);
        }
        pool.workers[index] = Worker::Idle;
        CALLS[index].wait_for(&mut pool, RETIREMENT);
    }
    pool.workers[index] = Worker::Absent;
}
