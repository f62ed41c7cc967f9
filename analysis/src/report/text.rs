//! Blocks as text.

use std::ops::Range;

use while_ls_syntax::TokenKind::{Assert, Caret, Label, LeftBracket, RightBracket};
use while_ls_syntax::unstable::BlockForm;
use while_ls_syntax::{Span, TokenId, Tree};

use crate::dataflow;
use crate::dataflow::interprocedural::{Linked, RowId, StepKind};
use crate::db::Db;
use crate::ir::{BlockId, Role};
use crate::lower::Locator;

/// A block as it is written, on one line and without comments, brackets and label.
pub(crate) fn block_text(locator: Locator<'_>, block: BlockId) -> String {
    let tree = locator.tree;
    let (body, own) = (locator.body, locator.syntax_block(block).map(|id| &tree.blocks[id]));
    let Some(own) = own else {
        return match body.blocks[block].role {
            Role::Entry => format!("{}: is", body.title),
            Role::Exit => format!("{}: end", body.title),
            _ => tokens_text(tree, &locator.block_tokens(block)),
        };
    };
    let root = tree.exprs.slice(&own.exprs).last().filter(|root| !root.tokens.is_empty());
    match (own.form, root, body.definition(block)) {
        (BlockForm::CountStep, _, Some((counter, value))) => {
            format!("{} := {}", body.name(counter), body.show(value))
        }
        (BlockForm::CountTest, ..) if body.is_test(block) => body.show(body.value(block)),
        (BlockForm::Test, Some(root), _) if body.is_test(block) => tokens_text(tree, &root.tokens),
        (BlockForm::Test, ..) if own.tokens.is_empty() => "true".to_owned(),
        _ => tokens_text(tree, &own.tokens),
    }
}

/// The text of a row, and its place in the file.
pub(super) fn row_text(db: &dyn Db, linked: &Linked, row: RowId) -> (String, Span) {
    let row = &linked.rows[row];
    let locator = dataflow::locator(db, row.body);
    let text = match linked.steps[row.steps.start].kind {
        StepKind::Return(callee) => format!("return from {}", linked.frames[callee].name),
        _ => block_text(locator, row.block),
    };
    (text, locator.block_span(row.block))
}

fn tokens_text(tree: &Tree, tokens: &Range<TokenId>) -> String {
    let (mut text, mut end, mut is_apart) = (String::new(), None, false);
    for token in tree.tokens.slice(tokens) {
        is_apart |= end.replace(token.span.end).is_some_and(|end| end < token.span.start);
        if !matches!(token.kind, LeftBracket | RightBracket | Caret | Label) {
            text.extend([if is_apart { " " } else { "" }, tree.slice(token.span)]);
            is_apart = token.kind == Assert;
        }
    }
    text
}
