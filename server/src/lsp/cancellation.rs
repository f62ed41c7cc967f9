//! Stopping work that nobody waits for any more.

use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;
use while_ls_analysis::Canceller;

use crate::host::Host;

const REMINDER_INTERVAL: Duration = Duration::from_millis(10);

/// The time in which a request is awaited, or a revision is the newest. Its end cancels the
/// snapshots that work for it.
#[derive(Default)]
pub(super) struct CancelScope(Mutex<State>);

#[derive(Default)]
struct State {
    is_over: bool,
    jobs: Vec<Weak<Canceller>>,
}

impl CancelScope {
    pub(super) fn is_over(&self) -> bool {
        self.0.lock().is_over
    }

    /// The job lasts until its canceller is dropped. `false` means that it is too late to start.
    pub(super) fn admit(&self, job: &Arc<Canceller>) -> bool {
        let mut state = self.0.lock();
        state.jobs.retain(|job| job.strong_count() > 0);
        state.jobs.push(Arc::downgrade(job));
        !state.is_over
    }

    pub(super) fn end(&self, host: &'static dyn Host) {
        let mut state = self.0.lock();
        state.is_over = true;
        for job in state.jobs.drain(..).filter(cancel) {
            // salsa forgets a cancellation that a query returns without having seen.
            host.spawn(Box::pin(async move {
                while cancel(&job) {
                    host.sleep(REMINDER_INTERVAL).await;
                }
            }));
        }
    }
}

/// Whether the job is still running.
fn cancel(job: &Weak<Canceller>) -> bool {
    job.upgrade().inspect(|canceller| canceller.cancel()).is_some()
}

/// Ends a scope when it is dropped, as a handler is by `$/cancelRequest`.
pub(super) struct EndOnDrop {
    pub(super) scope: Arc<CancelScope>,
    host: &'static dyn Host,
}

impl EndOnDrop {
    pub(super) fn new(host: &'static dyn Host) -> Self {
        Self { scope: Arc::default(), host }
    }
}

impl Drop for EndOnDrop {
    fn drop(&mut self) {
        self.scope.end(self.host);
    }
}
