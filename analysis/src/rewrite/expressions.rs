//! Which tokens give way to a value, and the parentheses that it needs there.

use std::ops::Range;

use while_ls_syntax::{StmtKind, TokenId, TokenKind};

use super::spelling::{ATOM, Spelled};
use crate::ir::{Body, ExprKind, NodeId};
use crate::lower::Locator;

/// `None` if the node is written so already.
pub(super) fn replacement(
    locator: Locator<'_>,
    node: NodeId,
    value: Spelled,
) -> Option<(Range<TokenId>, String)> {
    let (tree, block) = (locator.tree, locator.body.block_of(node));
    let expr = &tree.exprs[locator.syntax_node(node)?];
    if tree.slice(tree.span(&expr.tokens)) == value.text {
        return None;
    }
    let kind = |token: TokenId| tree.tokens[token].kind;
    let parens = u32::from(expr.parens);
    let outer = expr.tokens.start - parens..expr.tokens.end + parens;
    let binds_too_loosely = binds_too_loosely(locator.body, node, &value);
    // The parentheses of `if (…)` and `print(…)` are the statement's, and stay.
    let is_whole_argument = !kind(outer.start - 1).is_operator() && !kind(outer.end).is_operator();
    let has_comments = !tree.comments_in(tree.span(&outer)).is_empty();
    let keeps_parens = is_whole_argument || has_comments || binds_too_loosely;
    let tokens = if keeps_parens { expr.tokens.clone() } else { outer };

    let before = &tree.tokens[tokens.start - 1];
    let follows_operator = before.kind.is_operator()
        && !matches!(before.kind, TokenKind::Assign | TokenKind::Update)
        && before.span.end == tree.tokens[tokens.start].span.start;
    let stands_for_then = matches!(
        tree.stmts[locator.stmt(block)].kind,
        StmtKind::If { .. } | StmtKind::While { .. }
    ) && tokens.end == locator.block_tokens(block).end
        && kind(tokens.end - 1) == TokenKind::RightParen
        && !matches!(kind(tokens.end), TokenKind::Then | TokenKind::Do);
    let is_enclosed = stands_for_then
        || (follows_operator && value.text.starts_with(['-', '+']))
        || (binds_too_loosely && parens == 0);
    Some((tokens, if is_enclosed { format!("({})", value.text) } else { value.text }))
}

fn binds_too_loosely(body: &Body, node: NodeId, value: &Spelled) -> bool {
    if value.precedence == ATOM {
        return false;
    }
    // The operator of `x -= e` and of a counted loop's test is not written between its operands.
    let Some(parent) = body.parent(node).filter(|&parent| !body.pinned.contains(parent)) else {
        return false;
    };
    match body.expr_at(parent).kind {
        ExprKind::Unary(op, _) => value.precedence < op.precedence(),
        ExprKind::Binary(op, ..) if node == parent - 1 => value.precedence <= op.precedence(),
        ExprKind::Binary(op, ..) => value.precedence < op.precedence(),
        _ => false,
    }
}

/// An operand of `and` or `or`, with its parentheses and the operator.
pub(super) fn dropped_tokens(
    locator: Locator<'_>,
    operand: NodeId,
    connective: NodeId,
) -> Option<Range<TokenId>> {
    let expr = &locator.tree.exprs[locator.syntax_node(operand)?];
    let (parens, is_right) = (u32::from(expr.parens), operand == connective - 1);
    Some(
        expr.tokens.start - parens - u32::from(is_right)
            ..expr.tokens.end + parens + u32::from(!is_right),
    )
}
