//! Blocks: assignments, `skip`, effects and tests, with their brackets and labels.

use super::expression::Type;
use super::{Parsed, Parser, paren_step};
use crate::TokenKind::*;
use crate::unstable::BlockForm;
use crate::{Block, BlockId, BlockKind, ExprKind, ProblemKind, StmtId, lexer};

impl Parser {
    /// Runs a rule that fills in a block. A broken block stays, with an unknown value, so that
    /// navigation and hover can go on.
    #[inline]
    pub(super) fn block(
        &mut self,
        stmt: StmtId,
        kind: BlockKind,
        rule: impl FnOnce(&mut Self, &mut Block) -> Parsed,
    ) -> (BlockId, Parsed) {
        let (first, node, target) = (self.at, self.tree.exprs.count(), self.tree.targets.count());
        let mut block = Block {
            kind,
            stmt,
            tokens: first..first,
            outer: first..first,
            label: None,
            exprs: node..node,
            targets: target..target,
            form: BlockForm::Skip,
        };
        let result = rule(self, &mut block);
        if result.is_err() {
            self.tree.exprs.truncate(node as usize);
            while self.possible_reads.pop_if(|read| *read >= node).is_some() {}
            self.leaf(ExprKind::Broken, self.at);
        }
        if block.tokens.is_empty() {
            block.tokens = block.tokens.start..self.at;
        }
        block.form = match block.kind {
            BlockKind::Assign => BlockForm::Assign,
            BlockKind::Read => BlockForm::Read,
            BlockKind::Print => BlockForm::Print,
            BlockKind::Assert => BlockForm::Assert,
            _ => BlockForm::Skip,
        };
        block.outer.end = self.at;
        block.exprs.end = self.tree.exprs.count();
        block.targets.end = self.tree.targets.count();
        (self.tree.blocks.add(block), result)
    }

    pub(super) fn simple_block(&mut self, block: &mut Block) -> Parsed {
        if self.kind() != LeftBracket {
            return self.action(block);
        }
        block.tokens.start = self.bump() + 1;
        self.action(block)?;
        block.tokens.end = self.at;
        self.close_bracket(block)
    }

    pub(super) fn test(&mut self, block: &mut Block) -> Parsed {
        let parens = (0..).take_while(|&distance| self.ahead(distance).kind == LeftParen).count();
        if self.ahead(parens as u32).kind != LeftBracket {
            return self.expression(Type::Test);
        }
        self.at += parens as u32 + 1;
        block.tokens.start = self.at;
        self.expression(Type::Test)?;
        block.tokens.end = self.at;
        self.close_bracket(block)?;
        (0..parens).try_for_each(|_| self.expect(RightParen, "`)`"))
    }

    /// Whether the tokens `distance` ahead spell an assignment operator.
    #[inline]
    pub(super) fn is_assignment_at(&self, distance: u32) -> bool {
        let token = self.ahead(distance);
        match token.kind {
            Assign | Equal => true,
            Less => {
                let dash = self.ahead(distance + 1);
                dash.kind == Minus && dash.span.start == token.span.end
            }
            _ => false,
        }
    }

    /// The operator and the value of an assignment.
    #[inline]
    pub(super) fn assigned_value(&mut self) -> Parsed {
        let is_arrow = self.kind() == Less;
        let operator = self.bump_as(Assign);
        if is_arrow {
            let end = self.token().span.end;
            self.tree.tokens[operator].span.end = end;
            self.tree.tokens[self.at].span.start = end;
            self.bump_as(Merged);
        }
        self.expression(Type::Number)
    }

    #[inline]
    fn action(&mut self, block: &mut Block) -> Parsed {
        if self.kind().can_be_name() && self.is_assignment_at(1) {
            block.kind = BlockKind::Assign;
            let target = self.bump_as(Name);
            self.tree.targets.push(target);
            return self.assigned_value();
        }
        match self.kind() {
            Skip => {
                self.bump();
                Ok(())
            }
            Read => {
                block.kind = BlockKind::Read;
                self.read()
            }
            Print => {
                block.kind = BlockKind::Print;
                self.print()
            }
            Assert => {
                block.kind = BlockKind::Assert;
                let start = self.bump();
                let result = self.test(block);
                block.tokens = start..self.at;
                result
            }
            _ => Err(self.not_a_statement()),
        }
    }

    fn read(&mut self) -> Parsed {
        self.bump();
        let has_parens = self.eat(LeftParen);
        loop {
            if self.token().starts_line && self.is_assignment_at(1) {
                return Err(self.expected("a variable"));
            }
            let target = self.variable()?;
            self.tree.targets.push(target);
            if !self.eat(Comma) {
                break;
            }
        }
        if has_parens { self.expect(RightParen, "`,` or `)`") } else { Ok(()) }
    }

    fn print(&mut self) -> Parsed {
        self.bump();
        let has_parens = self.at_argument_list() && self.eat(LeftParen);
        loop {
            if self.kind() == Text {
                let first = self.bump();
                self.leaf(ExprKind::Text, first);
            } else {
                self.expression(Type::Number)?;
            }
            if !self.eat(Comma) {
                break;
            }
        }
        if has_parens { self.expect(RightParen, "`,` or `)`") } else { Ok(()) }
    }

    /// Tells `print(a, b)` and `print("a")` from `print (a + b) * c`.
    fn at_argument_list(&self) -> bool {
        let mut depth = 0;
        for token in self.tree.tokens.iter().skip(self.at as usize) {
            depth += paren_step(token.kind);
            match token.kind {
                Comma | Text if depth == 1 => return true,
                Semicolon | Assign | Print => return false,
                _ if depth <= 0 => return false,
                _ => {}
            }
        }
        false
    }

    /// The `]` of a block, and its label if one follows.
    fn close_bracket(&mut self, block: &mut Block) -> Parsed {
        self.expect(RightBracket, "`]`")?;
        let is_enclosed = self.on_line(LeftBracket) && self.ahead(1).kind == Number;
        let has_caret = self.on_line(Caret);
        self.at += u32::from(is_enclosed || has_caret);
        if !self.on_line(Number) && !self.on_line(Label) {
            return if has_caret { Err(self.expected("a label")) } else { Ok(()) };
        }
        let label = lexer::label_value(self.tree.token_text(self.at));
        if label.is_none() {
            let message = "expected a label of at most 9 digits".to_owned();
            self.error(ProblemKind::Syntax, self.token().span, message);
        }
        block.label = label;
        self.bump_as(Label);
        if is_enclosed { self.expect(RightBracket, "`]`") } else { Ok(()) }
    }
}
