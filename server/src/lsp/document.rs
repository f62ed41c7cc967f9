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
use super::outbox::Outbox;
use super::positions::{self, Coordinates, Positions};
use super::support::ClientSupport;
use super::view::View;
use super::{errors, uris};
use crate::config::Settings;
use crate::host::Host;

/// Work on a text that is still the newest is also stopped by new settings, and by a panic on a
/// thread whose result it was waiting for.
const ATTEMPTS: usize = 3;

pub(super) struct OpenDocument {
    uri: Url,
    is_slc: bool,
    /// The client takes no CR for a line end.
    counts_lf: bool,
    support: ClientSupport,
    host: &'static dyn Host,
    outbox: Arc<Outbox>,
    state: Mutex<State>,
    /// With the stamp of its text. Only jobs lock it, because a write waits for all snapshots.
    analysis: Mutex<(u64, Document)>,
    /// Ends with the close.
    open: CancelScope,
    /// An overtaken request has an analysis of its own, so only one runs at a time.
    late_turn: tokio::sync::Mutex<()>,
}

/// What becomes of a request that an edit overtakes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfEdited {
    /// It is answered from the text that it was asked about.
    Finish,
    /// It fails: its answer would be useless, or would damage the new text.
    Abandon,
}

type Work<'a, T> = &'a dyn Fn(&View<'_>) -> Result<T>;

struct State {
    newest: Revision,
    /// A job is publishing, and will go on until it has caught up.
    is_publishing: bool,
}

/// The text and the settings between two changes. Cheap to clone.
#[derive(Clone)]
struct Revision {
    rope: Rope,
    coordinates: Coordinates,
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
        let is_slc = item.language_id == "slc" || uris::has_extension(&item.uri, "slc");
        // Only with `fileformat=mac` does Neovim end lines with CR, and then all of them.
        let is_mac = item.text.ends_with('\r') && !item.text.contains('\n');
        let counts_lf = support.is_neovim && !is_mac;
        let only_lf_ends_lines = counts_lf && item.text.contains('\r');
        let coordinates = Coordinates { encoding: support.encoding, only_lf_ends_lines };
        let (rope, stamp) = (Rope::from_str(&item.text), fresh_stamp());
        let newest = Revision {
            rope,
            coordinates,
            version: item.version,
            stamp,
            settings,
            scope: Arc::default(),
        };
        let analysis = Document::new(item.text, newest.settings.choices.options(is_slc));
        let document = Arc::new(Self {
            uri: item.uri,
            is_slc,
            counts_lf,
            support,
            host,
            outbox,
            state: Mutex::new(State { newest, is_publishing: false }),
            analysis: Mutex::new((stamp, analysis)),
            open: CancelScope::default(),
            late_turn: tokio::sync::Mutex::default(),
        });
        document.revise(|_| {});
        document
    }

    pub(super) fn edit(self: &Arc<Self>, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        self.revise(|revision| {
            (revision.version, revision.stamp) = (version, fresh_stamp());
            for change in changes {
                positions::apply(&mut revision.rope, revision.coordinates, change);
                revision.coordinates.only_lf_ends_lines |=
                    self.counts_lf && change.text.contains('\r');
            }
        });
    }

    /// Gives whether that changed anything.
    pub(super) fn configure(self: &Arc<Self>, settings: Settings) -> bool {
        let differs = *self.newest().settings != settings;
        if differs {
            self.revise(|revision| revision.settings = Arc::new(settings));
        }
        differs
    }

    /// Cancels all work. Nothing that is sent from now on is followed by a publish.
    pub(super) fn close(&self) {
        self.open.end(self.host);
        self.state.lock().newest.scope.end(self.host);
    }

    /// Answers from the text as it is when this is first polled. A drop cancels the work.
    pub(super) async fn ask<T: Send + 'static>(
        self: Arc<Self>,
        if_edited: IfEdited,
        work: impl Fn(&View<'_>) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        let (request, revision, work) = (EndOnDrop::new(self.host), self.newest(), Arc::new(work));
        let (asker, stamp, first) = (request.scope.clone(), revision.stamp, work.clone());
        let mut answer = self.in_job(move |document| document.answer(stamp, &asker, &*first)).await;
        if answer.is_none() && if_edited == IfEdited::Finish {
            let (_turn, asker) = (self.late_turn.lock().await, request.scope.clone());
            answer =
                self.in_job(move |document| document.answer_late(&revision, &asker, &*work)).await;
        }
        answer.unwrap_or_else(|| Err(errors::modified()))
    }

    async fn in_job<T: Send + 'static>(
        self: &Arc<Self>,
        job: impl FnOnce(&Self) -> Option<T> + Send + 'static,
    ) -> Option<T> {
        let (document, (sender, result)) = (self.clone(), oneshot::channel());
        self.host.run(Box::new(move || drop(sender.send(job(&document)))));
        result.await.ok().flatten()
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
            let answer = self.answer(stamp, &scope, &|view| Ok(diagnostics::publish(view)));
            match answer.unwrap_or_else(|| Err(errors::modified())) {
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

    /// `None` if it was cancelled.
    fn answer<T>(&self, stamp: u64, asker: &CancelScope, work: Work<'_, T>) -> Option<Result<T>> {
        for _ in 0..ATTEMPTS {
            let revision = self.newest();
            if revision.stamp != stamp || asker.is_over() {
                break;
            }
            let scopes = [&*revision.scope, asker];
            if let Some(result) = self.attempt(&revision, scopes, || self.snapshot(&revision), work)
            {
                return Some(result);
            }
        }
        None
    }

    fn answer_late<T>(
        &self,
        revision: &Revision,
        asker: &CancelScope,
        work: Work<'_, T>,
    ) -> Option<Result<T>> {
        let options = revision.settings.choices.options(self.is_slc);
        let snapshot = || Some(Document::new(String::from(&revision.rope), options).snapshot());
        self.attempt(revision, [&self.open, asker], snapshot, work)
    }

    /// `None` if one of the scopes ended.
    fn attempt<T>(
        &self,
        revision: &Revision,
        scopes: [&CancelScope; 2],
        snapshot: impl FnOnce() -> Option<Snapshot>,
        work: Work<'_, T>,
    ) -> Option<Result<T>> {
        let attempt = || {
            let snapshot = snapshot()?;
            let job = Arc::new(snapshot.canceller());
            if !scopes.iter().all(|scope| scope.admit(&job)) {
                return None;
            }
            let answer = |snapshot: &Snapshot| {
                let answer = work(&self.view(snapshot, revision));
                self.outbox.tell_once(|| snapshot.diagnostics_left_out());
                answer
            };
            snapshot.catch_cancelled(answer).ok()
        };
        catch_unwind(AssertUnwindSafe(attempt))
            .unwrap_or_else(|panic| Some(Err(errors::panicked(&*panic))))
    }

    fn view<'a>(&'a self, snapshot: &'a Snapshot, revision: &'a Revision) -> View<'a> {
        View {
            snapshot,
            positions: Positions::new(snapshot, &revision.rope, revision.coordinates),
            uri: &self.uri,
            version: revision.version,
            stamp: revision.stamp,
            settings: &revision.settings,
            support: self.support,
        }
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
        document.set_options(revision.settings.choices.options(self.is_slc));
        Some(document.snapshot())
    }
}

fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
