//! An open document: its newest text, and the analysis that follows that text in the host's jobs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};
use parking_lot::Mutex;
use ropey::Rope;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;
use while_ls_analysis::{Document, Snapshot};

use super::cancellation::{CancelScope, EndOnDrop};
use super::convert::diagnostics;
use super::errors;
use super::outbox::Outbox;
use super::positions::{self, Positions};
use super::support::ClientSupport;
use super::view::View;
use crate::config::Settings;
use crate::host::Host;

/// Work on a text that is still the newest is also stopped by new settings, and by a panic on a
/// thread whose result it was waiting for.
const ATTEMPTS: usize = 3;

pub(super) struct OpenDocument {
    uri: Url,
    is_slc: bool,
    support: ClientSupport,
    host: &'static dyn Host,
    outbox: Arc<Outbox>,
    state: Mutex<State>,
    /// With the stamp of its text. Only jobs lock it, because a write waits for all snapshots.
    analysis: Mutex<(u64, Document)>,
}

struct State {
    newest: Revision,
    /// A job is publishing, and will go on until it has caught up.
    is_publishing: bool,
}

/// The text and the settings between two changes. Cheap to clone.
#[derive(Clone)]
struct Revision {
    rope: Rope,
    version: i32,
    stamp: u64,
    settings: Arc<Settings>,
    scope: Arc<CancelScope>,
}

impl OpenDocument {
    pub(super) fn open(
        item: TextDocumentItem,
        settings: Arc<Settings>,
        support: ClientSupport,
        host: &'static dyn Host,
        outbox: Arc<Outbox>,
    ) -> Arc<Self> {
        let extension = item.uri.path().rsplit_once('.').map_or("", |(_, extension)| extension);
        let is_slc = item.language_id == "slc" || extension.eq_ignore_ascii_case("slc");
        let (rope, stamp) = (Rope::from_str(&item.text), fresh_stamp());
        let newest =
            Revision { rope, version: item.version, stamp, settings, scope: Arc::default() };
        let analysis = Document::new(item.text, newest.settings.options(is_slc));
        let document = Arc::new(Self {
            uri: item.uri,
            is_slc,
            support,
            host,
            outbox,
            state: Mutex::new(State { newest, is_publishing: false }),
            analysis: Mutex::new((stamp, analysis)),
        });
        document.revise(|_| {});
        document
    }

    pub(super) fn edit(self: &Arc<Self>, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        self.revise(|revision| {
            (revision.version, revision.stamp) = (version, fresh_stamp());
            for change in changes {
                positions::apply(&mut revision.rope, self.support.encoding, change);
            }
        });
    }

    pub(super) fn configure(self: &Arc<Self>, settings: Arc<Settings>) {
        self.revise(|revision| revision.settings = settings);
    }

    /// Cancels all work. Nothing that is sent from now on is followed by a publish.
    pub(super) fn close(&self) {
        self.state.lock().newest.scope.end(self.host);
    }

    /// Answers from the text as it is when this is first polled. An edit or a drop cancels the work.
    pub(super) async fn ask<T: Send + 'static>(
        self: Arc<Self>,
        work: impl Fn(&View<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (request, stamp) = (EndOnDrop::new(self.host), self.newest().stamp);
        let scope = request.scope.clone();
        let (sender, answer) = oneshot::channel();
        self.host.run(Box::new(move || drop(sender.send(self.answer(stamp, &scope, work)))));
        answer.await.unwrap_or_else(|_| Err(errors::modified()))
    }

    fn newest(&self) -> Revision {
        self.state.lock().newest.clone()
    }

    fn revise(self: &Arc<Self>, change: impl FnOnce(&mut Revision)) {
        let mut state = self.state.lock();
        std::mem::take(&mut state.newest.scope).end(self.host);
        change(&mut state.newest);
        if self.support.pulls_diagnostics || std::mem::replace(&mut state.is_publishing, true) {
            return;
        }
        drop(state);
        let (document, promise) = (self.clone(), self.outbox.promise());
        self.host.run(Box::new(move || {
            document.publish_until_current();
            drop(promise);
        }));
    }

    fn publish_until_current(&self) {
        loop {
            let Revision { version, stamp, scope, .. } = self.newest();
            match self.answer(stamp, &scope, |view| Ok(diagnostics::publish(view))) {
                Ok(body) => self.outbox.send_during(scope.clone(), body),
                Err(_) if scope.is_over() => {}
                Err(error) => {
                    let body = diagnostics::publish_failure(&self.uri, version, &error.message);
                    self.outbox.send_during(scope.clone(), body);
                }
            }
            let mut state = self.state.lock();
            if Arc::ptr_eq(&state.newest.scope, &scope) {
                state.is_publishing = false;
                return;
            }
        }
    }

    fn answer<T>(
        &self,
        stamp: u64,
        asker: &CancelScope,
        work: impl Fn(&View<'_>) -> Result<T>,
    ) -> Result<T> {
        for _ in 0..ATTEMPTS {
            let revision = self.newest();
            if revision.stamp != stamp || asker.is_over() {
                break;
            }
            match catch_unwind(AssertUnwindSafe(|| self.attempt(&revision, asker, &work))) {
                Ok(Some(result)) => return result,
                Ok(None) => {}
                Err(panic) => return Err(errors::panicked(&*panic)),
            }
        }
        Err(errors::modified())
    }

    /// `None` if it was cancelled.
    fn attempt<T>(
        &self,
        revision: &Revision,
        asker: &CancelScope,
        work: impl Fn(&View<'_>) -> T,
    ) -> Option<T> {
        let snapshot = self.snapshot(revision)?;
        let job = Arc::new(snapshot.canceller());
        if !(revision.scope.admit(&job) && asker.admit(&job)) {
            return None;
        }
        let answer = snapshot.catch_cancelled(|snapshot| {
            work(&View {
                snapshot,
                positions: Positions::new(snapshot, &revision.rope, self.support.encoding),
                uri: &self.uri,
                version: revision.version,
                stamp: revision.stamp,
                settings: &revision.settings,
                support: self.support,
            })
        });
        answer.ok()
    }

    /// Brings the analysis up to a revision, but never back to one that was overtaken.
    fn snapshot(&self, revision: &Revision) -> Option<Snapshot> {
        let (stamp, document) = &mut *self.analysis.lock();
        if revision.scope.is_over() {
            return None;
        }
        if *stamp != revision.stamp {
            document.set_text(String::from(&revision.rope));
            *stamp = revision.stamp;
        }
        document.set_options(revision.settings.options(self.is_slc));
        Some(document.snapshot())
    }
}

fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
