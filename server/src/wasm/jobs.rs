//! Jobs and tasks on one thread. JavaScript asks for one job at a time, and in between delivers the
//! messages that have come, so that an overtaken edit is never analysed.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use futures::FutureExt as _;
use futures::executor::{LocalPool, LocalSpawner};
use futures::task::SpawnExt as _;
use tokio::sync::oneshot;

use super::Wasm;
use super::system::System;
use crate::host::{Job, Jobs, Task};

thread_local! {
    static JOBS: RefCell<VecDeque<Job>> = RefCell::default();
    static TASKS: (LocalSpawner, RefCell<LocalPool>) = {
        let pool = LocalPool::new();
        (pool.spawner(), RefCell::new(pool))
    };
    /// Each sleeper wakes when its sender is dropped.
    static ALARMS: RefCell<Vec<(f64, oneshot::Sender<()>)>> = RefCell::default();
}

impl Jobs for Wasm {
    fn run(&self, job: Job) {
        JOBS.with_borrow_mut(|jobs| jobs.push_back(job));
    }

    fn spawn(&self, task: Task) {
        // The pool lasts as long as the instance.
        let _ = TASKS.with(|(spawner, _)| spawner.spawn(task));
    }

    fn sleep(&self, duration: Duration) -> Task {
        let (sender, woken) = oneshot::channel();
        ALARMS.with_borrow_mut(|alarms| alarms.push((time_after(duration), sender)));
        Box::pin(woken.map(drop))
    }

    fn entropy(&self) -> u64 {
        let word = || u64::from((System::get().random() * f64::from(u32::MAX)) as u32);
        word() << 32 | word()
    }

    fn wait_for(&self, mut task: Task, limit: Duration) {
        let deadline = time_after(limit);
        while task.as_mut().now_or_never().is_none()
            && System::get().now() < deadline
            && step() == Some(0.0)
        {}
    }

    fn run_all(&self, count: usize, work: &(dyn Fn(usize) + Sync)) -> Result<(), String> {
        (0..count).for_each(work);
        Ok(())
    }
}

/// Runs one job and all tasks that are ready. Gives the milliseconds until there is more to do.
pub(super) fn step() -> Option<f64> {
    let run_tasks = || TASKS.with(|(_, pool)| pool.borrow_mut().run_until_stalled());
    let now = System::get().now();
    ALARMS.with_borrow_mut(|alarms| alarms.retain(|&(time, _)| time > now));
    run_tasks();
    if let Some(job) = JOBS.with_borrow_mut(VecDeque::pop_front) {
        job();
        run_tasks();
    }
    if JOBS.with_borrow(|jobs| !jobs.is_empty()) {
        return Some(0.0);
    }
    ALARMS.with_borrow(|alarms| alarms.iter().map(|(time, _)| time - now).reduce(f64::min))
}

fn time_after(duration: Duration) -> f64 {
    System::get().now() + duration.as_secs_f64() * 1000.0
}
