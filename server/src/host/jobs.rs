//! Work that runs later, or beside other work.

use std::time::Duration;

use futures::future::BoxFuture;

/// Computes for as long as it needs, and catches its own panics.
pub(crate) type Job = Box<dyn FnOnce() + Send>;

/// Mostly waits, and never computes for long.
pub(crate) type Task = BoxFuture<'static, ()>;

pub(crate) trait Jobs {
    /// Starts a job later or on another thread, never within this call.
    fn run(&self, job: Job);

    /// Starts a task later or on another thread, never within this call.
    fn spawn(&self, task: Task);

    fn sleep(&self, duration: Duration) -> Task;

    /// A number that no program's author can foresee.
    fn entropy(&self) -> u64;

    /// Lets jobs and tasks run until `task` is done, but not much past `limit`.
    fn wait_for(&self, task: Task, limit: Duration);

    /// Calls `work` with each number below `count`, on all the cores that there are.
    fn run_all(&self, count: usize, work: &(dyn Fn(usize) + Sync)) -> Result<(), String>;
}
