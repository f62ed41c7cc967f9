//! What to add to an error where the text looks like a slip, or like another language.

use super::Parser;
use crate::TokenKind::*;
use crate::{TokenId, lexer};

/// Operators that WHILE lacks. The first that matches counts.
const FOREIGN_OPERATORS: &[(&str, &str)] = &[
    ("mod", "write `%`"),
    ("div", "write `/`"),
    ("÷", "write `/`"),
    ("**", "WHILE has no powers"),
    ("^", "WHILE has no powers"),
    ("<<", "WHILE has no shifts"),
    (">>", "WHILE has no shifts"),
    ("=>", "write `>=`"),
    ("=<", "write `<=`"),
    ("===", "write `=`"),
    ("!==", "write `!=`"),
    ("/=", "write `!=`"),
    ("~=", "write `!=`"),
    // How the text of a PDF often spells `≠`.
    ("6=", "write `!=`"),
    ("/\\", "write `and`"),
    ("\\/", "write `or`"),
    ("'", "a string takes double quotes"),
];

const OFTEN_MISTYPED: &[&str] = &[
    "if", "then", "else", "while", "skip", "print", "write", "read", "begin", "assert", "return",
    "repeat", "break", "continue",
];

impl Parser {
    /// How to write the operator that the cursor is at, or in the middle of.
    pub(super) fn operator_advice(&self) -> Option<&'static str> {
        let (token, text) = (self.token(), &self.tree.text);
        let before = self.tree.tokens[self.at.saturating_sub(1)];
        let is_glued = before.kind.is_operator() && before.span.end == token.span.start;
        let matches = |&&(operator, _): &&(&str, &str)| match token.kind {
            Name => self.tree.slice(token.span).eq_ignore_ascii_case(operator),
            _ => {
                text[token.span.start as usize..].starts_with(operator)
                    || (is_glued && text[before.span.start as usize..].starts_with(operator))
            }
        };
        FOREIGN_OPERATORS.iter().find(matches).map(|&(_, advice)| advice)
    }

    /// The keyword that a name is one slip away from.
    pub(super) fn intended_keyword(&self, token: TokenId) -> Option<String> {
        let word = self.tree.token_text(token);
        if self.tree.tokens[token].kind != Name || !(2..10).contains(&word.len()) {
            return None;
        }
        let word = word.to_ascii_lowercase();
        if lexer::is_keyword(&word) {
            return Some(word);
        }
        let is_near = |keyword: &&&str| word.len() > 2 && strsim::osa_distance(&word, keyword) == 1;
        OFTEN_MISTYPED.iter().find(is_near).map(|&keyword| keyword.to_owned())
    }
}
