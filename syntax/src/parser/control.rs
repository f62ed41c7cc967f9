//! `if` and `while`.

use super::Parser;
use super::unsupported::Construct;
use crate::TokenKind::{self, *};
use crate::{BlockId, BlockKind, BodyId, BodyStyle, Expr, ExprKind, StmtId, StmtKind, UnaryOp};

impl Parser {
    pub(super) fn if_statement(&mut self, stmt: StmtId) -> StmtKind {
        let keyword = self.at;
        let test = self.head(stmt, Then, "`then`");
        let then = self.arm(stmt, Else);
        let else_start = self.tree.blocks.count();
        let otherwise = self.eat_else().then(|| self.arm(stmt, EndIf));
        if self.tree.is_closed {
            let spelling = self.closer_spelling(EndIf);
            self.close(otherwise.unwrap_or(then), keyword, EndIf, &spelling);
            self.refuse_two_word_closer(If, "endif");
        }
        self.tree.blocks[test].kind = BlockKind::If { else_start, end: self.tree.blocks.count() };
        StmtKind::If { test, then, otherwise }
    }

    pub(super) fn while_statement(&mut self, stmt: StmtId) -> StmtKind {
        let keyword = self.at;
        let test = self.head(stmt, Do, "`do`");
        if self.at_invariant() {
            self.unsupported(Construct::Invariant, self.token().span);
            self.recover(self.at);
        }
        let body = self.arm(stmt, EndWhile);
        if self.tree.is_closed {
            let spelling = self.closer_spelling(EndWhile);
            self.close(body, keyword, EndWhile, &spelling);
            self.refuse_two_word_closer(While, "endwhile");
        }
        self.tree.blocks[test].kind = BlockKind::While { end: self.tree.blocks.count() };
        StmtKind::While { test, body }
    }

    /// The keyword, the test and the `then` or `do` after it.
    fn head(&mut self, stmt: StmtId, introducer: TokenKind, spelling: &str) -> BlockId {
        self.bump();
        let (test, result) = self.block(stmt, BlockKind::Skip, Self::test);
        self.tree.blocks[test].form = crate::unstable::BlockForm::Test;
        if result.is_ok() {
            if self.eat(introducer) || self.can_omit_introducer(test) {
                return test;
            }
            if matches!(self.tree.token_text(self.at), "inv" | "invariant") {
                self.unsupported(Construct::Invariant, self.token().span);
            } else {
                self.expected(spelling);
            }
        }
        self.tree.stmts[stmt].has_error = true;
        self.skip_to_body(result.is_ok());
        test
    }

    /// Whether the test ends in the parentheses of a test, as `(a < b)` and `not (a < b)` do.
    fn can_omit_introducer(&self, test: BlockId) -> bool {
        if self.previous_kind() != RightParen || matches!(self.kind(), Then | Do | RightParen) {
            return false;
        }
        if self.tree.blocks[test].tokens.end < self.at {
            return true;
        }
        if self.mistyped_block == Some(test) {
            let is_enclosed = self.tree.exprs.last().is_some_and(|root| root.parens > 0);
            let mut rest = (0..200).map(|distance| self.ahead(distance).kind);
            let next = rest.find(|kind| matches!(kind, Then | Do | Semicolon | If | While));
            return is_enclosed && self.starts_statement(0) && !matches!(next, Some(Then | Do));
        }
        let joins_tests = |expr: &Expr| match expr.kind {
            ExprKind::Binary(op) => op.is_connective(),
            kind => kind == ExprKind::Unary(UnaryOp::Not),
        };
        let mut rightmost = self.tree.exprs.iter().rev();
        let last = rightmost.find(|expr| expr.parens > 0 || !joins_tests(expr));
        last.is_some_and(|expr| expr.parens > 0)
    }

    /// Refuses `end if` and `end while`, unless the second word starts a statement.
    fn refuse_two_word_closer(&mut self, keyword: TokenKind, joined: &str) {
        if self.previous_kind() != End || !self.on_line(keyword) {
            return;
        }
        let next = self.ahead(1);
        let ends_line = next.starts_line && self.starts_statement(1);
        if ends_line || next.kind == Semicolon || next.kind.ends_statements() {
            let span = self.tree.span(&(self.at - 1..self.at + 1));
            self.syntax_error(span, format!("expected one word here: `end` or `{joined}`"));
            self.bump_as(Unknown);
        }
    }

    fn arm(&mut self, stmt: StmtId, closer: TokenKind) -> BodyId {
        self.control_depth += 1;
        let body = if self.tree.is_closed {
            if self.tree.tokens[self.tree.skip_separators(self.at)].kind.ends_statements() {
                self.expected("a statement, such as `skip`");
            }
            self.body(BodyStyle::Closed, Some(stmt), |parser| parser.statements(closer))
        } else {
            self.open_body(stmt)
        };
        self.control_depth -= 1;
        body
    }

    fn eat_else(&mut self) -> bool {
        let next = self.tree.skip_separators(self.at);
        let token = self.tree.tokens[next];
        let is_outside =
            || self.margin > 0 && token.starts_line && self.tree.indentation(next) < self.margin;
        let is_ours = token.kind == Else && !is_outside();
        if is_ours {
            self.at = next + 1;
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

    /// `do {x > 0}`: braces that hold a test, and not statements.
    fn at_invariant(&self) -> bool {
        if !self.tree.is_closed || self.kind() != LeftBrace {
            return false;
        }
        let inside = self.tree.tokens.iter().skip(self.at as usize + 1);
        let mut inside = inside.take_while(|token| token.kind != RightBrace).take(100);
        inside.all(|token| {
            let starts_statement = token.kind.is_keyword() && !matches!(token.kind, True | False);
            !starts_statement && !matches!(token.kind, Assign | Semicolon)
        }) && !matches!(self.ahead(1).kind, RightBrace)
            && !self.is_assignment_at(2)
    }
}
