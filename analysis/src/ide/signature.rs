//! The header of what is being called, and the parameter that the cursor is at.
//!
//! It reads tokens alone, as the call is usually half typed.

use std::ops::Range;

use while_ls_syntax::unstable::{ProcedureId, ProcedureKind};
use while_ls_syntax::{TokenId, TokenKind, Tree};

/// The procedure whose arguments an offset is among, and the position of its parameter there.
pub(super) fn call_around(tree: &Tree, offset: u32) -> Option<(ProcedureId, usize)> {
    use TokenKind::{Comma, LeftArray, LeftBracket, LeftIndex, LeftParen, Semicolon};
    let end = tree.tokens.partition_point(|token| token.span.end <= offset) as TokenId;
    let (mut depth, mut commas, mut result) = (0_u32, 0, None);
    for token in (1..end).rev() {
        match tree.tokens[token].kind {
            TokenKind::RightParen
            | TokenKind::RightBracket
            | TokenKind::RightIndex
            | TokenKind::RightArray => {
                depth += 1;
            }
            LeftParen | LeftBracket | LeftIndex | LeftArray if depth > 0 => depth -= 1,
            LeftParen if callee(tree, token - 1).is_some() => {
                let id = callee(tree, token - 1)?;
                let procedure = &tree.procedures[id];
                return match result {
                    _ if procedure.name == token - 1 => None,
                    None => Some((id, commas)),
                    Some(result) => (procedure.kind == ProcedureKind::WithResults)
                        .then_some((id, procedure.parameters.len() + result)),
                };
            }
            LeftParen | LeftBracket | LeftIndex | LeftArray if result.is_none() => commas = 0,
            Comma if depth == 0 => commas += 1,
            Semicolon if depth == 0 && result.is_none() => result = Some(commas),
            Semicolon if depth > 0 => {}
            Semicolon | TokenKind::Assign | TokenKind::LeftBrace | TokenKind::RightBrace => {
                return None;
            }
            kind if kind.is_keyword() => return None,
            _ => {}
        }
    }
    None
}

fn callee(tree: &Tree, token: TokenId) -> Option<ProcedureId> {
    let token = tree.tokens[token];
    let is_word = matches!(token.kind, TokenKind::Function | TokenKind::Name);
    is_word.then(|| tree.procedure_named(token.symbol)).flatten()
}

/// A header on one line, and the bytes of each parameter and result in it.
pub(super) fn header(tree: &Tree, id: ProcedureId) -> (String, Vec<Range<usize>>) {
    let procedure = &tree.procedures[id];
    let (mut text, mut places) = (String::new(), Vec::new());
    for token in tree.stmts[procedure.stmt].tokens.start..=procedure.header_end.max(procedure.name)
    {
        let kind = tree.tokens[token].kind;
        let is_word = |character: char| character.is_alphanumeric() || "_'".contains(character);
        let word = tree.token_text(token);
        if text.ends_with([',', ';', ':']) || text.ends_with(is_word) && word.starts_with(is_word) {
            text.push(' ');
        }
        if [&procedure.parameters, &procedure.results]
            .iter()
            .any(|it| it.binary_search(&token).is_ok())
        {
            places.push(text.len()..text.len() + word.len());
        }
        text.push_str(word);
        if kind == TokenKind::RightParen {
            break;
        }
    }
    (text, places)
}
