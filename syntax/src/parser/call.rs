//! Call statements.

use super::unsupported::Construct;
use super::{Parsed, Parser, paren_step};
use crate::Block;
use crate::TokenKind::*;
use crate::token::Word;
use crate::unstable::BlockForm;

impl Parser {
    /// Whether a call statement starts at the cursor.
    pub(super) fn at_call(&self) -> bool {
        let (token, next) = (self.token(), self.ahead(1));
        if token.word == Word::Call && next.kind.can_be_name() && !next.starts_line {
            return true;
        }
        let is_name = token.kind.can_be_name() && !matches!(token.kind, Read | Print | Assert);
        if !is_name || next.kind != LeftParen || next.starts_line {
            return false;
        }
        if matches!(token.word, Word::Return | Word::Havoc) {
            return false;
        }
        self.is_defined(token.symbol)
            || (token.kind == Name
                && !matches!(
                    self.intended_keyword(self.at).as_deref(),
                    Some("if" | "while" | "else")
                )
                && Construct::starting_with(self.tree.token_text(self.at)).is_none()
                && !self.has_body_after_arguments())
    }

    /// Whether the name at the cursor is followed by `(…) {`.
    pub(super) fn has_body_after_arguments(&self) -> bool {
        let mut depth = 0;
        let close = (1..200).find(|&distance| {
            depth += paren_step(self.ahead(distance).kind);
            depth <= 0
        });
        close.is_some_and(|distance| {
            let next = self.ahead(distance + 1);
            matches!(next.kind, LeftBrace | Then | Do) && !next.starts_line
        })
    }

    pub(super) fn call_statement(&mut self, block: &mut Block) -> Parsed {
        block.form = BlockForm::Call;
        if self.ahead(1).kind != LeftParen {
            self.bump_as(Keyword);
        }
        let (name, mut position) = (self.token().symbol, 0);
        self.is_defined(name);
        self.bump_as(Function);
        // `call p` needs no parentheses for its no arguments.
        if self.token().starts_line || self.kind().ends_operand_list() {
            return Ok(());
        }
        self.expect(LeftParen, "`(`")?;
        let mut are_results = self.eat(Semicolon);
        while self.kind() != RightParen {
            let signature = self.signatures.get(&name);
            let is_result =
                are_results || signature.is_some_and(|it| it.get(position) == Some(&true));
            if is_result && self.at_lone_variable() {
                let target = self.name();
                self.tree.targets.push(target);
            } else {
                self.expression()?;
            }
            position += 1;
            if !are_results && self.at_result_list() {
                are_results = true;
            } else if self.kind() != Comma {
                break;
            } else if self.ahead(1).kind == RightParen {
                self.bump();
                return Err(self.expected("an expression"));
            }
            self.bump();
        }
        self.expect(RightParen, "`,` or `)`")
    }

    fn at_lone_variable(&self) -> bool {
        self.kind().can_be_name() && matches!(self.ahead(1).kind, Comma | RightParen | Semicolon)
    }

    /// Whether the cursor is at a `;` that results follow, and not the next statement.
    fn at_result_list(&self) -> bool {
        let mut depth = 1;
        let ends = |&distance: &u32| {
            let kind = self.ahead(distance).kind;
            depth += paren_step(kind);
            depth == 0
                || kind.is_reserved()
                || matches!(kind, Semicolon | Assign | Equal | EndOfFile)
        };
        self.kind() == Semicolon
            && (1..4_000).find(ends).is_some_and(|end| self.ahead(end).kind == RightParen)
    }
}
