//! Writes the `out` line of a program that has none.

use while_ls_syntax::{BodyStyle, Span, Stmt, StmtKind, TokenId, TokenKind, Tree};

use crate::answers::{Fix, TextEdit};
use crate::collections::IdVec;
use crate::dataflow;
use crate::db::{self, Db};
use crate::ir::{BlockKind, BodyId, Scope};

pub(crate) fn declare_outputs(db: &dyn Db) -> Option<Fix> {
    let tree = db::tree(db);
    if tree.outputs.is_some() || tree.first_error().is_some() || tree.blocks.is_empty() {
        return None;
    }
    dataflow::require_within_limits(db).ok()?;
    let dialect = db::dialect(db);
    let names = results(db).join(", ");
    let paper_input = tree
        .tokens
        .ids()
        .find(|&token| tree.tokens[token].kind == TokenKind::In && tree.token_text(token) == "vin");
    let line = match paper_input {
        Some(token) if token > 0 && tree.token_text(token - 1) == "~" => {
            format!("~vout : ({names})")
        }
        Some(_) => format!("vout : ({names})"),
        None => format!("{} {names}", dialect.keyword("out")).trim_end().to_owned(),
    };

    let first = tree.stmts.iter().find(|stmt| !comes_before_outputs(tree, stmt))?.tokens.start;
    let edit = if tree.tokens[first].starts_line {
        let offset = line_start(tree, first);
        let separator = if dialect.separates_lines || names.is_empty() { ";" } else { "" };
        let margin = tree.margin(offset);
        TextEdit {
            span: Span::at(offset),
            text: [&line, separator, dialect.newline, margin].concat(),
        }
    } else {
        TextEdit { span: Span::at(tree.tokens[first].span.start), text: format!("{line}; ") }
    };
    Some(Fix { title: "Declare outputs".to_owned(), edits: vec![edit] })
}

/// The assigned variables whose names don't hide them. Straight-line code may not output an input.
fn results(db: &dyn Db) -> Vec<&str> {
    let cx = dataflow::context(db, BodyId::MAIN);
    let body = cx.body;
    let mut is_done: IdVec<_, bool> =
        body.variables.iter().map(|it| it.scope != Scope::Global).collect();
    if cx.options.is_slc {
        body.inputs.iter().flatten().for_each(|&input| is_done[input] = true);
    }
    let assigning =
        body.blocks.ids().filter(|&block| body.blocks[block].kind != BlockKind::Declare);
    let targets = assigning.flat_map(|block| body.changes(block));
    let firsts = targets.filter(|&&var| !std::mem::replace(&mut is_done[var], true));
    firsts.map(|&var| body.name(var)).filter(|name| !name.starts_with('_')).collect()
}

/// Whether a statement is an `in` line, or wraps the whole program.
fn comes_before_outputs(tree: &Tree, stmt: &Stmt) -> bool {
    let has =
        |kind: TokenKind| tree.tokens.slice(&stmt.tokens).iter().take(2).any(|it| it.kind == kind);
    match stmt.kind {
        StmtKind::Header => has(TokenKind::In),
        StmtKind::Group(body) => {
            tree.bodies[body].style == BodyStyle::Wrapper || has(TokenKind::Begin)
        }
        _ => false,
    }
}

/// Where to start a line above a token. Comments that lead up to the token stay with it, unless
/// they head the file.
fn line_start(tree: &Tree, token: TokenId) -> u32 {
    let start = tree.tokens[token].span.start;
    let Some(before) = token.checked_sub(1).map(|before| tree.tokens[before].span.end) else {
        return start;
    };
    let mut end = before;
    for comment in tree.comments_in(Span::new(before, start)) {
        if tree.line_of(comment.start) > tree.line_of(end) {
            return comment.start;
        }
        end = comment.end;
    }
    start
}
