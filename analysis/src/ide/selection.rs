//! The ever larger pieces of syntax around an offset.

use std::ops::Range;

use while_ls_syntax::{BodyId, BodyStyle, Span, TokenId, Tree};

use super::cursor;

pub(crate) fn selections(tree: &Tree, offset: u32) -> Vec<Span> {
    let offset = cursor::clamp(tree, offset);
    let token = cursor::name_at(tree, offset).or_else(|| cursor::tokens_at(tree, offset).next());
    let comment = tree.comments_in(Span::new(0, offset + 1)).last().copied();
    let next = tree.tokens_in(Span::at(offset)).start;
    let pieces = pieces(tree, token.unwrap_or(next));
    let pieces = pieces.iter().filter(|tokens| !tokens.is_empty()).map(|tokens| tree.span(tokens));

    let mut spans: Vec<Span> = Vec::new();
    for span in comment.into_iter().chain(pieces).chain([Span::new(0, tree.text.len() as u32)]) {
        let inner = spans.last().copied().unwrap_or(Span::at(offset));
        if span.start <= inner.start && inner.end <= span.end && spans.last() != Some(&span) {
            spans.push(span);
        }
    }
    spans
}

/// The pieces that may hold a token, smallest first.
fn pieces(tree: &Tree, token: TokenId) -> Vec<Range<TokenId>> {
    let mut pieces = Vec::new();
    pieces.push(token..token + 1);
    if let Some(block) = cursor::block_of(tree, token).map(|block| &tree.blocks[block]) {
        for expr in tree.exprs.slice(&block.exprs) {
            let (tokens, parens) = (&expr.tokens, 0..=u32::from(expr.parens));
            pieces.extend(parens.map(|pairs| tokens.start - pairs..tokens.end + pairs));
        }
        pieces.extend([block.tokens.clone(), block.outer.clone()]);
    }
    let last_begun = tree.stmts.partition_point(|stmt| stmt.tokens.start <= token).checked_sub(1);
    let mut next = last_begun.map(|stmt| stmt as u32);
    while let Some(stmt) = next.map(|stmt| &tree.stmts[stmt]) {
        let body = &tree.bodies[stmt.parent];
        pieces.push(stmt.tokens.clone());
        pieces.extend(content(tree, stmt.parent));
        if body.style == BodyStyle::Bracketed {
            pieces.extend(body.closer.map(|closer| body.opener..closer + 1));
        }
        next = body.owner;
    }
    pieces
}

fn content(tree: &Tree, body: BodyId) -> Option<Range<TokenId>> {
    let (first, last) = (tree.children(body).next()?, tree.children(body).last()?);
    Some(tree.stmts[first].tokens.start..tree.stmts[last].tokens.end)
}
