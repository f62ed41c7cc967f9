//! Serves the protocol on the standard streams.
//!
//! One thread reads messages and hands them to the session. The calling thread runs the tasks.

use std::io::{self, BufReader};
use std::thread;

use tokio::sync::oneshot;

use super::frames::{self, Frame};
use super::pipe::Pipe;
use super::{Native, workers};
use crate::lsp::Session;

const INPUT_BUFFER_BYTES: usize = 64 << 10;

/// Until `exit`, the end of the input, or the end of the parent process. Gives the exit status.
pub(super) fn serve(host: &'static Native) -> io::Result<u8> {
    let mut session = Session::new(host, Pipe::start(host)?);
    let (end, ended) = oneshot::channel();
    thread::Builder::new().name("messages".to_owned()).spawn(move || {
        let read = read_all(&mut session);
        let status = session.finish();
        let _ = end.send(read.map(|()| status));
        // The process is about to end, and freeing every document would only delay that.
        std::mem::forget(session);
    })?;
    host.runtime.block_on(ended).map_err(io::Error::other)?
}

fn read_all(session: &mut Session) -> io::Result<()> {
    let mut input = BufReader::with_capacity(INPUT_BUFFER_BYTES, io::stdin().lock());
    while let Some(Frame { body, skipped_junk, is_utf8 }) = frames::read(&mut input)? {
        if skipped_junk {
            session.reject(None, "expected a `Content-Length` header with a number of bytes");
        }
        let Some(body) = body else { continue };
        if !is_utf8 {
            session.reject(Some(body), "the charset must be utf-8");
            continue;
        }
        let flow = workers::expecting_job(|| session.receive(body));
        if flow.is_break() {
            break;
        }
    }
    Ok(())
}
