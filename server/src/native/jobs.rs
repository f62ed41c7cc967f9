//! Jobs on threads, and tasks on the runtime.

use std::hash::{BuildHasher as _, RandomState};
use std::sync::LazyLock;
use std::time::Duration;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use super::{Native, STACK_BYTES, workers};
use crate::host::{Job, Jobs, Task};

impl Jobs for Native {
    fn run(&self, job: Job) {
        workers::spawn(job);
    }

    fn spawn(&self, task: Task) {
        self.runtime.spawn(task);
    }

    fn sleep(&self, duration: Duration) -> Task {
        Box::pin(async move { tokio::time::sleep(duration).await })
    }

    fn entropy(&self) -> u64 {
        RandomState::new().hash_one(())
    }

    fn wait_for(&self, task: Task, limit: Duration) {
        let _ = self.runtime.handle().block_on(async { tokio::time::timeout(limit, task).await });
    }

    fn run_all(&self, count: usize, work: &(dyn Fn(usize) + Sync)) -> Result<(), String> {
        static POOL: LazyLock<Result<ThreadPool, ThreadPoolBuildError>> =
            LazyLock::new(|| ThreadPoolBuilder::new().stack_size(STACK_BYTES).build());
        let pool = POOL.as_ref().map_err(|error| format!("cannot start threads: {error}"))?;
        pool.install(|| (0..count).into_par_iter().for_each(work));
        Ok(())
    }
}
