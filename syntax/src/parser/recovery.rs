//! Finding the way back into the grammar after a mistake, so that it causes no second error.

use super::{Parser, Reported, paren_step};
use crate::TokenKind::*;
use crate::lexer::context;
use crate::token::Word;
use crate::{ProblemKind, Span, StmtId, StmtKind, Token, TokenId, family, outline};

impl Parser {
    /// Marks a statement as broken, and skips the rest of it.
    #[cold]
    pub(super) fn skip_rest(&mut self, stmt: StmtId) {
        self.current = stmt;
        self.break_statement();
        let first = self.tree.stmts[stmt].tokens.start;
        self.recover(first);
        let next = self.token();
        self.last_error_at = Some(self.at).filter(|_| !next.starts_line);
        // With indented lines below it, it may be the head of a statement that we don't know.
        self.nesting.is_lost |= self.tree.stmts[stmt].kind == StmtKind::Broken
            && next.starts_line
            && !next.kind.ends_statements()
            && self.tree.tokens[first].starts_line
            && self.tree.indentation(self.at) > self.tree.indentation(first);
    }

    /// Skips to the end of a statement that began at `first`.
    #[cold]
    pub(super) fn recover(&mut self, first: TokenId) {
        let skipped = self.tree.tokens.slice(&(first..self.at));
        let mut open_parens: i64 = skipped.iter().map(|token| paren_step(token.kind)).sum();
        let (mut open_braces, mistake) = (0_u32, self.at);
        loop {
            let Token { kind, starts_line, .. } = self.token();
            let is_unfinished = open_parens > 0 || self.at == mistake;
            let stops = match kind {
                EndOfFile => true,
                _ if self.at == first => false,
                _ if starts_line && self.at_definition(0) => true,
                _ if open_braces > 0 => false,
                RightParen => open_parens <= 0 && self.awaited.last() == Some(&RightParen),
                Semicolon => open_parens <= 0 || !self.separates_arguments(),
                RightBrace => true,
                If | While => starts_line || self.at > first + 1,
                _ if kind.ends_statements() => {
                    let is_needed = kind == Else || self.is_awaited(kind);
                    !self.previous_kind().is_operator()
                        || starts_line
                        || (is_needed && !self.ahead(1).kind.is_operator())
                }
                _ => starts_line && !self.continues_line(0, is_unfinished),
            };
            if stops {
                break;
            }
            open_parens += paren_step(kind);
            open_braces += u32::from(kind == LeftBrace);
            open_braces = open_braces.saturating_sub(u32::from(kind == RightBrace));
            let is_nesting = matches!(kind, Then | Do | Else | Begin | End);
            self.nesting.is_doubtful |= is_nesting;
            self.nesting.is_lost |= is_nesting || matches!(kind, EndIf | EndWhile | Until);
            self.bump();
        }
        self.nesting.is_lost |= open_braces > 0;
        // With a part of this statement lost, an `else` after it may have lost its `if`.
        self.nesting.is_doubtful |= open_parens != 0 || self.kind() == Else;
    }

    fn at_definition(&self, distance: u32) -> bool {
        let at = (self.at + distance).min(self.tree.tokens.count() - 1);
        outline::starts_definition(&self.tree.tokens, at as usize)
    }

    /// Whether the line that starts `distance` ahead is the rest of a broken statement.
    fn continues_line(&self, distance: u32, is_unfinished: bool) -> bool {
        let (kind, before) =
            (self.ahead(distance).kind, self.tree.tokens[self.at + distance - 1].kind);
        let wants_more =
            before.is_operator() || matches!(before, Comma | LeftParen | LeftBracket | If | While);
        let is_heading = matches!(kind, In | Out | Not) || self.ahead(distance + 1).kind == Colon;
        (kind.is_operator() && kind != Not)
            || matches!(kind, RightParen | RightBracket | Comma | Then | Do)
            || ((wants_more || (is_unfinished && !is_heading))
                && !kind.ends_statements()
                && !self.starts_statement(distance))
    }

    /// Whether the `;` at the cursor is that of `p(a; b)`.
    fn separates_arguments(&self) -> bool {
        let mut rest = (1..64).map(|distance| self.ahead(distance));
        let is_listed = |token: &Token| token.kind.can_be_name() || token.kind == Comma;
        let end = rest.find(|token| token.starts_line || !is_listed(token));
        self.ahead(1).kind == Name && end.is_some_and(|token| token.kind == RightParen)
    }

    /// Skips what stands between a test and its body, and says if a `then` or `do` ended it.
    #[cold]
    pub(super) fn skip_to_body(&mut self, test_is_sound: bool) -> bool {
        let is_stop = |&distance: &u32| match self.ahead(distance) {
            Token { kind: Then | Do | LeftBrace | Begin | Semicolon | If | While, .. } => true,
            token if token.kind.ends_statements() && token.kind != RightParen => true,
            token => token.starts_line && !self.continues_line(distance, true),
        };
        let Some(distance) = (0..4_000).find(is_stop) else {
            self.nesting.is_lost = true;
            return false;
        };
        let has_introducer = matches!(self.ahead(distance).kind, Then | Do);
        if has_introducer {
            self.at += distance + 1;
        } else {
            let starts_body = |&skipped: &u32| test_is_sound && self.starts_statement(skipped);
            self.at += (0..distance.min(2)).find(starts_body).unwrap_or(distance);
            self.nesting.is_doubtful |= !test_is_sound || self.previous_kind() == LeftParen;
        }
        self.last_error_at = Some(self.at);
        has_introducer
    }

    /// Whether the tokens `distance` ahead can only be the start of a statement.
    pub(super) fn starts_statement(&self, distance: u32) -> bool {
        let is_inside = |&at: &u32| !matches!(self.ahead(at).kind, LeftParen | LeftBracket);
        let Some(inside) = (distance..distance + 8).find(is_inside) else { return false };
        let (token, next) = (self.ahead(inside), self.ahead(inside + 1));
        let has_name = next.kind.can_be_name() && !next.starts_line;
        let is_bare = inside == distance;
        match (token.kind, token.word) {
            (If | While | Skip | Print | Read | Assert | LeftBrace | Begin, _) => true,
            (Var | Int, _) if next.kind.can_be_name() => true,
            (kind, _) if !kind.can_be_name() => false,
            (_, Word::Call | Word::For | Word::Let | Word::Havoc | Word::Array) if has_name => true,
            (_, Word::Return | Word::Break | Word::Continue | Word::Repeat | Word::For)
                if is_bare =>
            {
                true
            }
            _ if is_bare => {
                context::starts_assignment(&self.tree.tokens, (self.at + inside) as usize)
                    || self.at_definition(inside)
                    || (next.kind == LeftParen && self.is_defined(token.symbol))
            }
            _ => self.is_assignment_at(inside + 1),
        }
    }

    /// Reports the keyword at the cursor as a variable, and lets its later uses be that variable.
    #[cold]
    pub(super) fn misused_keyword(&mut self) -> Reported {
        let Token { span, symbol, kind, .. } = self.token();
        let message = format!("{} is a keyword, so it can't be a variable", self.quoted(self.at));
        if !self.misused_keywords.contains(&symbol) {
            self.misused_keywords.push(symbol);
            self.tree.file.is_tangled = true;
            for later in self.at + 1..self.tree.tokens.count() {
                let token = self.tree.tokens[later];
                let is_same = token.kind == kind && token.symbol == symbol;
                if is_same && family::stands_as_variable(&self.tree.tokens, later as usize) {
                    self.tree.tokens[later].kind = Name;
                }
            }
        }
        let reported = self.syntax_error(span, message);
        self.bump_as(Name);
        reported
    }

    /// Whether neither a `;` nor a line end comes between the last syntax error and a span.
    pub(super) fn follows_error(&self, span: Span) -> bool {
        let last = self.tree.problems.last().filter(|last| last.kind == ProblemKind::Syntax);
        last.is_some_and(|last| {
            let between = self.tree.text.get(last.span.start as usize..span.start as usize);
            between.is_some_and(|text| text.len() < 200 && !text.contains([';', '\n', '\r']))
        })
    }

    /// Whether a block at the cursor may owe a type error to an error before it.
    #[cold]
    pub(super) fn is_in_doubt(&self) -> bool {
        self.is_muted || self.has_foreign_variables() || self.follows_error(self.token().span)
    }

    /// Excuses a block that turns out to be cut short, as in `if x mod 2 = 0`.
    pub(super) fn excuse_last_block(&mut self) {
        if let Some(block) = self.tree.blocks.last_mut().filter(|it| it.outer.end == self.at) {
            block.is_excused = true;
        }
    }
}
