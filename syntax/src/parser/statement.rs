//! Telling one kind of statement from another, and where each ends.

use super::{MAX_NESTING, Parsed, Parser, Reported};
use crate::TokenKind::*;
use crate::token::Word;
use crate::unstable::BlockForm;
use crate::{Stmt, StmtId, StmtKind, outline};

impl Parser {
    pub(super) fn statement(&mut self) {
        let is_assignment = self.kind().can_be_name() && self.is_assignment_at(1);
        if !is_assignment && self.at_declaration() {
            return self.declaration();
        }
        let stmt = self.start_statement();
        let result = match self.kind() {
            _ if is_assignment => self.simple(stmt),
            _ if self.is_assigned_keyword() => Err(self.misused_keyword()),
            If => self.nested_statement(stmt, Self::if_statement),
            While => self.nested_statement(stmt, Self::while_statement),
            LeftBrace | LeftParen | Begin => {
                self.nested_statement(stmt, |parser, stmt| StmtKind::Group(parser.bracketed(stmt)))
            }
            Skip | Read | Print | Assert | LeftBracket => self.simple(stmt),
            _ => self.worded(stmt),
        };
        self.end_statement(stmt, result);
    }

    /// A statement that starts with a word that may also be a variable.
    fn worded(&mut self, stmt: StmtId) -> Parsed {
        let next = self.ahead(1);
        let has_name = next.kind.can_be_name() && !next.starts_line;
        let has_bracket = matches!(next.kind, LeftParen | LeftBracket) && !next.starts_line;
        match self.token().word {
            _ if self.at_assignment() => self.simple(stmt),
            _ if outline::starts_definition(&self.tree.tokens, self.at as usize) => {
                self.definition(stmt)
            }
            Word::For if has_name || has_bracket => {
                self.nested_statement(stmt, Self::for_statement)
            }
            Word::Repeat if !(has_bracket && self.is_call_of_repeat()) => {
                self.nested_statement(stmt, Self::repeat_statement)
            }
            Word::Let if has_name => self.let_statement(stmt),
            Word::Return | Word::Break | Word::Continue | Word::Havoc => self.simple(stmt),
            _ if self.at_annotation() => self.annotation_statement(stmt),
            _ if self.at_call() => self.simple(stmt),
            _ => self.header(stmt),
        }
    }

    #[inline]
    pub(super) fn start_statement(&mut self) -> StmtId {
        self.current = self.tree.stmts.add(Stmt {
            kind: StmtKind::Broken,
            tokens: self.at..self.at,
            parent: self.body,
            end: 0,
            has_error: false,
            is_broken: false,
        });
        self.current
    }

    #[inline]
    pub(super) fn end_statement(&mut self, stmt: StmtId, result: Parsed) {
        if let Err(Reported) = result {
            self.skip_rest(stmt);
        }
        self.tree.stmts[stmt].tokens.end = self.at;
        self.tree.stmts[stmt].end = self.tree.stmts.count();
    }

    #[inline]
    fn simple(&mut self, stmt: StmtId) -> Parsed {
        let (block, result) = self.block(stmt, BlockForm::Skip, Self::simple_block);
        self.tree.stmts[stmt].kind = StmtKind::Simple(block);
        result
    }

    fn nested_statement(
        &mut self,
        stmt: StmtId,
        rule: fn(&mut Self, StmtId) -> StmtKind,
    ) -> Parsed {
        if self.statement_depth >= MAX_NESTING {
            return Err(self.too_deep());
        }
        // What stands in a wrapper need not be indented.
        let is_wrapper = self.kind() == Begin && self.control_depth == 0;
        let fence = self.layout_end(self.at).filter(|_| !is_wrapper);
        self.statement_depth += 1;
        self.tree.stmts[stmt].kind = self.fenced(fence, |parser| rule(parser, stmt));
        self.statement_depth -= 1;
        Ok(())
    }

    pub(super) fn too_deep(&mut self) -> Reported {
        self.exceed("statements are nested deeper than the limit of 1,000 levels")
    }

    /// Checks that the statement just parsed ends here.
    #[inline]
    pub(super) fn separator(&mut self) {
        let token = self.token();
        if token.kind != Semicolon && !token.starts_line && !token.kind.ends_statements() {
            self.missing_separator();
        }
    }

    #[cold]
    fn missing_separator(&mut self) {
        if self.kind() == Dot && self.previous_kind() == End && self.ahead(1).kind == EndOfFile {
            self.bump();
            return;
        }
        let is_separate = self.closed_at == self.at || self.follows_heading();
        let last = self.tree.stmts.count() - 1;
        let is_leaf = self.tree.stmts[last].tokens.end == self.at
            && self.tree.stmts[last].parent == self.body;
        if self.last_error_at == Some(self.at) && self.starts_statement(0) {
            return;
        }
        let joiner = self.joining_construct();
        if is_separate && joiner.is_none() {
            return;
        }
        // What is left over belongs to the statement before it, unless that has bodies.
        let stmt = if is_leaf { last } else { self.start_statement() };
        self.current = stmt;
        match joiner {
            Some((construct, span)) => self.refuse_joiner(construct, span),
            None => self.expected("`;` or a new line"),
        };
        if joiner.is_some() || !self.starts_statement(0) {
            self.recover(self.at);
        }
        self.end_statement(stmt, Ok(()));
    }

    /// Whether the cursor is after `β :`, or after the parentheses of `in` or `out`.
    fn follows_heading(&self) -> bool {
        matches!(self.previous_kind(), Colon | RightParen)
            && self.tree.stmts.last().is_some_and(|stmt| stmt.kind == StmtKind::Header)
    }

    pub(super) fn is_assigned_keyword(&self) -> bool {
        self.kind().is_reserved()
            && !self.ahead(1).starts_line
            && match self.ahead(1).kind {
                Equal => !matches!(self.kind(), If | While),
                next => next == Assign,
            }
    }
}
