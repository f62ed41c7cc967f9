//! The open documents, and the settings that they share.
//!
//! Requests to the client run as tasks of their own. tower-lsp panics if a reply finds its request
//! dropped, as it would be with a cancelled handler.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use lsp_types::{
    ConfigurationItem, DidChangeTextDocumentParams, MessageType, Registration, TextDocumentItem,
    Url,
};
use parking_lot::Mutex;
use serde_json::Value;
use tower_lsp::Client;

use super::convert::diagnostics;
use super::document::OpenDocument;
use super::outbox::Outbox;
use super::support::ClientSupport;
use crate::config::settings::{self, SECTION, Settings};
use crate::host::Host;

pub(super) struct Workspace {
    pub(super) client: Client,
    pub(super) host: &'static dyn Host,
    pub(super) outbox: Arc<Outbox>,
    support: OnceLock<ClientSupport>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    documents: HashMap<Url, Arc<OpenDocument>>,
    settings: Arc<Settings>,
    /// From the initialization options: what a setting falls back to.
    initial: Settings,
    /// What is wrong with the settings. Clients repeat settings, and one message is enough.
    problems: Vec<String>,
    /// Counts the times that settings were sent or asked for, so that a late reply is dropped.
    round: u64,
}

impl Workspace {
    pub(super) fn new(client: Client, host: &'static dyn Host, outbox: Arc<Outbox>) -> Self {
        Self { client, host, outbox, support: OnceLock::new(), state: Mutex::default() }
    }

    pub(super) fn support(&self) -> ClientSupport {
        self.support.get().copied().unwrap_or_default()
    }

    pub(super) fn initialize(&self, capabilities: &Value, options: &Value) {
        self.support.get_or_init(|| ClientSupport::new(capabilities, options));
        let mut state = self.state.lock();
        (state.initial, state.problems) = state.initial.updated(&state.initial, options);
        state.settings = Arc::new(state.initial.clone());
    }

    /// The client is now ready for messages.
    pub(super) fn start(self: &Arc<Self>) {
        self.state.lock().problems.iter().for_each(|problem| self.warn(problem));
        if self.support().registers_configuration {
            let (client, method) = (self.client.clone(), "workspace/didChangeConfiguration");
            let registration =
                Registration { id: method.into(), method: method.into(), register_options: None };
            self.spawn(async move { client.register_capability(vec![registration]).await });
        }
        self.change_settings(&Value::Null);
    }

    pub(super) fn stop(&self) {
        self.state.lock().documents.drain().for_each(|(_, document)| document.close());
    }

    pub(super) fn document(&self, uri: &Url) -> Option<Arc<OpenDocument>> {
        self.state.lock().documents.get(uri).cloned()
    }

    pub(super) fn open(&self, item: TextDocumentItem) {
        let (mut state, uri) = (self.state.lock(), item.uri.clone());
        if let Some(replaced) = state.documents.remove(&uri) {
            replaced.close();
        }
        let (settings, outbox) = (state.settings.clone(), self.outbox.clone());
        state
            .documents
            .insert(uri, OpenDocument::open(item, settings, self.support(), self.host, outbox));
    }

    pub(super) fn change(&self, params: &DidChangeTextDocumentParams) {
        if let Some(document) = self.document(&params.text_document.uri) {
            document.edit(params.text_document.version, &params.content_changes);
        }
    }

    pub(super) fn close(&self, uri: &Url) {
        let Some(document) = self.state.lock().documents.remove(uri) else { return };
        document.close();
        if !self.support().pulls_diagnostics {
            self.outbox.send_body(diagnostics::publish_none(uri));
        }
    }

    /// A client that sends none of our settings is asked for them, if it can be.
    pub(super) fn change_settings(self: &Arc<Self>, json: &Value) {
        let mut state = self.state.lock();
        state.round += 1;
        if self.support().answers_configuration && !settings::are_in(json) {
            self.spawn(self.clone().pull_settings(state.round));
        } else if json.is_object() {
            self.apply_settings(&mut state, json);
        }
    }

    async fn pull_settings(self: Arc<Self>, round: u64) {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        let Ok(sections) = self.client.configuration(vec![item]).await else { return };
        let mut state = self.state.lock();
        if let Some(json) = sections.first().filter(|_| state.round == round) {
            self.apply_settings(&mut state, json);
        }
    }

    fn apply_settings(&self, state: &mut State, json: &Value) {
        let (settings, problems) = state.settings.updated(&state.initial, json);
        for problem in problems.iter().filter(|problem| !state.problems.contains(problem)) {
            self.warn(problem);
        }
        state.problems = problems;
        if settings == *state.settings {
            return;
        }
        state.settings = Arc::new(settings);
        state.documents.values().for_each(|document| document.configure(state.settings.clone()));
        if self.support().refreshes_hints {
            let client = self.client.clone();
            self.spawn(async move { client.inlay_hint_refresh().await });
        }
        if self.support().refreshes_diagnostics {
            let client = self.client.clone();
            self.spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    fn spawn(&self, task: impl Future + Send + 'static) {
        self.host.spawn(Box::pin(async move { drop(task.await) }));
    }

    fn warn(&self, message: &str) {
        let (client, message) = (self.client.clone(), message.to_owned());
        self.spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }
}
