//! Carries messages between a host and tower-lsp's service.
//!
//! tower-lsp's own transport lets handlers overtake each other, has a fixed number of slots that
//! can deadlock, and ends the process at the first bad message or panic. This one does none of it.

mod message;
mod repair;

use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use futures::{FutureExt as _, Sink, SinkExt as _, StreamExt as _};
use lsp_types::{LogMessageParams, MessageType};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ExitedError, LspService};
use tower_service::Service as _;

use self::message::Message;
use super::outbox::{Connection, Outbox};
use super::service::{self, Server, as_text};
use super::{errors, uris};
use crate::host::Host;

/// How long `shutdown` and the end wait for answers that are under way.
const GRACE: Duration = Duration::from_secs(1);

/// One client's conversation with the server.
pub(crate) struct Session {
    host: &'static dyn Host,
    service: LspService<Server>,
    replies: Pin<Box<dyn Sink<Response, Error = ExitedError> + Send>>,
    outbox: Arc<Outbox>,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

impl Session {
    pub(crate) fn new(host: &'static dyn Host, connection: Arc<dyn Connection>) -> Self {
        let outbox = Arc::new(Outbox::new(connection));
        let (service, socket) = service::new(host, outbox.clone());
        let (mut requests, replies) = socket.split();
        let sender = outbox.clone();
        host.spawn(Box::pin(async move {
            while let Some(request) = requests.next().await {
                // tower-lsp writes no parameters as `null`, which JSON-RPC forbids.
                let (method, id, mut params) = request.into_parts();
                params.iter_mut().for_each(uris::unwrap_all);
                sender.send(&build(method.into_owned(), id, params.filter(|it| !it.is_null())));
            }
        }));
        Self { host, service, replies: Box::pin(replies), outbox, phase: Phase::Starting }
    }

    /// Takes the body of the next message. Breaks at `exit`.
    pub(crate) fn receive(&mut self, body: Vec<u8>) -> ControlFlow<()> {
        match message::parse(body) {
            Message::Invalid(id, error) => self.refuse(Some(id), error),
            Message::Reply(reply) => drop(self.replies.send(reply).now_or_never()),
            Message::Call { method, .. } if method == "exit" => return ControlFlow::Break(()),
            Message::Call { method, id, params } => self.admit(method, id, params),
        }
        ControlFlow::Continue(())
    }

    /// Answers input that holds no message, or one that can't be taken as it is.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn reject(&self, body: Option<Vec<u8>>, why: &'static str) {
        let (id, code) = match body.map(message::parse) {
            Some(Message::Call { id, .. }) => (id, ErrorCode::InvalidRequest),
            _ => (None, ErrorCode::ParseError),
        };
        self.refuse(Some(id.unwrap_or(Id::Null)), errors::new(code, why));
    }

    /// Lets answers that are under way finish, and gives the exit status that the protocol asks for.
    pub(crate) fn finish(&self) -> u8 {
        self.host.wait_for(self.outbox.settled(), GRACE);
        u8::from(self.phase != Phase::ShutDown)
    }

    fn admit(&mut self, method: String, id: Option<Id>, params: Option<Value>) {
        match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {}
            (Phase::Starting, _) => return self.refuse(id, errors::not_initialized()),
            (Phase::ShutDown, _) => {
                let error = errors::new(ErrorCode::InvalidRequest, "the server was shut down");
                return self.refuse(id, error);
            }
            (Phase::Running, "shutdown") if id.is_some() => {
                self.host.wait_for(self.outbox.settled(), GRACE);
                self.phase = Phase::ShutDown;
            }
            (Phase::Running, _) => {}
        }
        match repair::params(&method, params) {
            Ok(params) => self.call(method, id, params),
            Err(error) if id.is_some() => self.refuse(id, Error::invalid_params(error.to_string())),
            Err(error) => {
                let message = format!("`{method}` was ignored: {error}");
                let params = json!(LogMessageParams { typ: MessageType::ERROR, message });
                self.outbox.send(&Request::build("window/logMessage").params(params).finish());
            }
        }
    }

    /// Runs a handler up to its first wait, so that it sees exactly the messages before it.
    fn call(&mut self, method: String, id: Option<Id>, params: Option<Value>) {
        let text_handler = as_text::handler_of(&method);
        let request = build(text_handler.map_or(method, str::to_owned), id.clone(), params);
        let handler = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let (outbox, promise) = (self.outbox.clone(), self.outbox.promise());
        let mut answer = Box::pin(async move {
            let result = match handler.await {
                Ok(Ok(Some(response))) => response.into_parts().1,
                // tower-lsp is silent on unknown requests that start with `$/`.
                Ok(_) => Err(Error::method_not_found()),
                Err(panic) => Err(errors::panicked(&*panic)),
            };
            let is_ok = result.is_ok();
            match (id, result) {
                (None, _) => {}
                (Some(id), Ok(Value::String(json))) if text_handler.is_some() => {
                    outbox.send_result(&id, &json);
                }
                (Some(id), mut result) => {
                    result.iter_mut().for_each(uris::unwrap_all);
                    outbox.send(&Response::from_parts(id, result));
                }
            }
            drop(promise);
            is_ok
        });
        match answer.as_mut().now_or_never() {
            // `initialize` never waits, so whatever was sent behind it finds the server running.
            Some(true) if self.phase == Phase::Starting => self.phase = Phase::Running,
            Some(_) => {}
            None => self.host.spawn(Box::pin(answer.map(drop))),
        }
    }

    /// A notification has no id, and gets no answer.
    fn refuse(&self, id: Option<Id>, error: Error) {
        if let Some(id) = id {
            self.outbox.send(&Response::from_error(id, error));
        }
    }
}

fn build(method: String, id: Option<Id>, params: Option<Value>) -> Request {
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if let Some(params) = params {
        request = request.params(params);
    }
    request.finish()
}
