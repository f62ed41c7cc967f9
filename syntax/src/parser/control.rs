//! `if` and `while`, and what all statements with a head and a body share.

use super::nesting::closes;
use super::{Parsed, Parser};
use crate::TokenKind::{self, *};
use crate::token::Word;
use crate::unstable::BlockForm;
use crate::{BlockId, BlockKind, BodyId, Expr, ExprKind, StmtId, StmtKind, TokenId, UnaryOp};

/// The token whose line a body is indented against. `None` if a broken head has no body yet.
pub(super) type Anchor = Option<TokenId>;

impl Parser {
    pub(super) fn if_statement(&mut self, stmt: StmtId) -> StmtKind {
        let keyword = self.bump();
        let (test, result) = self.block(stmt, BlockForm::Test, Self::test);
        let anchor = self.introducer(stmt, result, Some(test), Then);
        let then = self.arm(stmt, anchor, Else);
        let else_start = self.tree.blocks.count();
        let has_else = anchor.is_some() && self.eat_else(stmt, then);
        let otherwise = has_else.then(|| self.arm(stmt, Some(self.at - 1), EndIf));
        if self.tree.is_closed && anchor.is_some() {
            let spelling = self.closer_spelling(EndIf);
            self.close(otherwise.unwrap_or(then), keyword, EndIf, &spelling);
            self.refuse_two_word_closer(keyword, "endif");
        }
        self.tree.blocks[test].kind = BlockKind::If { else_start, end: self.tree.blocks.count() };
        StmtKind::If { test, then, otherwise }
    }

    pub(super) fn while_statement(&mut self, stmt: StmtId) -> StmtKind {
        self.bump();
        let (test, result) = self.block(stmt, BlockForm::Test, Self::test);
        let anchor = self.introducer(stmt, result, Some(test), Do);
        let body = self.loop_body(stmt, anchor, "endwhile");
        self.tree.blocks[test].kind = BlockKind::While { end: self.tree.blocks.count() };
        StmtKind::While { test, body }
    }

    /// The body of a `while` or a `for`, with its closer.
    pub(super) fn loop_body(&mut self, stmt: StmtId, anchor: Anchor, joined: &str) -> BodyId {
        self.loop_depth += 1;
        let body = self.arm(stmt, anchor, EndWhile);
        self.loop_depth -= 1;
        if self.tree.is_closed && anchor.is_some() {
            let (keyword, spelling) =
                (self.tree.stmts[stmt].tokens.start, self.closer_spelling(EndWhile));
            self.close(body, keyword, EndWhile, &spelling);
            self.refuse_two_word_closer(keyword, joined);
        }
        body
    }

    /// The `then` or `do` after a head, and any invariants. With no `test`, it may be left out.
    pub(super) fn introducer(
        &mut self,
        stmt: StmtId,
        head: Parsed,
        test: Option<BlockId>,
        introducer: TokenKind,
    ) -> Anchor {
        let is_sound = head.is_ok();
        if let Ok(anchor) = head.and_then(|()| self.sound_introducer(stmt, test, introducer)) {
            return Some(anchor);
        }
        self.break_statement();
        let closer = if introducer == Do { EndWhile } else { Else };
        let has_body = self.skip_to_body(is_sound) || !self.lacks_body(stmt, closer);
        let anchor = self.at - 1;
        if has_body && introducer == Do {
            let _ = self.invariants(stmt);
        }
        has_body.then_some(anchor)
    }

    fn sound_introducer(
        &mut self,
        stmt: StmtId,
        test: Option<BlockId>,
        introducer: TokenKind,
    ) -> Parsed<TokenId> {
        let mut anchor = self.at - 1;
        let may_omit =
            self.kind() != introducer && test.is_none_or(|test| self.can_omit_introducer(test));
        if introducer == Do && self.token().word == Word::Invariant {
            self.invariants(stmt)?;
        }
        if self.kind() == introducer {
            anchor = self.bump();
        } else if !may_omit && self.kind() != LeftBrace {
            return Err(self.expected(if introducer == Do { "`do`" } else { "`then`" }));
        }
        if introducer == Do {
            self.invariants(stmt)?;
        }
        Ok(anchor)
    }

    /// Whether what follows a broken head is no part of its statement.
    pub(super) fn lacks_body(&self, stmt: StmtId, closer: TokenKind) -> bool {
        let next = self.tree.skip_separators(self.at);
        let token = self.tree.tokens[next];
        let depth = self.tree.indentation(self.tree.stmts[stmt].tokens.start);
        match token.kind {
            EndOfFile => true,
            LeftBrace | Begin if next == self.at => false,
            kind if kind.ends_statements() => {
                !closes(closer, kind) || (token.starts_line && self.tree.indentation(next) != depth)
            }
            _ if token.starts_line => self.tree.indentation(next) <= depth,
            _ => next > self.at,
        }
    }

    /// Whether the test ends in the parentheses of a test, as `(a < b)` and `not (a < b)` do.
    fn can_omit_introducer(&self, test: BlockId) -> bool {
        if self.previous_kind() != RightParen || matches!(self.kind(), Then | Do | RightParen) {
            return false;
        }
        if self.tree.blocks[test].tokens.end < self.at {
            return true;
        }
        let joins_tests = |expr: &Expr| match expr.kind {
            ExprKind::Binary(op) => op.is_connective(),
            kind => kind == ExprKind::Unary(UnaryOp::Not),
        };
        let mut rightmost = self.tree.exprs.iter().rev();
        let last = rightmost.find(|expr| expr.parens > 0 || !joins_tests(expr));
        let Some(last) = last.filter(|expr| expr.parens > 0) else { return false };
        if crate::check::is_test(last.kind) {
            return true;
        }
        let mut rest = (0..200).map(|distance| self.ahead(distance).kind);
        let next = rest.find(|kind| matches!(kind, Then | Do | Semicolon | If | While));
        let is_limit = self.tree.blocks[test].form == BlockForm::CountTest;
        (is_limit || self.starts_statement(0)) && !matches!(next, Some(Then | Do))
    }

    /// Refuses `end if` and `end while`, unless the second word starts a statement.
    fn refuse_two_word_closer(&mut self, keyword: TokenId, joined: &str) {
        let is_repeated = || {
            !self.token().starts_line
                && self.token().symbol == self.tree.tokens[keyword].symbol
                && self.kind() <= While
        };
        if self.previous_kind() != End || !is_repeated() {
            return;
        }
        let next = self.ahead(1);
        let ends_line = next.starts_line && self.starts_statement(1);
        if ends_line || next.kind == Semicolon || next.kind.ends_statements() {
            let span = self.tree.span(&(self.at - 1..self.at + 1));
            self.syntax_error(span, format!("expected one word here: `end` or `{joined}`"));
            self.bump_as(Unknown);
            self.closed_at = self.at;
        }
    }

    fn arm(&mut self, stmt: StmtId, anchor: Anchor, closer: TokenKind) -> BodyId {
        self.control_depth += 1;
        let body = match anchor {
            None => self.missing_body(stmt),
            Some(_) if self.tree.is_closed => self.closed_body(stmt, closer),
            Some(anchor) => self.open_body(stmt, anchor),
        };
        self.control_depth -= 1;
        body
    }

    fn eat_else(&mut self, stmt: StmtId, then: BodyId) -> bool {
        let next = self.tree.skip_separators(self.at);
        let token = self.tree.tokens[next];
        let is_outside =
            || self.margin > 0 && token.starts_line && self.tree.indentation(next) < self.margin;
        let is_ours = token.kind == Else && !is_outside();
        if is_ours {
            self.at = next + 1;
            // Once it is finished, this `if` may have an `else` of its own, and this be another's.
            let tree = &self.tree;
            let first = tree.stmts[stmt].tokens.start;
            self.nesting.is_lost |= tree.bodies[then].stmts.is_empty()
                && tree.bodies[then].style.is_bare()
                && tree.bodies[self.body].style.is_bare()
                && !(token.starts_line
                    && tree.tokens[first].starts_line
                    && tree.indentation(next) == tree.indentation(first));
        }
        is_ours
    }

    /// How a missing closer is best spelt. Empty if the closer is there.
    fn closer_spelling(&self, closer: TokenKind) -> String {
        if self.kind() == closer || self.kind() == End {
            return String::new();
        }
        let nearby = self.at.saturating_sub(2_000)..(self.at + 2_000).min(self.tree.tokens.count());
        match nearby.into_iter().find(|&token| self.tree.tokens[token].kind == closer) {
            Some(token) => self.quoted(token),
            None if closer == EndIf => "`fi` or `end`".to_owned(),
            None => "`od` or `end`".to_owned(),
        }
    }
}
