//! Lists of statements, and where each kind of body ends.

use super::{MAX_NESTING, Parsed, Parser, Reported};
use crate::TokenKind::{self, *};
use crate::{
    BlockKind, Body, BodyId, BodyStyle, Problem, ProblemKind, Stmt, StmtId, StmtKind, TokenId,
};

impl Parser {
    pub(super) fn file(&mut self) {
        self.body(BodyStyle::Wrapper, None, |parser| parser.statements(EndOfFile));
    }

    /// Runs a rule whose statements go into a new body.
    pub(super) fn body(
        &mut self,
        style: BodyStyle,
        owner: Option<StmtId>,
        rule: impl FnOnce(&mut Self),
    ) -> BodyId {
        let (first, opener) = (self.tree.stmts.count(), self.at.saturating_sub(1));
        let body =
            self.tree.bodies.add(Body { style, owner, stmts: first..first, opener, closer: None });
        let outer = std::mem::replace(&mut self.body, body);
        rule(self);
        self.body = outer;
        self.tree.bodies[body].stmts.end = self.tree.stmts.count();
        body
    }

    /// Statements up to a token that this body, or one around it, waits for.
    pub(super) fn statements(&mut self, closer: TokenKind) {
        let outer_margin = std::mem::take(&mut self.margin);
        self.awaited.push(closer);
        loop {
            while self.eat(Semicolon) {}
            if !self.kind().ends_statements() || self.is_assigned_keyword() {
                self.statement();
                self.separator();
            } else if self.is_awaited(self.kind()) || self.is_wrong_closer(closer) {
                break;
            } else {
                self.stray_closer();
            }
        }
        self.awaited.pop();
        self.margin = outer_margin;
    }

    /// The body of an `if`, `else` or `while` in a file of the open family.
    pub(super) fn open_body(&mut self, owner: StmtId) -> BodyId {
        if matches!(self.kind(), LeftBrace | LeftParen | Begin) {
            return self.bracketed(owner);
        }
        if self.kind().ends_statements() || self.kind() == Semicolon {
            self.expected("a statement");
            self.has_lost_nesting = true;
            return self.body(BodyStyle::Single, Some(owner), |_| {});
        }
        let is_indented = self.token().starts_line
            && self.tree.indentation(self.at) > self.tree.indentation(self.at - 1);
        if !is_indented {
            let body = self.body(BodyStyle::Single, Some(owner), Self::statement);
            self.check_ambiguity(body);
            return body;
        }
        let body = self.body(BodyStyle::Indented, Some(owner), Self::indented_statements);
        if self.tree.children(body).nth(1).is_some() {
            let message = "only their indentation makes these statements one body".to_owned();
            let span = self.tree.tokens[self.tree.bodies[body].opener].span;
            self.tree.problems.push(Problem {
                kind: ProblemKind::ImplicitBlock(body),
                span,
                message,
            });
        }
        // Between the depth of the body and that of its owner, a statement lines up with neither.
        let owner_depth = self.tree.indentation(self.tree.stmts[owner].tokens.start);
        if self.next_statement().is_some_and(|next| self.tree.indentation(next) > owner_depth) {
            self.check_ambiguity(body);
        }
        body
    }

    pub(super) fn bracketed(&mut self, owner: StmtId) -> BodyId {
        let (closer, spelling) = match self.kind() {
            LeftBrace => (RightBrace, "`}`"),
            LeftParen => (RightParen, "`)`"),
            _ => (End, "`end`"),
        };
        let opener = self.bump();
        let body = self.body(BodyStyle::Bracketed, Some(owner), |parser| parser.statements(closer));
        self.close(body, opener, closer, spelling);
        body
    }

    /// Takes the token that closes a body, or reports that `opener` lacks it.
    pub(super) fn close(
        &mut self,
        body: BodyId,
        opener: TokenId,
        closer: TokenKind,
        spelling: &str,
    ) {
        if closes(closer, self.kind()) {
            self.tree.bodies[body].closer = Some(self.bump());
        } else if self.is_wrong_closer(closer) {
            let wanted = format!("{spelling} to close the {}", self.quoted(opener));
            let message = format!("expected {wanted}, found {}", self.quoted(self.at));
            self.syntax_error(self.token().span, message);
            self.bump();
        } else if !self.is_muted
            && !self.has_lost_nesting
            && self.missing_closers.len() < super::MAX_ERRORS
        {
            let culprit = self.robbed_by(body, opener);
            let spelling = if self.tree.tokens[culprit].kind == self.tree.tokens[opener].kind {
                spelling
            } else {
                "its closer"
            };
            let message =
                format!("this {} is never closed: expected {spelling}", self.quoted(culprit));
            let span = self.tree.tokens[culprit].span;
            self.missing_closers.push(Problem { kind: ProblemKind::Syntax, span, message });
        }
    }

    /// A body that lacks its closer may have lost it to a body inside it. An `else` out of
    /// place tells, or else indentation.
    fn robbed_by(&self, body: BodyId, opener: TokenId) -> TokenId {
        let tree = &self.tree;
        let thief = |inner: &Body| {
            let first = tree.stmts[inner.owner?].tokens.start;
            let closer = inner.closer.filter(|&closer| tree.tokens[closer].starts_line)?;
            let opener = if inner.style == BodyStyle::Closed { first } else { inner.opener };
            (tree.indentation(closer) < tree.indentation(first)).then_some((closer, opener))
        };
        let is_reported = |opener: TokenId| {
            self.missing_closers.iter().any(|problem| problem.span == tree.tokens[opener].span)
        };
        let before_else = self.body_with_stray_else.filter(|&inner| inner >= body);
        let before_else = before_else.map(|inner| &tree.bodies[inner]);
        if let Some(inner) = before_else.filter(|inner| inner.style == BodyStyle::Bracketed)
            && !is_reported(inner.opener)
        {
            return inner.opener;
        }
        let thieves = tree.bodies.iter().skip(body as usize + 1).take(10_000).filter_map(thief);
        thieves.min().map(|(_, thief)| thief).filter(|&thief| !is_reported(thief)).unwrap_or(opener)
    }

    pub(super) fn statement(&mut self) {
        let is_assignment = self.kind().can_be_name() && self.is_assignment_at(1);
        if !is_assignment && matches!(self.kind(), Var | Int) && self.ahead(1).kind.can_be_name() {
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
            _ => self.header(stmt),
        };
        self.end_statement(stmt, result);
    }

    #[inline]
    pub(super) fn start_statement(&mut self) -> StmtId {
        let tokens = self.at..self.at;
        self.tree.stmts.add(Stmt {
            kind: StmtKind::Broken,
            tokens,
            parent: self.body,
            end: 0,
            has_error: false,
        })
    }

    #[inline]
    pub(super) fn end_statement(&mut self, stmt: StmtId, result: Parsed) {
        if let Err(Reported) = result {
            self.tree.stmts[stmt].has_error = true;
            self.recover(self.tree.stmts[stmt].tokens.start);
            self.last_error_at = Some(self.at).filter(|_| !self.token().starts_line);
        }
        self.tree.stmts[stmt].tokens.end = self.at;
        self.tree.stmts[stmt].end = self.tree.stmts.count();
    }

    #[inline]
    fn simple(&mut self, stmt: StmtId) -> Parsed {
        let (block, result) = self.block(stmt, BlockKind::Skip, Self::simple_block);
        self.tree.stmts[stmt].kind = StmtKind::Simple(block);
        result
    }

    fn nested_statement(
        &mut self,
        stmt: StmtId,
        rule: fn(&mut Self, StmtId) -> StmtKind,
    ) -> Parsed {
        if self.statement_depth >= MAX_NESTING {
            return Err(self.exceed("statements are nested deeper than the limit of 1,000 levels"));
        }
        self.statement_depth += 1;
        self.tree.stmts[stmt].kind = rule(self, stmt);
        self.statement_depth -= 1;
        Ok(())
    }

    fn indented_statements(&mut self) {
        let depth = self.tree.indentation(self.at);
        let outer_margin = std::mem::replace(&mut self.margin, depth);
        loop {
            self.statement();
            self.separator();
            let Some(next) = self.next_statement() else { break };
            if self.tree.tokens[next].starts_line && self.tree.indentation(next) < depth {
                break;
            }
            self.at = next;
        }
        self.margin = outer_margin;
    }

    /// The first token of the statement after the cursor, if one follows in this list.
    fn next_statement(&self) -> Option<TokenId> {
        let next = self.tree.skip_separators(self.at);
        (!self.tree.tokens[next].kind.ends_statements()).then_some(next)
    }

    fn check_ambiguity(&mut self, body: BodyId) {
        let Some(next) = self.next_statement() else { return };
        let tree = &self.tree;
        let is_header = matches!(tree.tokens[next].kind, In | Out | Not)
            && !self.is_assignment_at(next - self.at + 1);
        let opener = tree.bodies[body].opener;
        let (first, depth) = (opener + 1, tree.indentation(next));
        let looks_inside = !tree.tokens[next].starts_line
            || depth > tree.indentation(opener)
            || (tree.tokens[first].starts_line && depth >= tree.indentation(first));
        let is_reported = self.last_ambiguity_at == Some(next) || self.last_error_at == Some(next);
        if !looks_inside || is_header || is_reported {
            return;
        }
        self.last_ambiguity_at = Some(next);
        let keyword = self.quoted(self.keyword_of(body));
        let message = if tree.bodies[body].style == BodyStyle::Indented {
            let line = tree.line_of(tree.tokens[next].span.start) + 1;
            format!(
                "line {line} is outside this {keyword}, as it is indented less than the body: align it or add brackets"
            )
        } else {
            format!(
                "only one statement belongs to this {keyword}, though the next looks as if it did too: add brackets"
            )
        };
        let span = tree.tokens[self.keyword_of(body)].span;
        self.tree.problems.push(Problem { kind: ProblemKind::AmbiguousBody(body), span, message });
    }

    /// The `if`, `else` or `while` that a body belongs to.
    fn keyword_of(&self, body: BodyId) -> TokenId {
        let Body { opener, owner, .. } = self.tree.bodies[body];
        match owner {
            Some(owner) if self.tree.tokens[opener].kind != Else => {
                self.tree.stmts[owner].tokens.start
            }
            _ => opener,
        }
    }

    /// Checks that the statement just parsed ends here.
    #[inline]
    fn separator(&mut self) {
        let token = self.token();
        if token.kind != Semicolon && !token.starts_line && !token.kind.ends_statements() {
            self.missing_separator();
        }
    }

    #[cold]
    fn missing_separator(&mut self) {
        if self.kind() == Dot && self.previous_kind() == End && self.ahead(1).kind == EndOfFile {
            self.bump();
        } else if self.refuse_operator().is_err() {
            self.recover(self.at);
        } else if !self.follows_closer() && !self.follows_heading() {
            self.expected("`;` or a new line");
            if !self.starts_statement(0) {
                self.recover(self.at);
            }
        }
    }

    /// Whether the cursor is after `β :`, or after the parentheses of `in` or `out`.
    fn follows_heading(&self) -> bool {
        matches!(self.previous_kind(), Colon | RightParen)
            && self.tree.stmts.last().is_some_and(|stmt| stmt.kind == StmtKind::Header)
    }

    fn follows_closer(&self) -> bool {
        // A body that just closed is the last one opened, or one around it.
        let mut around = std::iter::successors(self.tree.bodies.last(), |body| {
            Some(&self.tree.bodies[self.tree.stmts[body.owner?].parent])
        });
        around.any(|body| body.closer == Some(self.at - 1))
    }

    fn is_assigned_keyword(&self) -> bool {
        self.kind().is_reserved()
            && !self.ahead(1).starts_line
            && match self.ahead(1).kind {
                Equal => !matches!(self.kind(), If | While),
                next => next == Assign,
            }
    }

    fn is_awaited(&self, kind: TokenKind) -> bool {
        let waits = |&closer: &TokenKind| closes(closer, kind);
        kind == EndOfFile || self.awaited.iter().rev().any(waits)
    }

    /// Whether the cursor is at `od` where `fi` belongs, or the like.
    fn is_wrong_closer(&self, closer: TokenKind) -> bool {
        matches!(closer, Else | EndIf | EndWhile)
            && matches!(self.kind(), EndIf | EndWhile)
            && !self.is_awaited(self.kind())
    }
}

/// Whether a token ends a body that waits for `closer`. A closed `then` branch waits for `Else`.
fn closes(closer: TokenKind, kind: TokenKind) -> bool {
    match closer {
        Else => matches!(kind, Else | EndIf | End),
        EndIf | EndWhile => kind == closer || kind == End,
        _ => kind == closer,
    }
}
