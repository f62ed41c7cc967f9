//! `for` and `repeat`.

use super::unsupported::Construct;
use super::{Parsed, Parser, Reported, paren_step};
use crate::TokenKind::*;
use crate::token::Word;
use crate::unstable::BlockForm;
use crate::{Block, BlockId, BlockKind, ExprKind, StmtId, StmtKind, TokenId};

impl Parser {
    pub(super) fn for_statement(&mut self, stmt: StmtId) -> StmtKind {
        self.bump_as(Keyword);
        if self.kind() == LeftParen { self.c_loop(stmt) } else { self.counted_loop(stmt) }
    }

    fn counted_loop(&mut self, stmt: StmtId) -> StmtKind {
        self.eat_type();
        let (init, result) = self
            .block(stmt, BlockForm::Assign, |parser, block| parser.labelled(block, Self::counter));
        let is_downward = self.token().word == Word::DownTo;
        let (test, result) = self.part(stmt, BlockForm::CountTest, result, |parser, block| {
            if !parser.eat_word(Word::To) && !parser.eat_word(Word::DownTo) {
                return Err(parser.expected("`to` or `downto`"));
            }
            (block.tokens, block.outer) = (parser.at..parser.at, parser.at..parser.at);
            parser.labelled(block, |parser, _| parser.expression())?;
            if matches!(parser.tree.token_text(parser.at), "step" | "by" | "STEP" | "BY")
                && !parser.at_assignment()
            {
                return Err(parser.unsupported(Construct::Stride, parser.token().span));
            }
            Ok(())
        });
        let anchor = self.introducer(stmt, result, Some(test), Do);
        let body = self.loop_body(stmt, anchor, "endfor");
        let (step, _) = self.block(stmt, BlockForm::CountStep, |parser, _| {
            let counter =
                parser.tree.targets.slice(&parser.tree.blocks[init].targets).first().copied();
            parser.tree.targets.extend(counter);
            Ok(())
        });
        self.tree.blocks[test].kind = BlockKind::While { end: step + 1 };
        StmtKind::Count { init, test, body, step, is_downward }
    }

    /// Steps over the `int` or `var` of a counter.
    fn eat_type(&mut self) {
        let is_declared = matches!(self.kind(), Int | Var)
            && self.ahead(1).kind.can_be_name()
            && (self.is_assignment_at(2) || self.ahead(2).word == Word::From);
        if is_declared {
            self.at += 1;
            self.tree.declared.push(self.at);
            self.tree.file.features.inner_declarations = true;
        }
    }

    /// `i := a` or `i from a`.
    fn counter(&mut self, _: &mut Block) -> Parsed {
        let counter = self.variable()?;
        self.tree.targets.push(counter);
        if self.kind() == In {
            return Err(self.unsupported(Construct::ForEach, self.token().span));
        }
        if self.is_assignment_at(0) {
            self.assignment_sign();
        } else if !self.eat_word(Word::From) {
            return Err(self.expected("`:=`"));
        }
        self.expression()
    }

    /// The next block of a head. After an error, it is broken too.
    fn part(
        &mut self,
        stmt: StmtId,
        form: BlockForm,
        so_far: Parsed,
        rule: impl FnOnce(&mut Self, &mut Block) -> Parsed,
    ) -> (BlockId, Parsed) {
        self.block(stmt, form, |parser, block| so_far.and_then(|()| rule(parser, block)))
    }

    fn c_loop(&mut self, stmt: StmtId) -> StmtKind {
        let opener = self.bump();
        self.eat_type();
        let (init, result) = self.c_action(stmt, Ok(()));
        let result = result.and_then(|()| self.c_separator(Semicolon, "`;`"));
        let (test, result) = self.part(stmt, BlockForm::Test, result, |parser, block| {
            if parser.kind() != Semicolon {
                return parser.test(block);
            }
            parser.leaf(ExprKind::Bool(true), parser.at);
            Ok(())
        });
        let result = result.and_then(|()| self.c_separator(Semicolon, "`;`"));
        let (step, result) = self.c_action(stmt, result);
        let result = result.and_then(|()| self.c_separator(RightParen, "`)`"));
        if result.is_err() {
            self.skip_c_head(opener);
        }
        let anchor = self.introducer(stmt, result, None, Do);
        let body = self.loop_body(stmt, anchor, "endfor");
        self.tree.blocks[test].kind = BlockKind::While { end: self.tree.blocks.count() };
        StmtKind::For { init, test, step, body }
    }

    /// The first or the last part of a C loop's head, if it is there.
    fn c_action(&mut self, stmt: StmtId, so_far: Parsed) -> (Option<BlockId>, Parsed) {
        if so_far.is_err() || matches!(self.kind(), Semicolon | RightParen) {
            return (None, so_far);
        }
        let (block, result) = self.block(stmt, BlockForm::Skip, |parser, block| {
            let first = parser.token().span;
            parser.simple_block(block)?;
            if matches!(block.form, BlockForm::Break | BlockForm::Continue | BlockForm::Return) {
                return Err(
                    parser.syntax_error(first, "expected an assignment, found a jump".to_owned())
                );
            }
            Ok(())
        });
        (Some(block), result)
    }

    fn c_separator(&mut self, kind: crate::TokenKind, spelling: &str) -> Parsed {
        if self.kind() == Comma {
            return Err(self.unsupported(Construct::CommaInLoop, self.token().span));
        }
        self.expect(kind, spelling)
    }

    /// Skips to the `)` that matches `opener`, if the line has it.
    fn skip_c_head(&mut self, opener: TokenId) {
        let read = self.tree.tokens.slice(&(opener..self.at));
        let mut open: i64 = read.iter().map(|token| paren_step(token.kind)).sum();
        while open > 0
            && !self.token().starts_line
            && !matches!(self.kind(), LeftBrace | RightBrace | Do)
        {
            open += paren_step(self.kind());
            self.bump();
        }
    }

    /// Whether `repeat (…)` calls a procedure of that name, having no `until` after it.
    pub(super) fn is_call_of_repeat(&mut self) -> bool {
        if self.ahead(1).kind != LeftParen || !self.is_defined(self.token().symbol) {
            return false;
        }
        let mut depth = 0;
        let close = (self.at + 1..self.tree.tokens.count() - 1).take(10_000).find(|&token| {
            depth += paren_step(self.tree.tokens[token].kind);
            depth <= 0
        });
        close.is_some_and(|close| self.tree.tokens[close + 1].kind != Until)
    }

    pub(super) fn repeat_statement(&mut self, stmt: StmtId) -> StmtKind {
        let keyword = self.bump_as(Keyword);
        self.control_depth += 1;
        self.loop_depth += 1;
        let body = self.closed_body(stmt, Until);
        self.loop_depth -= 1;
        self.control_depth -= 1;
        self.close(body, keyword, Until, "`until`");
        let is_closed = self.tree.bodies[body].closer.is_some();
        let (test, result) =
            self.part(stmt, BlockForm::Test, is_closed.then_some(()).ok_or(Reported), Self::test);
        if is_closed && result.and_then(|()| self.last_invariants(stmt)).is_err() {
            self.recover(self.tree.blocks[test].outer.start - 1);
        }
        self.tree.blocks[test].kind = BlockKind::While { end: test + 1 };
        StmtKind::Repeat { body, test }
    }

    /// Those on the line of the `until`.
    fn last_invariants(&mut self, stmt: StmtId) -> Parsed {
        let is_there = self.token().word == Word::Invariant && !self.token().starts_line;
        if is_there { self.invariants(stmt) } else { Ok(()) }
    }
}
