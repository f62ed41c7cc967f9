//! The settings that the editor sends, or is asked for.

use std::sync::Arc;

use lsp_types::{ConfigurationItem, Url};
use serde_json::Value;

use super::{Reading, State, Workspace};
use crate::config::settings::{self, SECTION};

impl Workspace {
    /// A client that sends none of our settings is asked for them, if it can be.
    pub(crate) fn change_settings(self: &Arc<Self>, json: &Value) {
        let mut state = self.state.lock();
        state.round += 1;
        let documents = Vec::from_iter(state.documents.keys().cloned());
        if self.support().answers_configuration && !settings::are_in(json) {
            let documents = documents.into_iter().filter(|_| self.support().has_folders);
            self.pull(&state, [None].into_iter().chain(documents.map(Some)).collect());
        } else if json.is_object() {
            state.read_settings(None, json);
            self.reconcile(&mut state);
            self.pull_scoped_settings(&state, documents);
        }
    }

    /// Only a client with folders can have settings for each.
    pub(super) fn pull_scoped_settings(self: &Arc<Self>, state: &State, documents: Vec<Url>) {
        let support = self.support();
        if support.answers_configuration && support.has_folders && !documents.is_empty() {
            self.pull(state, documents.into_iter().map(Some).collect());
        }
    }

    /// The scope `None` stands for the general settings.
    fn pull(self: &Arc<Self>, state: &State, scopes: Vec<Option<Url>>) {
        let (workspace, round) = (self.clone(), state.round);
        let item = |scope_uri| ConfigurationItem { scope_uri, section: Some(SECTION.to_owned()) };
        let items = scopes.iter().cloned().map(item).collect();
        self.spawn(async move {
            let Ok(sections) = workspace.client.configuration(items).await else { return };
            let mut state = workspace.state.lock();
            if state.round == round {
                for (scope, json) in scopes.iter().zip(&sections) {
                    state.read_settings(scope.as_ref(), json);
                }
                workspace.reconcile(&mut state);
            }
        });
    }
}

impl State {
    fn read_settings(&mut self, scope: Option<&Url>, json: &Value) {
        let read = |present: &Reading| {
            let (settings, problems) = present.settings.updated(&self.initial, json);
            Reading { settings, problems }
        };
        let Some(uri) = scope else {
            self.general = read(&self.general);
            return;
        };
        if let Some((_, sources)) = self.documents.get_mut(uri) {
            let present = sources.scoped.as_ref().unwrap_or(&self.general);
            sources.scoped = settings::are_in(json).then(|| read(present));
        }
    }
}
