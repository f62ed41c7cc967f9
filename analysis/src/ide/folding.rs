//! Bodies and comments that span lines.

use while_ls_syntax::{BodyId, Span, StmtKind, TokenKind, Tree};

use crate::answers::Fold;

/// Sorted, and no two start on one line.
pub(crate) fn folds(tree: &Tree) -> Vec<Fold> {
    let bodies = tree.bodies.ids().filter_map(|body| body_fold(tree, body));
    let comments = tree.comments.chunk_by(|&first, &second| continues(tree, first, second));
    let comments = comments.map(|run| Fold {
        first_line: tree.line_of(run[0].start),
        last_line: tree.line_of(run[run.len() - 1].end),
        is_comment: true,
    });
    let mut folds: Vec<Fold> =
        bodies.chain(comments).filter(|fold| fold.first_line < fold.last_line).collect();
    folds.sort_by_key(|fold| (fold.first_line, std::cmp::Reverse(fold.last_line)));
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}

/// A line with a closer or an `else` stays in view.
fn body_fold(tree: &Tree, id: BodyId) -> Option<Fold> {
    let body = &tree.bodies[id];
    body.owner?;
    let line = |token: u32| tree.line_of(tree.tokens[token].span.start);
    if is_else_if(tree, id) {
        return None;
    }
    let last_line = match body.closer {
        Some(closer) if tree.tokens[closer].starts_line => line(closer).checked_sub(1)?,
        _ => {
            let end = tree.stmts[tree.children(id).last()?].tokens.end;
            let next = tree.skip_separators(body.closer.map_or(end, |closer| closer + 1));
            let last_line = line(end.checked_sub(1)?);
            let shares_line = tree.tokens[next].kind == TokenKind::Else && line(next) == last_line;
            if shares_line { last_line.checked_sub(1)? } else { last_line }
        }
    };
    Some(Fold { first_line: line(body.opener), last_line, is_comment: false })
}

/// Such a body holds the rest of its chain, whose branches each fold alone.
fn is_else_if(tree: &Tree, id: BodyId) -> bool {
    let mut children = tree.children(id).map(|child| &tree.stmts[child]);
    let (Some(only), None) = (children.next(), children.next()) else { return false };
    tree.tokens[tree.bodies[id].opener].kind == TokenKind::Else
        && matches!(only.kind, StmtKind::If { .. })
        && !tree.tokens[only.tokens.start].starts_line
}

/// Whether two comments each have their line to themselves, one below the other.
fn continues(tree: &Tree, first: Span, second: Span) -> bool {
    let starts_line = |comment: Span| {
        let line = tree.line_starts[tree.line_of(comment.start)];
        tree.slice(Span::new(line, comment.start)).chars().rev().all(char::is_whitespace)
    };
    tree.line_of(second.start) == tree.line_of(first.end) + 1
        && [first, second].into_iter().all(|it| tree.is_line_comment(it) && starts_line(it))
}
