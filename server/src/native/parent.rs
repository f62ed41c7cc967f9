//! Ends the server with the editor, even if another process keeps its input open.

use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(500);

pub(super) async fn exit_with(process_id: u32) {
    loop {
        tokio::time::sleep(INTERVAL).await;
        if has_ended(process_id) {
            std::process::exit(1);
        }
    }
}

#[cfg(unix)]
fn has_ended(process_id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let process = i32::try_from(process_id).ok().and_then(Pid::from_raw);
    process.is_some_and(|process| test_kill_process(process) == Err(rustix::io::Errno::SRCH))
}

/// Elsewhere only the end of the input tells.
#[cfg(not(unix))]
fn has_ended(_process_id: u32) -> bool {
    false
}
