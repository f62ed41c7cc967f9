//! Checks a small edit of a large file by the statements around it.
//!
//! The excerpt is parsed before and after the edit. If it is read alone as it is in the file, and
//! nothing in it has a say in how the rest is read, its verdict is the file's.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use while_ls_syntax::unstable::Scope;
use while_ls_syntax::{BodyId, Span, StmtId, Symbol, TokenId, TokenKind, Tree};

use super::check::{Misreading, compare, marks};
use super::script::Script;
use crate::answers::TextEdit;

/// A shorter text is parsed whole.
const SMALL_BYTES: usize = 16 << 10;

pub(super) fn check(script: &Script<'_>, edits: &[TextEdit]) -> Result<(), Misreading> {
    let tree = script.tree;
    if tree.text.len() > SMALL_BYTES && excerpt_passes(script, edits) == Some(true) {
        return Ok(());
    }
    let new = Tree::parse(Arc::new(TextEdit::apply_all(edits, &tree.text)));
    compare(tree, &new, edits, &marks(tree, Some(script), tree.children(0)))
}

fn excerpt_passes(script: &Script<'_>, edits: &[TextEdit]) -> Option<bool> {
    let tree = script.tree;
    let edited = Span::new(edits.first()?.span.start, edits.last()?.span.end);
    let (stmts, span) = statements_around(tree, 0, edited)?;
    if span.range().len() > tree.text.len() / 4 || has_say_elsewhere(tree, span) {
        return None;
    }
    let shifted = |edit: &TextEdit| TextEdit {
        span: Span::new(edit.span.start - span.start, edit.span.end - span.start),
        text: edit.text.clone(),
    };
    let edits: Vec<TextEdit> = edits.iter().map(shifted).collect();
    // A procedure must not be lone.
    let text = format!("{}\nskip", tree.slice(span));
    let new = Tree::parse(Arc::new(TextEdit::apply_all(&edits, &text)));
    let old = Tree::parse(Arc::new(text));
    let is_read_alike = marks(&old, None, old.children(0))
        == marks(tree, None, stmts.iter().copied())
        && old.comments.len() == tree.comments_in(span).len();
    Some(
        is_read_alike
            && compare(&old, &new, &edits, &marks(tree, Some(script), stmts.into_iter())).is_ok(),
    )
}

/// The statements of the innermost body with a closer that hold a span, with a neighbour on each
/// side, and their whole lines. It looks into no procedure.
fn statements_around(tree: &Tree, body: BodyId, edited: Span) -> Option<(Vec<StmtId>, Span)> {
    let span_of = |stmt: StmtId| tree.span(&tree.stmts[stmt].tokens);
    let starts_line = |stmt: StmtId| tree.tokens[tree.stmts[stmt].tokens.start].starts_line;
    let children: Vec<StmtId> = tree.children(body).collect();
    let first = children.partition_point(|&stmt| span_of(stmt).end < edited.start);
    let end = children.partition_point(|&stmt| span_of(stmt).start <= edited.end);
    if let Some(&[only]) = children.get(first..end) {
        let is_inside = |inner: BodyId| {
            let closer = tree.bodies[inner].closer?;
            (tree.tokens[tree.bodies[inner].opener].span.end < edited.start
                && edited.end < tree.tokens[closer].span.start)
                .then_some(inner)
        };
        let inner = tree.stmts[only].kind.bodies().find_map(is_inside);
        if let Some(found) = inner.and_then(|inner| statements_around(tree, inner, edited)) {
            return Some(found);
        }
    }
    let from =
        (0..first.max(1)).rfind(|&at| children.get(at).is_some_and(|&it| starts_line(it)))?;
    let to =
        (end + 1..children.len()).find(|&at| starts_line(children[at])).unwrap_or(children.len());
    let stmts = children.get(from..to)?.to_vec();
    let start = tree.line_starts[tree.line_of(span_of(*stmts.first()?).start)];
    let next = tree.tokens[tree.skip_separators(tree.stmts[*stmts.last()?].tokens.end)];
    let span = Span::new(start, next.span.start);
    (span.start <= edited.start && edited.end <= span.end).then_some((stmts, span))
}

/// Whether a name in a span may be an array, a variable or a new variable elsewhere because of it.
fn has_say_elsewhere(tree: &Tree, span: Span) -> bool {
    let info = |name: TokenId| tree.binding_info(tree.binding(name));
    let is_scoped = |&&name: &&TokenId| matches!(info(name).scope, Scope::Block { .. });
    let scoped: FxHashSet<Symbol> =
        tree.declared.iter().filter(is_scoped).map(|&it| tree.tokens[it].symbol).collect();
    let mut names =
        tree.tokens_in(span).filter(|&token| tree.tokens[token].kind == TokenKind::Name);
    names.any(|name| {
        info(name).is_array
            || scoped.contains(&tree.tokens[name].symbol)
            || is_named_like_read(tree.token_text(name))
    })
}

/// Such a variable turns into an effect when its last assignment goes.
pub(super) fn is_named_like_read(name: &str) -> bool {
    matches!(name, "read" | "input" | "READ" | "INPUT")
}
