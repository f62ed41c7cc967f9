//! Lists of statements, and where each kind of body ends.

use super::Parser;
use crate::TokenKind::{self, *};
use crate::{Body, BodyId, BodyStyle, Problem, ProblemKind, StmtId, StmtKind, TokenId};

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
        (self.body, self.current) = (outer, owner.unwrap_or_default());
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

    /// A body that runs to a closer, which it leaves to the caller.
    pub(super) fn closed_body(&mut self, owner: StmtId, closer: TokenKind) -> BodyId {
        if self.tree.tokens[self.tree.skip_separators(self.at)].kind.ends_statements() {
            self.expected("a statement, such as `skip`");
        }
        self.body(BodyStyle::Closed, Some(owner), |parser| parser.statements(closer))
    }

    /// Stands for the body that an unfinished statement lacks.
    pub(super) fn missing_body(&mut self, owner: StmtId) -> BodyId {
        self.nesting.is_doubtful = true;
        self.body(BodyStyle::Single, Some(owner), |_| {})
    }

    /// A body of the open family. A bare one is indented against the line of `anchor`.
    pub(super) fn open_body(&mut self, owner: StmtId, anchor: TokenId) -> BodyId {
        if matches!(self.kind(), LeftBrace | LeftParen | Begin) {
            return self.bracketed(owner);
        }
        if self.kind().ends_statements() || self.kind() == Semicolon {
            self.expected("a statement");
            // The brackets after a stray token may have been meant as the body.
            let next = <[_]>::get(&self.tree.tokens, self.at as usize + 1);
            self.nesting.is_lost |= next.is_some_and(|it| matches!(it.kind, LeftBrace | Begin));
            return self.missing_body(owner);
        }
        let is_indented = self.token().starts_line
            && self.tree.indentation(self.at) > self.tree.indentation(anchor);
        if !is_indented {
            let body = self.body(BodyStyle::Single, Some(owner), Self::single_statement);
            self.check_ambiguity(body, anchor);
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
            self.check_ambiguity(body, anchor);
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

    fn single_statement(&mut self) {
        self.statement();
        let is_simple = |stmt: &crate::Stmt| {
            stmt.parent == self.body && matches!(stmt.kind, StmtKind::Simple(_))
        };
        if self.tree.stmts.last().is_some_and(is_simple) {
            self.separator();
        }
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

    fn check_ambiguity(&mut self, body: BodyId, anchor: TokenId) {
        let Some(next) = self.next_statement() else { return };
        let tree = &self.tree;
        let is_header = matches!(tree.tokens[next].kind, In | Out | Not)
            && !self.is_assignment_at(next - self.at + 1);
        let opener = tree.bodies[body].opener;
        let (first, depth) = (opener + 1, tree.indentation(next));
        let looks_inside = !tree.tokens[next].starts_line
            || depth > tree.indentation(anchor)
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

    /// The `if`, `else`, `while` or other word that a body belongs to.
    fn keyword_of(&self, body: BodyId) -> TokenId {
        let Body { opener, owner, .. } = self.tree.bodies[body];
        match owner {
            Some(owner) if self.tree.tokens[opener].kind != Else => {
                self.tree.stmts[owner].tokens.start
            }
            _ => opener,
        }
    }
}
