//! What is decided after parsing: which variable a name stands for, types, calls and labels.

mod arrays;
mod calls;
mod labels;
mod names;
mod stamps;
mod types;

use std::ops::Range;

use crate::parser::MAX_ERRORS;
use crate::unstable::ProcedureId;
use crate::{BlockId, Problem, ProblemKind, Span, StmtId, StmtKind, Tree};
pub(crate) use types::{NO_BOOLEANS, is_test};

/// A file in another dialect gets no more errors than this.
pub(crate) const MAX_FOREIGN_ERRORS: usize = 3;

pub(crate) fn file(tree: &mut Tree) {
    edited_file(tree, tree.blocks.ids(), tree.procedures.ids());
}

/// Checks a file in which only some blocks and procedures are new. The rest had no error, and no
/// definition or declaration of a global has changed.
pub(crate) fn edited_file(tree: &mut Tree, blocks: Range<BlockId>, procedures: Range<ProcedureId>) {
    let mut faults = Faults::default();
    let earlier = std::mem::take(&mut tree.names);
    calls::definitions(tree, &procedures, &mut faults);
    types::blocks(tree, blocks.clone(), &mut faults);
    calls::blocks(tree, blocks, &mut faults);
    types::outside_blocks(tree, &mut faults);
    if earlier.local_of_token.is_empty() || tree.file.features.reach_far() {
        names::file(tree, &Default::default());
    } else {
        names::edited(tree, earlier, procedures.clone());
    }
    if tree.file.features.arrays {
        arrays::file(tree, &mut faults);
    }
    if tree.file.features.labels {
        labels::file(tree, &mut faults);
    }
    faults.record(tree);
    let changed = if tree.file.features.reach_far() { tree.procedures.ids() } else { procedures };
    stamps::procedures(tree, changed);
    leave_out_noise(tree);
}

/// What the checks have found.
#[derive(Default)]
struct Faults {
    stmts: Vec<StmtId>,
    problems: Vec<Problem>,
}

impl Faults {
    fn report(&mut self, stmt: StmtId, kind: ProblemKind, span: Span, message: String) {
        self.mark(stmt);
        if self.problems.len() < MAX_ERRORS {
            self.problems.push(Problem { kind, span, message });
        }
    }

    /// For a fault that follows from one that is reported.
    fn mark(&mut self, stmt: StmtId) {
        self.stmts.push(stmt);
    }

    fn record(mut self, tree: &mut Tree) {
        for stmt in self.stmts {
            tree.stmts[stmt].has_error = true;
            // The annotation in the header of a wrapper.
            if matches!(tree.stmts[stmt].kind, StmtKind::Group(_)) {
                (tree.is_silent, tree.file.is_tangled) = (true, true);
            }
        }
        for procedure in tree.procedures.iter_mut() {
            procedure.is_silent |= tree.stmts[procedure.stmt].has_error;
        }
        tree.problems.append(&mut self.problems);
        tree.problems.sort_by_key(|problem| problem.span);
    }
}

/// A text that departs from our syntax again and again is in another dialect.
fn leave_out_noise(tree: &mut Tree) {
    let departures = tree.file.departures as usize;
    let is_refused = || tree.problems.iter().any(|it| it.kind == ProblemKind::Unsupported);
    let is_foreign = departures * 20 >= tree.stmts.len() && (departures > 1 || is_refused());
    let mut allowed = if is_foreign { MAX_FOREIGN_ERRORS } else { MAX_ERRORS };
    tree.problems.retain(|problem| {
        let is_kept = allowed > 0 || !problem.kind.is_error();
        allowed = allowed.saturating_sub(usize::from(problem.kind.is_error()));
        is_kept
    });
}
