//! Where a file's definitions start, found from the tokens alone.

use crate::TokenKind::*;
use crate::lexer::context;
use crate::token::Word;
use crate::{Token, TokenId, Tree};

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The keyword of each.
    pub(crate) definitions: Vec<TokenId>,
    /// The only one is the program itself, unless something follows it.
    pub(crate) is_lone: bool,
}

impl Outline {
    pub(crate) fn of(tree: &Tree) -> Self {
        let tokens: &[Token] = &tree.tokens;
        let definitions: Vec<TokenId> =
            tree.tokens.ids().filter(|&at| starts_definition(tokens, at as usize)).collect();
        let is_lone = match definitions[..] {
            [only] if only == 0 || (only == 1 && tokens[0].kind == Begin) => {
                let [keyword, name, next] = [only, only + 1, only + 2].map(|at| tree.tokens[at]);
                let is_main = tree.slice(name.span) == "main" && next.kind != LeftParen;
                (keyword.word == Word::Procedure || is_main) && !calls_itself(tokens, only + 1)
            }
            _ => false,
        };
        Self { definitions, is_lone }
    }

    /// Whether the file is a lone `proc … is`, which may or may not have an `end`.
    pub(crate) fn starts_with_proc(&self, tokens: &[Token]) -> bool {
        self.is_lone && tokens[body_opener(tokens, self.definitions[0] as usize)].kind == Is
    }
}

#[inline]
pub(crate) fn starts_definition(tokens: &[Token], at: usize) -> bool {
    if !tokens[at].word.defines() {
        return false;
    }
    let Some(&[keyword, name, next]) = tokens.get(at..at + 3) else { return false };
    let is_first = at == 0 || (at == 1 && tokens[0].kind == Begin);
    let has_parameters = next.kind == LeftParen;
    let follows_program = at > 0 && tokens[at - 1].kind == Program && keyword.starts_line;
    name.kind.can_be_name()
        && (!name.starts_line || (is_first && has_parameters))
        && (has_parameters || next.starts_line || matches!(next.kind, Is | Begin | LeftBrace))
        && (context::is_free(&tokens[..at], keyword.starts_line)
            || ((keyword.starts_line || keyword.kind == Proc) && has_parameters)
            || follows_program)
}

/// Whether the file starts with `program` or `module` as a keyword.
pub(crate) fn is_program(tokens: &[Token]) -> bool {
    let [first, second, ..] = tokens else { return false };
    let is_module = first.word == Word::Module && second.kind == Name && !second.starts_line;
    is_module || (first.kind == Program && !context::starts_assignment(tokens, 0))
}

/// The `is`, `begin` or `{` of a definition, or else some other token.
pub(crate) fn body_opener(tokens: &[Token], definition: usize) -> usize {
    let last = tokens.len() - 1;
    let mut at = definition + 2;
    if tokens[at].kind == LeftParen {
        let is_end = |token: &Token| {
            matches!(token.kind, RightParen | Assign | LeftBrace | LeftParen | EndOfFile)
                || token.kind.is_reserved()
        };
        at += 1 + tokens[at + 1..].iter().position(is_end).unwrap_or_default();
        at += usize::from(tokens[at].kind == RightParen);
    }
    if tokens[at].word.is_annotation() || tokens[at].kind == Colon {
        let is_end = |token: &Token| {
            matches!(token.kind, Is | Assign | LeftBrace | EndProcedure | EndOfFile)
                || (token.kind.is_reserved() && !matches!(token.kind, True | False))
                || (token.word.defines() && token.starts_line)
        };
        at += tokens[at..].iter().take(10_000).position(is_end).unwrap_or_default();
    }
    let leads_in = matches!(
        (tokens[at].kind, tokens[(at + 1).min(last)].kind),
        (Equal, LeftBrace) | (Semicolon, Begin)
    );
    at + usize::from(leads_in)
}

/// Whether a statement calls a procedure by this name.
fn calls_itself(tokens: &[Token], name: TokenId) -> bool {
    let symbol = tokens[name as usize].symbol;
    (name as usize + 1..tokens.len() - 1).any(|at| {
        let (before, token, next) = (tokens[at - 1], tokens[at], tokens[at + 1]);
        token.kind == Name
            && token.symbol == symbol
            && next.kind == LeftParen
            && !next.starts_line
            && (before.word == Word::Call || context::is_free(&tokens[..at], token.starts_line))
    })
}
