//! What can be decided only once the whole file is parsed.

use rustc_hash::FxHashSet;

use super::nesting::Nesting;
use super::unsupported::Construct;
use super::{Outcome, Parser};
use crate::unstable::BlockForm;
use crate::{BlockKind, ExprKind, ProblemKind, Symbol, TokenKind, Tree};

impl Parser {
    pub(super) fn finish(mut self) -> Outcome {
        self.resolve_reads();
        self.place_invariants();
        let is_lost = self.settle_nesting(Nesting::default());
        let mut tree = self.tree;
        let is_cut_off =
            tree.tokens.iter().nth_back(1).is_some_and(|it| it.kind == TokenKind::UnclosedComment);
        tree.is_silent = is_lost || is_cut_off;
        tree.file.is_partial |= is_cut_off || self.is_muted;
        tree.file.is_tangled |= !self.unsupported_seen.is_empty() || tree.file.features.booleans;
        drop_guessed_remarks(&mut tree);
        let is_missed = self.undefined.take().iter().any(|name| self.signatures.contains_key(name));
        let missed_signatures = is_missed.then_some(self.signatures);
        Outcome { tree, limit: self.limit, is_not_lone: self.is_not_lone, missed_signatures }
    }

    /// `x := read` is an effect, unless the file assigns or declares a variable `read`.
    fn resolve_reads(&mut self) {
        if self.possible_reads.is_empty() {
            return;
        }
        let tree = &self.tree;
        let ports = tree.inputs.iter().chain(&tree.outputs).flat_map(|ports| &ports.names);
        let parameters =
            tree.procedures.iter().flat_map(|it| it.parameters.iter().chain(&it.results));
        let variables = tree.targets.iter().chain(&tree.declared).chain(ports).chain(parameters);
        let variables: FxHashSet<Symbol> =
            variables.map(|&name| tree.tokens[name].symbol).collect();

        for node in std::mem::take(&mut self.possible_reads) {
            let tree = &mut self.tree;
            let (word, size) = (tree.exprs[node].tokens.start, tree.exprs[node].size);
            if variables.contains(&tree.tokens[word].symbol) {
                continue;
            }
            tree.tokens[word].kind = TokenKind::Read;
            if size == 1 {
                tree.exprs[node].kind = ExprKind::Broken;
            }
            let block = tree.blocks.partition_point(|block| block.exprs.end <= node);
            match tree.blocks.get_mut(block).filter(|block| block.exprs.contains(&node)) {
                Some(block)
                    if block.form == BlockForm::Assign
                        && (size, block.exprs.end) == (1, node + 1)
                        && !matches!(
                            tree.stmts[block.stmt].kind,
                            crate::StmtKind::Count { .. }
                        ) =>
                {
                    (block.kind, block.form) = (BlockKind::Read, BlockForm::Read);
                    // What is left are the indices of the target.
                    block.exprs = if block.exprs.start == node {
                        node + 1..node + 1
                    } else {
                        block.exprs.start..node
                    };
                }
                block => {
                    let last = tree.stmts.partition_point(|stmt| stmt.tokens.start <= word) - 1;
                    self.current = block.map_or(last as u32, |block| block.stmt);
                    let span = tree.tokens[word].span;
                    self.unsupported(Construct::ReadInExpression, span);
                }
            }
        }
    }
}

/// Next to an error, the shape of a body is a guess, so nothing is said of it.
fn drop_guessed_remarks(tree: &mut Tree) {
    if tree.first_error().is_none() {
        return;
    }
    let mut problems = std::mem::take(&mut tree.problems);
    problems.retain(|problem| {
        let (ProblemKind::AmbiguousBody(body) | ProblemKind::ImplicitBlock(body)) = problem.kind
        else {
            return true;
        };
        let body = &tree.bodies[body];
        let procedure = tree.procedure_at(body.opener);
        let is_silent = procedure.map_or(tree.is_silent, |it| tree.procedures[it].is_silent);
        let inside = if matches!(problem.kind, ProblemKind::AmbiguousBody(_)) {
            tree.stmts.slice(&body.stmts)
        } else {
            &[]
        };
        let mut stmts = inside.iter().chain(body.owner.map(|owner| &tree.stmts[owner]));
        !is_silent && !stmts.any(|stmt| stmt.is_broken)
    });
    tree.problems = problems;
}
