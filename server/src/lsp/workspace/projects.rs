//! The `while-ls.toml` of each open document.
//!
//! The server looks for changes itself. Many clients can't watch files, and the others watch only
//! inside their folders, while this file may lie above.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use lsp_types::Url;
use percent_encoding::percent_decode_str;
use tokio::sync::oneshot;

use super::Workspace;
use crate::config::{FILE_NAME, Project, Projects};
use crate::lsp::uris;

const INTERVAL: Duration = Duration::from_secs(1);

impl Workspace {
    pub(super) async fn watch_projects(self: Arc<Self>) {
        loop {
            self.host.sleep(INTERVAL).await;
            if !self.state.lock().documents.keys().any(|uri| uris::file_path(uri).is_some()) {
                continue;
            }
            // A slow disk must hold up no answer.
            let (workspace, (sender, done)) = (self.clone(), oneshot::channel::<()>());
            self.host.run(Box::new(move || {
                workspace.reload_projects();
                drop(sender);
            }));
            let _ = done.await;
        }
    }

    pub(crate) fn reload_projects(&self) {
        let documents = Vec::from_iter(self.state.lock().documents.keys().cloned());
        let mut projects = Projects::new(self.host);
        let found = Vec::from_iter(documents.iter().map(|uri| on_disk(&mut projects, uri)));
        let mut state = self.state.lock();
        for (uri, project) in documents.iter().zip(found) {
            if let Some((_, sources)) = state.documents.get_mut(uri) {
                sources.on_disk = project;
            }
        }
        self.reconcile(&mut state);
    }

    /// For a client whose files are on no disk. Without a text, the file is gone.
    pub(crate) fn set_project_file(&self, uri: &Url, text: Option<&str>) {
        let name = decoded(uri);
        let Some(folder) = name.strip_suffix(FILE_NAME) else { return };
        let mut state = self.state.lock();
        match text.map(|text| Project::parse(PathBuf::new(), &name, text)) {
            Some(project) => state.sent_projects.insert(folder.to_owned(), Arc::new(project)),
            None => state.sent_projects.remove(folder),
        };
        self.reconcile(&mut state);
    }
}

pub(super) fn on_disk(projects: &mut Projects, uri: &Url) -> Option<Arc<Project>> {
    projects.of_file(&uris::file_path(uri)?)
}

pub(super) fn sent<'a>(sent: &'a HashMap<String, Arc<Project>>, uri: &Url) -> Option<&'a Project> {
    let name = decoded(uri);
    name.rmatch_indices('/').find_map(|(slash, _)| sent.get(&name[..=slash])).map(Arc::as_ref)
}

fn decoded(uri: &Url) -> String {
    percent_decode_str(&uris::text(uri)).decode_utf8_lossy().into_owned()
}
