//! Blocks as text.

use while_ls_syntax::TokenKind::{Assert, Caret, Label, LeftBracket, RightBracket};

use crate::ir::BlockId;
use crate::lower::Locator;

/// A block as it is written, on one line and without comments, brackets and label.
pub(crate) fn block_text(locator: Locator<'_>, block: BlockId) -> String {
    let tree = locator.tree;
    let Some(own) = locator.syntax_block(block).map(|id| &tree.blocks[id]) else {
        return String::new();
    };
    let root = tree.exprs.slice(&own.exprs).last().filter(|root| !root.tokens.is_empty());
    let is_test = locator.body.is_test(block);
    let tokens = root.filter(|_| is_test).map_or(&own.tokens, |root| &root.tokens);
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
