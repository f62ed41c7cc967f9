//! The entry point: a document that changes, and snapshots of it that answer questions.

use std::panic::AssertUnwindSafe;

use salsa::Database as _;

use crate::answers::{
    Analysis, CallSite, Code, Comparison, Completion, Console, Diagnostic, Error, Filling, Fix,
    Fold, Highlight, Hover, InlayHint, InlayKind, Mark, Optimized, Options, Outcome, Pass, Picture,
    Procedure, Reference, Side, Signature, Span, Table, TableRequest, TextEdit, Tracer, Variable,
    Verified, Why,
};
use crate::db::{self, Database};
use crate::ir::{BlockKind, BodyId};
use crate::tutor::{self, Questions};
use crate::{dataflow, diagnostics, equivalence, ide, interpreter, lower, optimize, report};

/// One text and all that was computed from it. Each document has a salsa database of its own, so
/// an edit never disturbs another document, and dropping it frees everything.
pub struct Document {
    db: Database,
}

impl Document {
    pub fn new(text: String, options: Options) -> Self {
        Self { db: Database::new(text, options) }
    }

    /// If the text differs, cancels every snapshot and blocks until all are dropped.
    pub fn set_text(&mut self, text: String) {
        self.db.set_text(text);
    }

    /// Cancels and blocks as [`Document::set_text`] does.
    pub fn set_options(&mut self, options: Options) {
        self.db.set_options(options);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { db: self.db.clone() }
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
    db: Database,
}

impl Snapshot {
    pub fn catch_cancelled<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Cancelled> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| work(self))).map_err(|_| Cancelled)
    }

    pub fn canceller(&self) -> Canceller {
        Canceller(self.db.cancellation_token())
    }

    pub fn text(&self) -> &str {
        self.db.text()
    }

    /// The offset of each line. LF, CRLF and CR end a line.
    pub fn line_starts(&self) -> &[u32] {
        &db::tree(&self.db).line_starts
    }

    /// In textual order, without those that a comment silences.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        tutor::diagnostics(&self.db)
    }

    /// The fixes of one of this snapshot's diagnostics, the preferred one first.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        match diagnostic.code {
            Code::WrongAnswer => Vec::from_iter(tutor::fix(&self.db, diagnostic)),
            _ => diagnostics::fixes(&self.db, diagnostic),
        }
    }

    /// The text after the bulk fixes, but for the disabled ones, were repeated until none is left.
    /// At a sign of a bug, such as an endless loop or a misspelt name, the error says why not.
    pub fn fix_all(&self, disabled: &[Code]) -> Result<String, Error> {
        self.require_sound()?;
        dataflow::require_within_limits(&self.db)?;
        self.sign_of_bug().map_or_else(|| self.fix_all_unsafely(disabled), Err)
    }

    /// Says what [`Snapshot::diagnostics`] has not looked for, to save time.
    pub fn diagnostics_left_out(&self) -> Option<String> {
        diagnostics::left_out(&self.db)
    }

    /// What would stop [`Snapshot::fix_all`] and not [`Snapshot::fix_all_unsafely`].
    pub fn sign_of_bug(&self) -> Option<Error> {
        let exercise =
            "nothing was fixed, as the answers in this file are about the program as it is";
        diagnostics::sign_of_bug(&self.db)
            .or_else(|| (!self.answered_analyses().is_empty()).then(|| Error::new(exercise)))
    }

    /// [`Snapshot::fix_all`], past any sign of a bug but an ambiguous body.
    pub fn fix_all_unsafely(&self, disabled: &[Code]) -> Result<String, Error> {
        optimize::fix_all(&self.db, disabled)
    }

    /// Runs the passes in order, or without any the default pipeline.
    pub fn optimize(&self, passes: &[Pass]) -> Result<Optimized, Error> {
        optimize::optimize(&self.db, passes, false)
    }

    /// [`Snapshot::optimize`], with [`Optimized::steps`].
    pub fn explain(&self, passes: &[Pass]) -> Result<Optimized, Error> {
        optimize::optimize(&self.db, passes, true)
    }

    /// [`Snapshot::optimize`], or with `explains` [`Snapshot::explain`], with a proof of each edit.
    /// An edit that is shown to break the promise of a rewrite is an error.
    pub fn verify(&self, passes: &[Pass], explains: bool) -> Result<Verified, Error> {
        optimize::verify(&self.db, passes, explains)
    }

    /// The passes that the diagnostics and the program's form suggest, found without running any.
    /// `None` if the program can't be rewritten in bulk: it has an error or an ambiguous body.
    pub fn promising_passes(&self) -> Option<Vec<Pass>> {
        optimize::promising(&self.db)
    }

    /// Adds an `out` line to a program that has none.
    pub fn declare_outputs(&self) -> Option<Fix> {
        ide::declare_outputs(&self.db)
    }

    pub fn format(&self) -> Result<String, Error> {
        self.require_sound()?;
        let refusal = "formatting would change how this program is read, or take it past 32 MiB";
        let formatted =
            while_ls_syntax::format(db::tree(&self.db)).ok_or_else(|| Error::new(refusal))?;
        Ok(tutor::keep_labels(&self.db, formatted))
    }

    pub fn table(&self, analysis: Analysis, request: TableRequest) -> Result<Table, Error> {
        self.require_sound()?;
        report::table(&self.db, analysis, request)
    }

    /// [`Snapshot::table`], where a statement with an error may read and assign anything. It still
    /// fails if an error has lost the nesting.
    pub fn table_around_errors(
        &self,
        analysis: Analysis,
        request: TableRequest,
    ) -> Result<Table, Error> {
        self.require_nesting()?;
        report::table(&self.db, analysis, request)
    }

    /// How a set comes about, and why an element, in any spelling, is in it or not.
    pub fn why(
        &self,
        analysis: Analysis,
        label: u32,
        side: Side,
        element: Option<&str>,
    ) -> Result<Why, Error> {
        self.require_sound()?;
        tutor::why(&self.db, analysis, label, side, element)
    }

    /// Gives the text an answer for each entry and exit.
    pub fn exercise(&self, analysis: Analysis, filling: Filling) -> Result<Fix, Error> {
        self.require_sound()?;
        tutor::exercise(&self.db, analysis, filling)
    }

    /// The analyses that the text has answers for, in the order of their first.
    pub fn answered_analyses(&self) -> Vec<Analysis> {
        tutor::analyses(&self.db)
    }

    /// What this text asks, if it is a teacher's sheet.
    pub fn questions(&self) -> Result<Questions, Error> {
        self.require_sound()?;
        Ok(tutor::questions(&self.db))
    }

    /// One for each answer, in textual order; or for each question, if a sheet asks any.
    pub fn marks(&self, against: Option<&Questions>) -> Result<Vec<Mark>, Error> {
        self.require_sound()?;
        tutor::marks(&self.db, against)
    }

    pub fn flow_graph(&self, analysis: Option<Analysis>) -> Result<Picture, Error> {
        self.require_sound()?;
        report::flow_graph(&self.db, analysis)
    }

    /// [`Snapshot::flow_graph`], for the texts that [`Snapshot::table_around_errors`] takes.
    pub fn flow_graph_around_errors(&self, analysis: Option<Analysis>) -> Result<Picture, Error> {
        self.require_nesting()?;
        report::flow_graph(&self.db, analysis)
    }

    pub fn dag(&self) -> Result<Picture, Error> {
        self.require_sound()?;
        report::dag(&self.db)
    }

    /// The names declared with `in`.
    pub fn inputs(&self) -> Result<Vec<String>, Error> {
        self.require_sound()?;
        let main = dataflow::program(&self.db).main();
        Ok(main.inputs.iter().flatten().map(|&input| main.name(input).to_owned()).collect())
    }

    /// The other variables whose starting value a run can read, sorted. None if there is an error.
    pub fn undeclared_inputs(&self) -> Vec<String> {
        let main = self.require_sound().map(|()| dataflow::context(&self.db, BodyId::MAIN));
        let main = main.ok().filter(|cx| !cx.body.is_oversized);
        main.map(dataflow::unset::undeclared_inputs).unwrap_or_default()
    }

    pub fn has_reads(&self) -> bool {
        let bodies = &lower::bare_program(&self.db).bodies;
        bodies.iter().any(|body| {
            body.blocks.iter().any(|block| block.kind == BlockKind::Read)
                || body.exprs.iter().any(|expr| expr.kind == crate::ir::ExprKind::Arbitrary)
        })
    }

    /// `Err` means that the run could not start: the program has an error (then `code` is set), or
    /// a starting value is missing, malformed or not of a variable of the program.
    pub fn run(
        &self,
        values: &[(String, String)],
        console: &mut dyn Console,
        max_steps: u64,
    ) -> Result<Outcome, Error> {
        self.require_sound()?;
        interpreter::run(&self.db, values, console, max_steps)
    }

    /// [`Snapshot::run`], which also shows each step.
    pub fn trace(
        &self,
        values: &[(String, String)],
        tracer: &mut dyn Tracer,
        max_steps: u64,
    ) -> Result<Outcome, Error> {
        self.require_sound()?;
        report::trace_run(&self.db, values, tracer, max_steps)
    }

    /// The globals that hold arrays, whose starting values are written `[3,1,2]`.
    pub fn arrays(&self) -> Vec<String> {
        interpreter::arrays(&self.db)
    }

    /// Whether a run depends on `for-bound`, and that is not set. It then includes the bound.
    pub fn has_open_bound(&self) -> bool {
        interpreter::has_open_bound(&self.db)
    }

    /// Compares under this snapshot's interpretation. The span of an error is in whichever program
    /// fails [`Snapshot::inputs`].
    pub fn compare(&self, other: &Snapshot) -> Result<Comparison, Error> {
        self.compare_with_entropy(other, 0)
    }

    /// [`Snapshot::compare`] for a target without randomness of its own, such as WebAssembly. The
    /// error bound of `ProbablyEquivalent` then needs `entropy` to be unpredictable.
    pub fn compare_with_entropy(
        &self,
        other: &Snapshot,
        entropy: u64,
    ) -> Result<Comparison, Error> {
        self.require_sound()?;
        other.require_sound()?;
        equivalence::compare(&self.db, &other.db, entropy)
    }

    /// Whether `rewritten` keeps the promise of a rewrite of this program: `Refines`, `Different`
    /// or `Unknown`. Errors are as for [`Snapshot::compare`].
    pub fn validate(&self, rewritten: &Snapshot) -> Result<Comparison, Error> {
        self.require_sound()?;
        rewritten.require_sound()?;
        equivalence::refines(&self.db, [&self.db, &rewritten.db], equivalence::Search::Full)
    }

    /// Whether [`Snapshot::validate`] finds a proof without running the programs, which is the slow
    /// part of any other answer.
    pub fn proves(&self, rewritten: &Snapshot) -> bool {
        self.require_sound().and(rewritten.require_sound()).is_ok()
            && equivalence::proves([&self.db, &rewritten.db])
    }

    pub fn hover(&self, offset: u32) -> Option<Hover> {
        tutor::hover(&self.db, offset).or_else(|| {
            ide::hover(&self.db, offset).map(|hover| tutor::with_reason(&self.db, hover))
        })
    }

    /// Labels follow their block; the sets on exit from a block follow its line. In textual order.
    pub fn inlay_hints(&self, span: Span, kinds: &[InlayKind]) -> Vec<InlayHint> {
        ide::inlay_hints(&self.db, span, kinds)
    }

    /// The assignments that reach the variable at an offset, and its declaration if that does.
    pub fn definitions(&self, offset: u32) -> Vec<Span> {
        ide::definitions(&self.db, offset)
    }

    /// Every appearance of the variable or function at an offset, in textual order.
    pub fn references(&self, offset: u32) -> Vec<Reference> {
        ide::references(&self.db, offset)
    }

    pub fn rename(&self, offset: u32, name: &str) -> Result<Vec<TextEdit>, Error> {
        Ok(tutor::rename(&self.db, ide::rename(&self.db, offset, name)?))
    }

    /// Those of the main program, and every global.
    pub fn variables(&self) -> Vec<Variable> {
        ide::variables(&self.db)
    }

    /// In textual order.
    pub fn procedures(&self) -> Vec<Procedure> {
        ide::procedures(db::tree(&self.db))
    }

    /// In textual order.
    pub fn calls(&self) -> Vec<CallSite> {
        ide::calls(db::tree(&self.db))
    }

    /// Of the innermost call whose arguments an offset is among.
    pub fn signature(&self, offset: u32) -> Option<Signature> {
        ide::signature(&self.db, offset)
    }

    pub fn completions(&self, offset: u32) -> Vec<Completion> {
        tutor::completions(&self.db, offset).unwrap_or_else(|| ide::completions(&self.db, offset))
    }

    /// The tokens and comments that touch a span, in textual order.
    pub fn highlights(&self, span: Span) -> Vec<Highlight> {
        ide::highlights(db::tree(&self.db), span)
    }

    pub fn folds(&self) -> Vec<Fold> {
        ide::folds(db::tree(&self.db))
    }

    /// Ever larger spans around an offset, each inside the next. Never empty.
    pub fn selections(&self, offset: u32) -> Vec<Span> {
        ide::selections(db::tree(&self.db), offset)
    }

    /// Gives the first error of the text, if it has one.
    fn require_sound(&self) -> Result<(), Error> {
        diagnostics::require_sound(&self.db)
    }

    /// Each block is in its place, and its label names it alone.
    fn require_nesting(&self) -> Result<(), Error> {
        let tree = db::tree(&self.db);
        let is_lost = tree.is_silent
            || tree.procedures.iter().any(|it| it.is_silent || tree.stmts[it.stmt].has_error)
            || tree.problems.iter().any(|it| diagnostics::code_of(it) == Code::DuplicateLabel);
        if is_lost { self.require_sound() } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests;
