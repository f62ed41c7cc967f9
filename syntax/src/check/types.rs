//! No number where a test belongs, and no test where a number does.

use std::ops::Range;

use super::Faults;
use crate::TokenKind::*;
use crate::unstable::BlockForm;
use crate::{BlockId, Expr, ExprKind, ProblemKind, StmtId, StmtKind, Tree, UnaryOp};

pub(crate) const NO_BOOLEANS: &str =
    "Boolean variables are not supported: use an integer, and compare it with 0";

#[inline]
pub(crate) fn is_test(kind: ExprKind) -> bool {
    match kind {
        ExprKind::Bool(_) | ExprKind::Unary(UnaryOp::Not) => true,
        ExprKind::Binary(op) => !op.is_arithmetic(),
        _ => false,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Values,
    Test,
    /// A test that is not run, so it may call a predicate and chain comparisons.
    Formula,
}

pub(super) fn blocks(tree: &Tree, blocks: Range<BlockId>, faults: &mut Faults) {
    for block in tree.blocks.slice(&blocks) {
        let nodes = tree.exprs.slice(&block.exprs);
        let wants_test = matches!(block.form, BlockForm::Test | BlockForm::Assert);
        if wants_test || nodes.iter().any(|node| is_test(node.kind)) {
            let wanted = if wants_test { Wanted::Test } else { Wanted::Values };
            check(tree, block.stmt, nodes, wanted, block.is_excused, faults);
        }
    }
}

/// Annotations, and the sizes of arrays.
pub(super) fn outside_blocks(tree: &Tree, faults: &mut Faults) {
    for annotation in &tree.annotations {
        let is_excused = tree.stmts[annotation.stmt].is_broken;
        check(tree, annotation.stmt, &annotation.nodes, Wanted::Formula, is_excused, faults);
    }
    for stmt in tree.stmts.ids().filter(|_| tree.file.features.arrays) {
        if let StmtKind::ArrayDeclarator { sizes: (start, end), continues, .. } =
            tree.stmts[stmt].kind
        {
            // The sizes in `int[9] a, b` are reported with `a`.
            let nodes = tree.exprs.slice(&(start..end));
            let is_shared = continues
                && nodes.first().is_some_and(|it| it.tokens.start < tree.stmts[stmt].tokens.start);
            check(tree, stmt, nodes, Wanted::Values, is_shared, faults);
        }
    }
}

fn check(
    tree: &Tree,
    stmt: StmtId,
    nodes: &[Expr],
    wanted: Wanted,
    is_excused: bool,
    faults: &mut Faults,
) {
    let Some(node) = first_misfit(nodes, wanted) else { return };
    let (span, has_booleans) = (tree.span(&node.tokens), tree.file.features.booleans);
    if is_excused || (has_booleans && faults.problems.iter().any(|it| it.message == NO_BOOLEANS)) {
        return faults.mark(stmt);
    }
    if has_booleans {
        return faults.report(stmt, ProblemKind::Unsupported, span, NO_BOOLEANS.to_owned());
    }
    let next = tree.tokens[node.tokens.end + u32::from(node.parens)].kind;
    let message = if !is_test(node.kind) {
        if matches!(tree.slice(span), "True" | "False" | "tt" | "ff") {
            "expected a test, found a variable: write `true` or `false`"
        } else {
            "expected a test, found a number: compare it, as in `x != 0`"
        }
    } else if (Equal..=GreaterEqual).contains(&next) {
        "expected a number, found a test: join comparisons, as in `0 < x and x < 5`"
    } else {
        "expected a number, found a test: only `if`, `while` and `assert` take tests"
    };
    faults.report(stmt, ProblemKind::Type, span, message.to_owned());
}

/// Of the nodes whose type is not the one wanted of them, that which ends first.
fn first_misfit(nodes: &[Expr], wanted: Wanted) -> Option<&Expr> {
    let mut first: Option<usize> = None;
    // Looks at `count` neighbouring subtrees, the last of which ends before `end`.
    let mut expect = |mut end: usize, count: usize, wants_test: bool| {
        for _ in 0..count {
            let Some(node) = end.checked_sub(1).map(|last| &nodes[last]) else { return };
            let is_either = match node.kind {
                ExprKind::Broken => true,
                ExprKind::Call { .. } => wanted == Wanted::Formula,
                ExprKind::Binary(op) => wanted == Wanted::Formula && op.precedence() == 4,
                _ => false,
            };
            if !is_either && is_test(node.kind) != wants_test {
                first = Some(first.map_or(end - 1, |first| first.min(end - 1)));
            }
            end -= usize::from(node.size);
        }
    };
    for (at, node) in nodes.iter().enumerate() {
        match node.kind {
            ExprKind::Unary(op) => expect(at, 1, op == UnaryOp::Not),
            ExprKind::Binary(op) => expect(at, 2, op.is_connective()),
            ExprKind::Call { arguments, .. } => expect(at, arguments.into(), false),
            _ => {}
        }
    }
    expect(nodes.len(), nodes.len(), wanted != Wanted::Values);
    first.map(|first| &nodes[first])
}
