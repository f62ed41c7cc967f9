//! The role of each token, as the parser found it.

use while_ls_syntax::unstable::Scope;
use while_ls_syntax::{Span, TokenKind, Tree};

use super::cursor;
use crate::answers::{Highlight, HighlightKind};

pub(crate) fn highlights(tree: &Tree, span: Span) -> Vec<Highlight> {
    let is_input = cursor::bindings(tree, tree.inputs.as_ref());
    let is_parameter =
        |name| matches!(tree.binding_info(tree.binding(name)).scope, Scope::Parameter(_));
    let tokens = tree.tokens_in(span).filter_map(|id| {
        let token = tree.tokens[id];
        let kind = match token.kind {
            TokenKind::Name if is_input[tree.binding(id)] || is_parameter(id) => {
                HighlightKind::Input
            }
            TokenKind::Name => HighlightKind::Variable,
            TokenKind::Function | TokenKind::Length => HighlightKind::Function,
            TokenKind::Nondet if tree.slice(token.span) == "?" => HighlightKind::Operator,
            TokenKind::Nondet => HighlightKind::Function,
            TokenKind::Tag => HighlightKind::Type,
            TokenKind::Number => HighlightKind::Number,
            TokenKind::Label => HighlightKind::Label,
            TokenKind::Text | TokenKind::UnclosedText => HighlightKind::Text,
            TokenKind::UnclosedComment => HighlightKind::Comment,
            kind if kind.is_keyword() => HighlightKind::Keyword,
            kind if !kind.is_operator() => return None,
            _ if tree.slice(token.span).starts_with(char::is_alphabetic) => HighlightKind::Keyword,
            _ => HighlightKind::Operator,
        };
        let is_write = token.kind == TokenKind::Name && cursor::is_target(tree, id);
        Some(Highlight { span: token.span, kind, is_write })
    });
    let first = tree.comments.partition_point(|comment| comment.end < span.start);
    let comments = tree.comments[first..].iter().take_while(|comment| comment.start <= span.end);
    let comments =
        comments.map(|&span| Highlight { span, kind: HighlightKind::Comment, is_write: false });
    let mut highlights: Vec<Highlight> = tokens.chain(comments).collect();
    // A stable sort merges the two sorted runs in one pass.
    highlights.sort_by_key(|highlight| highlight.span.start);
    highlights
}
