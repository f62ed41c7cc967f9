//! What can be decided only once the whole file is parsed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use super::unsupported::Construct;
use crate::{BlockKind, ExprKind, ProblemKind, Span, Symbol, TokenKind, Tree};

impl Parser {
    pub(super) fn finish(mut self) -> Tree {
        self.resolve_reads();
        self.check_labels();
        let mut tree = self.tree;
        tree.is_silent = self.is_muted
            || self.has_lost_nesting
            || self.error_count >= super::MAX_ERRORS
            || !(self.missing_closers.is_empty() && self.misplaced.is_empty());
        // After a body that is never closed, what else fails to pair up is the same mistake.
        let unclosed = self.missing_closers.iter().map(|problem| problem.span).min();
        self.misplaced.retain(|stray| unclosed.is_none_or(|opener| stray.span < opener));
        tree.problems.append(&mut self.missing_closers);
        tree.problems.append(&mut self.misplaced);
        // In a broken file, the shape of a body is a guess.
        if tree.first_error().is_some() {
            tree.problems.retain(|problem| problem.kind.is_error());
        }
        tree.problems.sort_by_key(|problem| problem.span);
        for problem in tree.problems.iter().filter(|problem| problem.kind.is_error()) {
            let token = tree.tokens.partition_point(|it| it.span.end <= problem.span.start) as u32;
            let last = tree.stmts.partition_point(|stmt| stmt.tokens.start <= token) as u32;
            let owner = |&stmt: &u32| tree.bodies[tree.stmts[stmt].parent].owner;
            let mut around = std::iter::successors(last.checked_sub(1), owner);
            match around.find(|&stmt| tree.stmts[stmt].tokens.contains(&token)) {
                Some(stmt) => tree.stmts[stmt].has_error = true,
                None => tree.is_silent = true,
            }
        }
        tree.names.declared_globals = vec![false; tree.symbols.len()];
        for &name in &tree.declared {
            tree.names.declared_globals[tree.tokens[name].symbol as usize] = true;
        }
        tree
    }

    /// `x := read` is an effect, unless the file assigns or declares a variable `read`.
    fn resolve_reads(&mut self) {
        if self.possible_reads.is_empty() {
            return;
        }
        let tree = &self.tree;
        let ports = tree.inputs.iter().chain(&tree.outputs).flat_map(|ports| &ports.names);
        let variables = tree.targets.iter().chain(&tree.declared).chain(ports);
        let variables: FxHashSet<Symbol> =
            variables.map(|&name| tree.tokens[name].symbol).collect();

        for node in std::mem::take(&mut self.possible_reads) {
            let tree = &mut self.tree;
            let word = tree.exprs[node].tokens.start;
            if variables.contains(&tree.tokens[word].symbol) {
                continue;
            }
            tree.tokens[word].kind = TokenKind::Read;
            let block = tree.blocks.partition_point(|block| block.exprs.end <= node) as u32;
            let block = &mut tree.blocks[block];
            if block.kind == BlockKind::Assign && block.exprs.len() == 1 {
                block.kind = BlockKind::Read;
                block.form = crate::unstable::BlockForm::Read;
                block.exprs.start = block.exprs.end;
            } else {
                tree.stmts[block.stmt].has_error = true;
                let span = tree.tokens[word].span;
                self.unsupported(Construct::ReadInExpression, span);
            }
            if self.tree.exprs[node].size == 1 {
                self.tree.exprs[node].kind = ExprKind::Broken;
            }
        }
    }

    fn check_labels(&mut self) {
        let mut seen = FxHashMap::<u32, Span>::default();
        for block in self.tree.blocks.ids() {
            let Some(label) = self.tree.blocks[block].label else { continue };
            let tokens = self.tree.tokens.slice(&self.tree.blocks[block].outer);
            let Some(token) = tokens.iter().rfind(|token| token.kind == TokenKind::Label) else {
                continue;
            };
            let (span, first) = (token.span, *seen.entry(label).or_insert(token.span));
            if first != span {
                let line = self.tree.line_of(first.start) + 1;
                let message = format!("label {label} is already used at line {line}");
                self.error(ProblemKind::DuplicateLabel { first }, span, message);
            }
        }
    }
}
