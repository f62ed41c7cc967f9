//! Ends the server with the editor, even if another process keeps its input open.

use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(500);

/// Takes a first look at once.
pub(super) fn exit_with(process_id: u32) -> impl Future<Output = ()> {
    let has_ended = watch(process_id);
    async move {
        loop {
            tokio::time::sleep(INTERVAL).await;
            if has_ended() {
                std::process::exit(1);
            }
        }
    }
}

#[cfg(unix)]
fn watch(process_id: u32) -> impl Fn() -> bool {
    use rustix::process::{Pid, test_kill_process};
    let process = i32::try_from(process_id).ok().and_then(Pid::from_raw);
    move || {
        process.is_some_and(|process| test_kill_process(process) == Err(rustix::io::Errno::SRCH))
    }
}

/// A process that is gone looks like one that we may not ask about, so only a change tells.
#[cfg(windows)]
fn watch(process_id: u32) -> impl Fn() -> bool {
    use process_alive::{State, state};
    let was_known = state(process_id.into()) != State::Unknown;
    move || was_known && state(process_id.into()) != State::Alive
}
