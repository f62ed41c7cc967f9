//! Writes messages to stdout, in the order in which they were queued.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufWriter, Write as _};
use std::sync::Arc;

use parking_lot::{Condvar, Mutex};

use super::{Native, parent};
use crate::lsp::{Connection, Outgoing};

const BUFFER_BYTES: usize = 64 << 10;
#[cfg(target_os = "linux")]
const PIPE_BYTES: usize = 1 << 20;

pub(super) struct Pipe {
    host: &'static Native,
    queue: Mutex<VecDeque<Outgoing>>,
    has_queued: Condvar,
    stdout: Mutex<BufWriter<File>>,
}

impl Pipe {
    /// Starts the thread that writes for those who must not wait.
    pub(super) fn start(host: &'static Native) -> io::Result<Arc<Self>> {
        let stdout = raw_stdout()?;
        // A long message then waits less often for the client to make room. It may be no pipe.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&stdout, PIPE_BYTES);
        let pipe = Arc::new(Self {
            host,
            queue: Mutex::default(),
            has_queued: Condvar::new(),
            stdout: Mutex::new(BufWriter::with_capacity(BUFFER_BYTES, stdout)),
        });
        let writer = pipe.clone();
        std::thread::Builder::new().name("output".to_owned()).spawn(move || {
            loop {
                writer.has_queued.wait_while(&mut writer.queue.lock(), |queue| queue.is_empty());
                writer.flush();
            }
        })?;
        Ok(pipe)
    }

    fn flush(&self) {
        let mut stdout = self.stdout.lock();
        let next = || self.queue.lock().pop_front();
        while let Some(message) = next() {
            let Some(body) = message.body() else { continue };
            let written = write!(stdout, "Content-Length: {}\r\n\r\n", body.len())
                .and_then(|()| stdout.write_all(body))
                .and_then(|()| stdout.flush());
            if written.is_err() {
                // Nobody is listening any more.
                std::process::exit(1);
            }
        }
    }
}

impl Connection for Pipe {
    fn send(&self, message: Outgoing) {
        self.queue.lock().push_back(message);
        self.has_queued.notify_one();
    }

    fn send_and_flush(&self, message: Outgoing) {
        self.queue.lock().push_back(message);
        self.flush();
    }

    fn watch_client(&self, process_id: u32) {
        self.host.runtime.spawn(parent::exit_with(process_id));
    }
}

/// The standard handle flushes at each line end, which would split every message in two.
fn raw_stdout() -> io::Result<File> {
    #[cfg(not(windows))]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.map(File::from)
}
