//! Messages on their way to the client, in the order in which they were sent.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lsp_types::{MessageType, ShowMessageParams};
use serde::Serialize;
use serde_json::json;
use tokio::sync::watch;
use tower_lsp::jsonrpc::Id;

use super::cancellation::CancelScope;
use crate::host::Task;

/// The host's end of the line to the client.
pub(crate) trait Connection: Send + Sync {
    /// Never blocks.
    fn send(&self, message: Outgoing);

    /// [`Connection::send`] for a job, which may do the writing itself to save waking a thread.
    fn send_and_flush(&self, message: Outgoing) {
        self.send(message);
    }

    /// The server should not outlive this process.
    fn watch_client(&self, _process_id: u32) {}
}

/// Drop it once it is written.
pub(crate) struct Outgoing {
    body: Vec<u8>,
    only_during: Option<Arc<CancelScope>>,
    _promise: Promise,
}

impl Outgoing {
    /// Ask just before writing. `None` if the message has been overtaken.
    pub(crate) fn body(&self) -> Option<&[u8]> {
        self.only_during.as_ref().is_none_or(|scope| !scope.is_over()).then_some(&self.body)
    }
}

/// While it lives, something is still to be written.
pub(super) struct Promise {
    _receiver: watch::Receiver<()>,
}

pub(super) struct Outbox {
    pub(super) connection: Arc<dyn Connection>,
    /// Has one receiver for each [`Promise`].
    promises: watch::Sender<()>,
    has_told: AtomicBool,
}

impl Outbox {
    pub(super) fn new(connection: Arc<dyn Connection>) -> Self {
        Self { connection, promises: watch::Sender::new(()), has_told: AtomicBool::new(false) }
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        if let Ok(body) = serde_json::to_vec(message) {
            self.send_body(body);
        }
    }

    /// Shows the user the first notice that comes, and asks for none after it.
    pub(super) fn tell_once(&self, notice: impl FnOnce() -> Option<String>) {
        if !self.has_told.load(Ordering::Relaxed)
            && let Some(message) = notice()
            && !self.has_told.swap(true, Ordering::Relaxed)
        {
            let params = ShowMessageParams { typ: MessageType::INFO, message };
            self.send(
                &json!({ "jsonrpc": "2.0", "method": "window/showMessage", "params": params }),
            );
        }
    }

    /// Answers a request with a result that is JSON already.
    pub(super) fn send_result(&self, id: &Id, result: &str) {
        let id = json!(id);
        self.send_body(format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#).into_bytes());
    }

    pub(super) fn send_body(&self, body: Vec<u8>) {
        self.connection.send(Outgoing { body, only_during: None, _promise: self.promise() });
    }

    /// May block. The message is dropped if the scope is over when its turn comes, so it never
    /// follows one that was sent after that end.
    pub(super) fn send_during(&self, scope: Arc<CancelScope>, body: Vec<u8>) {
        let message = Outgoing { body, only_during: Some(scope), _promise: self.promise() };
        self.connection.send_and_flush(message);
    }

    pub(super) fn promise(&self) -> Promise {
        Promise { _receiver: self.promises.subscribe() }
    }

    /// Done when all that was promised is written.
    pub(super) fn settled(&self) -> Task {
        let promises = self.promises.clone();
        Box::pin(async move { promises.closed().await })
    }
}
