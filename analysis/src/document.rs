//! The entry point: a document that changes, and snapshots of it that answer questions.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use salsa::{Database as _, Setter as _};

use crate::db::{self, Database, Source};
use crate::{
    Analysis, Code, Comparison, Completion, Console, Diagnostic, Error, Fix, Fold, Highlight,
    Hover, InlayHint, InlayKind, Optimized, Options, Outcome, Pass, Picture, Reference, Span,
    Table, TableRequest, TextEdit, Variable, dag, diagnostics, equivalence, ide, interpreter,
    passes, report,
};

/// One text and all that was computed from it. Each document has a salsa database of its own, so
/// an edit never disturbs another document, and dropping it frees everything.
pub struct Document {
    db: Database,
    source: Source,
}

impl Document {
    pub fn new(text: String, options: Options) -> Self {
        Self::in_database(Database::default(), text, options)
    }

    pub(crate) fn in_database(db: Database, text: String, options: Options) -> Self {
        let source = Source::new(&db, Arc::new(text), options);
        Self { db, source }
    }

    /// If the text differs, cancels every snapshot and blocks until all are dropped.
    pub fn set_text(&mut self, text: String) {
        if **self.source.text(&self.db) != text {
            self.source.set_text(&mut self.db).to(Arc::new(text));
        }
    }

    /// Cancels and blocks as [`Document::set_text`] does.
    pub fn set_options(&mut self, options: Options) {
        if *self.source.options(&self.db) != options {
            self.source.set_options(&mut self.db).to(options);
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { db: self.db.clone(), source: self.source }
    }
}

/// The work on a snapshot was stopped, by an edit or by a [`Canceller`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cancelled;

/// Stops the work on one snapshot, from any thread.
pub struct Canceller(salsa::CancellationToken);

impl Canceller {
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

/// A document at one moment. Its methods unwind when it is cancelled, so where another thread can
/// edit the document, call them inside [`Snapshot::catch_cancelled`]. They recurse as deep as the
/// program nests, for which a stack of 16 MiB is enough. Offsets past the end are clamped.
pub struct Snapshot {
    pub(crate) db: Database,
    pub(crate) source: Source,
}

impl Snapshot {
    pub fn catch_cancelled<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Cancelled> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| work(self))).map_err(|_| Cancelled)
    }

    pub fn canceller(&self) -> Canceller {
        Canceller(self.db.cancellation_token())
    }

    pub fn text(&self) -> &str {
        self.source.text(&self.db)
    }

    /// The offset of each line. LF, CRLF and CR end a line.
    pub fn line_starts(&self) -> &[u32] {
        &self.tree().line_starts
    }

    /// In textual order, without those that a comment silences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        db::diagnostics(&self.db, self.source)
    }

    /// The fixes of one of this snapshot's diagnostics, the preferred one first.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        diagnostics::fixes(self, diagnostic)
    }

    /// The text after the bulk fixes, but for the disabled ones, were repeated until none is left.
    pub fn fix_all(&self, disabled: &[Code]) -> Result<String, Error> {
        passes::fix_all(self, disabled)
    }

    /// Runs the passes in order, or without any the default pipeline.
    pub fn optimize(&self, passes: &[Pass]) -> Result<Optimized, Error> {
        passes::optimize(self, passes, false)
    }

    /// [`Snapshot::optimize`], with [`Optimized::steps`].
    pub fn explain(&self, passes: &[Pass]) -> Result<Optimized, Error> {
        passes::optimize(self, passes, true)
    }

    /// The passes that the diagnostics and the program's form suggest, found without running any.
    /// `None` if the program can't be rewritten in bulk: it has an error or an ambiguous body.
    pub fn promising_passes(&self) -> Option<Vec<Pass>> {
        passes::promising(self)
    }

    /// Adds an `out` line to a program that has none.
    pub fn declare_outputs(&self) -> Option<Fix> {
        ide::declare_outputs(self)
    }

    pub fn format(&self) -> Result<String, Error> {
        self.require_sound()?;
        let refusal = "formatting would change how this program is read, or take it past 32 MiB";
        while_ls_syntax::format(self.tree()).ok_or_else(|| Error::new(refusal))
    }

    pub fn table(&self, analysis: Analysis, request: TableRequest) -> Result<Table, Error> {
        report::table(self, analysis, request)
    }

    pub fn flow_graph(&self, analysis: Option<Analysis>) -> Result<Picture, Error> {
        report::flow_graph(self, analysis)
    }

    pub fn dag(&self) -> Result<Picture, Error> {
        dag::picture(self)
    }

    /// The names declared with `in`.
    pub fn inputs(&self) -> Result<Vec<String>, Error> {
        self.require_sound()?;
        let program = self.program();
        Ok(program.inputs.iter().flatten().map(|&input| program.name(input).to_owned()).collect())
    }

    pub fn has_reads(&self) -> bool {
        self.program().has_reads()
    }

    /// `Err` means that the run could not start: the program has an error (then `code` is set), or
    /// a starting value is missing, malformed or not of a variable of the program.
    pub fn run(
        &self,
        values: &[(String, String)],
        console: &mut dyn Console,
        max_steps: u64,
    ) -> Result<Outcome, Error> {
        interpreter::run(self, values, console, max_steps)
    }

    /// Compares under this snapshot's interpretation. The span of an error is in whichever program
    /// fails [`Snapshot::inputs`].
    pub fn compare(&self, other: &Snapshot) -> Result<Comparison, Error> {
        equivalence::compare(self, other)
    }

    pub fn hover(&self, offset: u32) -> Option<Hover> {
        ide::hover(self, offset)
    }

    /// Labels follow their block; the sets on exit from a block follow its line. In textual order.
    pub fn inlay_hints(&self, span: Span, kinds: &[InlayKind]) -> Vec<InlayHint> {
        ide::inlay_hints(self, span, kinds)
    }

    /// The assignments that reach the variable at an offset, and its declaration if that does.
    pub fn definitions(&self, offset: u32) -> Vec<Span> {
        ide::definitions(self, offset)
    }

    /// Every appearance of the variable or function at an offset, in textual order.
    pub fn references(&self, offset: u32) -> Vec<Reference> {
        ide::references(self, offset)
    }

    pub fn rename(&self, offset: u32, name: &str) -> Result<Vec<TextEdit>, Error> {
        ide::rename(self, offset, name)
    }

    pub fn variables(&self) -> Vec<Variable> {
        ide::variables(self)
    }

    pub fn completions(&self, offset: u32) -> Vec<Completion> {
        ide::completions(self, offset)
    }

    /// The tokens and comments that touch a span, in textual order.
    pub fn highlights(&self, span: Span) -> Vec<Highlight> {
        ide::highlights(self.tree(), span)
    }

    pub fn folds(&self) -> Vec<Fold> {
        ide::folds(self.tree())
    }

    /// Ever larger spans around an offset, each inside the next. Never empty.
    pub fn selections(&self, offset: u32) -> Vec<Span> {
        ide::selections(self.tree(), offset)
    }
}
