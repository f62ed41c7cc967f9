//! Pairing closers with their openers, and what to say where they don't pair up.

use super::{MAX_ERRORS, Parser};
use crate::TokenKind::{self, *};
use crate::{Body, BodyId, BodyStyle, Problem, ProblemKind, Span, TokenId};

/// How well the bodies of one procedure, or of the main program, have paired up.
#[derive(Default)]
pub(super) struct Nesting {
    pub(super) missing_closers: Vec<Problem>,
    pub(super) misplaced: Vec<Problem>,
    body_with_stray_else: Option<BodyId>,
    /// Recovery may have skipped an opener or a closer, so one that is left over is no new mistake.
    pub(super) is_doubtful: bool,
    /// A statement may be in the wrong body.
    pub(super) is_lost: bool,
}

impl Parser {
    /// Takes the token that closes a body, or reports that `opener` lacks it.
    #[inline]
    pub(super) fn close(
        &mut self,
        body: BodyId,
        opener: TokenId,
        closer: TokenKind,
        spelling: &str,
    ) {
        if closes(closer, self.kind()) {
            self.tree.bodies[body].closer = Some(self.bump());
            self.closed_at = self.at;
        } else {
            self.missing_closer(body, opener, closer, spelling);
        }
    }

    #[cold]
    fn missing_closer(&mut self, body: BodyId, opener: TokenId, closer: TokenKind, spelling: &str) {
        self.tree.file.is_tangled = true;
        if self.is_wrong_closer(closer) {
            let wanted = format!("{spelling} to close the {}", self.quoted(opener));
            let message = format!("expected {wanted}, found {}", self.quoted(self.at));
            self.syntax_error(self.token().span, message);
            self.nesting.is_lost = true;
            self.bump();
            return;
        }
        let content = self.tree.bodies[body].opener + 1;
        let is_empty = self.tree.bodies[body].stmts.is_empty();
        // Its extent is plain to see if it is empty, or if it is a run of indented lines.
        let is_intact = self.kind() == EndOfFile
            && (is_empty || (self.layout.is_some() && self.tree.tokens[content].starts_line));
        let is_reported = is_empty && self.last_error_at == Some(self.at);
        let culprit = if is_intact { opener } else { self.robbed_by(body, opener) };
        let is_alike = self.tree.tokens[culprit].kind == self.tree.tokens[opener].kind;
        let spelling = if is_alike { spelling } else { "its closer" };
        let message = format!("this {} is never closed: expected {spelling}", self.quoted(culprit));
        let span = self.tree.tokens[culprit].span;
        self.break_statement();
        if is_intact {
            if !is_reported && !self.nesting.is_doubtful {
                self.error(ProblemKind::Syntax, span, message);
            }
            self.unwritten_rest(body);
            return;
        }
        self.nesting.is_lost = true;
        if !self.is_muted
            && !self.nesting.is_doubtful
            && self.nesting.missing_closers.len() < MAX_ERRORS
        {
            self.nesting.missing_closers.push(Problem { kind: ProblemKind::Syntax, span, message });
        }
    }

    /// Ends a body that is never closed with a broken statement, which stands for what is to come.
    fn unwritten_rest(&mut self, body: BodyId) {
        let outer = (std::mem::replace(&mut self.body, body), self.current);
        let stmt = self.start_statement();
        self.break_statement();
        self.end_statement(stmt, Ok(()));
        self.tree.bodies[body].stmts.end = self.tree.stmts.count();
        (self.body, self.current) = outer;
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
            self.nesting
                .missing_closers
                .iter()
                .any(|problem| problem.span == tree.tokens[opener].span)
        };
        let before_else = self.nesting.body_with_stray_else.filter(|&inner| inner >= body);
        let before_else = before_else.map(|inner| &tree.bodies[inner]);
        if let Some(inner) = before_else.filter(|inner| inner.style == BodyStyle::Bracketed)
            && !is_reported(inner.opener)
        {
            return inner.opener;
        }
        let thieves = tree.bodies.iter().skip(body as usize + 1).take(10_000).filter_map(thief);
        thieves.min().map(|(_, thief)| thief).filter(|&thief| !is_reported(thief)).unwrap_or(opener)
    }

    /// Steps over an `else` or a closer that nothing waits for.
    #[cold]
    pub(super) fn stray_closer(&mut self) {
        self.nesting.is_lost = true;
        let message = match self.kind() {
            Until => "this `until` has no `repeat`".to_owned(),
            Else => {
                "this `else` has no `if`: put brackets around a `then` branch of several statements"
                    .to_owned()
            }
            _ => format!("expected a statement, but this {} closes nothing", self.quoted(self.at)),
        };
        if self.on_line(RightParen) {
            self.excuse_last_block();
        }
        if self.last_error_at != Some(self.at) {
            self.out_of_place(self.token().span, message);
        }
        if self.kind() == Else {
            self.nesting.body_with_stray_else.get_or_insert(self.body);
        }
        if self.kind() == Until || (self.on_line(RightParen) && self.ahead(1).kind.is_operator()) {
            // An expression goes on after it.
            self.recover(self.at);
        } else {
            self.bump();
        }
        self.last_error_at = Some(self.at);
    }

    /// Reports what is wrong only if the bodies around it end where they seem to.
    #[cold]
    pub(super) fn out_of_place(&mut self, span: Span, message: String) {
        let nesting = &mut self.nesting;
        let is_explained =
            nesting.body_with_stray_else.is_some() || (nesting.is_doubtful && nesting.is_lost);
        if !is_explained && !self.is_muted && nesting.misplaced.len() < MAX_ERRORS {
            nesting.misplaced.push(Problem { kind: ProblemKind::Syntax, span, message });
        }
    }

    /// Reports what failed to pair up in a procedure or the main program, and says if it is lost.
    pub(super) fn settle_nesting(&mut self, outer: Nesting) -> bool {
        let mut nesting = std::mem::replace(&mut self.nesting, outer);
        // After a body that is never closed, what else fails to pair up is the same mistake.
        let unclosed = nesting.missing_closers.iter().map(|problem| problem.span).min();
        nesting.misplaced.retain(|stray| unclosed.is_none_or(|opener| stray.span < opener));
        self.tree.file.departures +=
            (nesting.missing_closers.len() + nesting.misplaced.len()) as u32;
        self.tree.problems.append(&mut nesting.missing_closers);
        self.tree.problems.append(&mut nesting.misplaced);
        nesting.is_lost
    }

    pub(super) fn is_awaited(&self, kind: TokenKind) -> bool {
        let waits = |&closer: &TokenKind| closes(closer, kind);
        kind == EndOfFile || self.awaited.iter().rev().any(waits)
    }

    /// Whether the cursor is at `od` where `fi` belongs, or the like.
    pub(super) fn is_wrong_closer(&self, closer: TokenKind) -> bool {
        matches!(closer, Else | EndIf | EndWhile)
            && matches!(self.kind(), EndIf | EndWhile)
            && !self.is_awaited(self.kind())
    }
}

/// Whether a token ends a body that waits for `closer`. A closed `then` branch waits for `Else`.
pub(super) fn closes(closer: TokenKind, kind: TokenKind) -> bool {
    match closer {
        Else => matches!(kind, Else | EndIf | End),
        EndIf | EndWhile | EndProcedure => kind == closer || kind == End,
        _ => kind == closer,
    }
}
