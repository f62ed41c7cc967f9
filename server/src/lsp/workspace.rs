//! The open documents, and the settings that each is analysed under.
//!
//! Requests to the client run as tasks of their own. tower-lsp panics if a reply finds its request
//! dropped, as it would be with a cancelled handler.

mod editor_settings;
mod projects;

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use lsp_types::{DidChangeTextDocumentParams, MessageType, Registration, TextDocumentItem, Url};
use parking_lot::Mutex;
use serde_json::Value;
use tower_lsp::Client;

use super::convert::diagnostics;
use super::document::OpenDocument;
use super::outbox::Outbox;
use super::support::ClientSupport;
use crate::config::{Project, Projects, Settings};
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
    documents: HashMap<Url, (Arc<OpenDocument>, Sources)>,
    /// From the initialization options: what a setting falls back to.
    initial: Settings,
    general: Reading,
    /// Counts the times that settings were sent or asked for, so that a late reply is dropped.
    round: u64,
    /// The projects' files that the client has sent, by their folders' URIs.
    sent_projects: HashMap<String, Arc<Project>>,
    /// The problems that the user has been shown, and that are still there.
    shown: BTreeSet<String>,
}

/// Settings from the editor, and what is wrong with them.
#[derive(Default)]
struct Reading {
    settings: Settings,
    problems: Vec<String>,
}

/// What one document's settings come from, beside the editor's general ones.
#[derive(Default)]
struct Sources {
    scoped: Option<Reading>,
    on_disk: Option<Arc<Project>>,
}

impl Workspace {
    pub(super) fn new(client: Client, host: &'static dyn Host, outbox: Arc<Outbox>) -> Self {
        Self { client, host, outbox, support: OnceLock::new(), state: Mutex::default() }
    }

    pub(super) fn support(&self) -> ClientSupport {
        self.support.get().copied().unwrap_or_default()
    }

    pub(super) fn initialize(&self, client: &Value, options: &Value) {
        self.support.get_or_init(|| ClientSupport::new(client, options));
        let mut state = self.state.lock();
        let (settings, problems) = state.initial.updated(&state.initial, options);
        state.initial = settings.clone();
        state.general = Reading { settings, problems };
    }

    /// The client is now ready for messages.
    pub(super) fn start(self: &Arc<Self>) {
        self.reconcile(&mut self.state.lock());
        if self.support().registers_configuration {
            let (client, method) = (self.client.clone(), "workspace/didChangeConfiguration");
            let registration =
                Registration { id: method.into(), method: method.into(), register_options: None };
            self.spawn(async move { client.register_capability(vec![registration]).await });
        }
        self.change_settings(&Value::Null);
        self.spawn(self.clone().watch_projects());
    }

    pub(super) fn stop(&self) {
        self.state.lock().documents.drain().for_each(|(_, (document, _))| document.close());
    }

    pub(super) fn document(&self, uri: &Url) -> Option<Arc<OpenDocument>> {
        self.state.lock().documents.get(uri).map(|(document, _)| document.clone())
    }

    pub(super) fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let uri = item.uri.clone();
        let on_disk = projects::on_disk(&mut Projects::new(self.host), &uri);
        let (mut state, sources) = (self.state.lock(), Sources { scoped: None, on_disk });
        if let Some((replaced, _)) = state.documents.remove(&uri) {
            replaced.close();
        }
        let (settings, outbox) = (Arc::new(state.settings(&uri, &sources)), self.outbox.clone());
        let document = OpenDocument::open(item, settings, self.support(), self.host, outbox);
        state.documents.insert(uri.clone(), (document, sources));
        self.pull_scoped_settings(&state, vec![uri]);
        self.show_problems(&mut state);
    }

    pub(super) fn change(&self, params: &DidChangeTextDocumentParams) {
        if let Some(document) = self.document(&params.text_document.uri) {
            document.edit(params.text_document.version, &params.content_changes);
        }
    }

    pub(super) fn close(&self, uri: &Url) {
        let Some((document, _)) = self.state.lock().documents.remove(uri) else { return };
        document.close();
        if !self.support().pulls_diagnostics {
            self.outbox.send_body(diagnostics::publish_none(uri));
        }
    }

    /// Gives each document the settings that its sources now add up to.
    fn reconcile(&self, state: &mut State) {
        self.show_problems(state);
        let mut has_changed = false;
        for (uri, (document, sources)) in &state.documents {
            has_changed |= document.configure(state.settings(uri, sources));
        }
        if has_changed && self.support().refreshes_hints {
            let client = self.client.clone();
            self.spawn(async move { client.inlay_hint_refresh().await });
        }
        if has_changed && self.support().pulls_diagnostics {
            let client = self.client.clone();
            self.spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    /// Clients repeat settings, and documents share a project. One message is enough.
    fn show_problems(&self, state: &mut State) {
        let mut problems =
            Vec::from_iter(state.general.problems.iter().map(|it| (MessageType::WARNING, it)));
        for (uri, (_, sources)) in &state.documents {
            let scoped = sources.scoped.iter().flat_map(|reading| &reading.problems);
            problems.extend(scoped.map(|it| (MessageType::WARNING, it)));
            let project = state.project(uri, sources).into_iter().flat_map(|it| &it.problems);
            problems.extend(project.take(1).map(|it| (MessageType::ERROR, it)));
        }
        let mut shown = BTreeSet::new();
        for (kind, problem) in problems {
            if shown.insert(problem.clone()) && !state.shown.contains(problem) {
                let (client, problem) = (self.client.clone(), problem.clone());
                self.spawn(async move { client.show_message(kind, problem).await });
            }
        }
        state.shown = shown;
    }

    fn spawn(&self, task: impl Future + Send + 'static) {
        self.host.spawn(Box::pin(async move { drop(task.await) }));
    }
}

impl State {
    fn settings(&self, uri: &Url, sources: &Sources) -> Settings {
        let mut settings = sources.scoped.as_ref().unwrap_or(&self.general).settings.clone();
        if let Some(project) = self.project(uri, sources) {
            settings.choices = project.choices.or(&settings.choices);
        }
        settings
    }

    fn project<'a>(&'a self, uri: &Url, sources: &'a Sources) -> Option<&'a Project> {
        sources.on_disk.as_deref().or_else(|| projects::sent(&self.sent_projects, uri))
    }
}
