//! Assignments: plain, of an element, of several at once, updates and `x := ?`.

use super::{Parsed, Parser};
use crate::TokenKind::*;
use crate::lexer::context;
use crate::token::Word;
use crate::unstable::BlockForm;
use crate::{BinaryOp, Block};

impl Parser {
    /// Whether the tokens `distance` ahead spell an assignment sign.
    #[inline]
    pub(super) fn is_assignment_at(&self, distance: u32) -> bool {
        context::is_assignment_sign(&self.tree.tokens, (self.at + distance) as usize)
    }

    /// Whether an assignment of any form starts at the cursor, if only half written.
    pub(super) fn at_assignment(&self) -> bool {
        let (token, next) = (self.token(), self.ahead(1));
        let is_plain = token.kind == Name && token.word == Word::Other;
        (is_plain && !next.starts_line && matches!(next.kind, LeftBracket | Comma))
            || context::starts_assignment(&self.tree.tokens, self.at as usize)
            || (context::is_doubled(&token, &next) && self.ahead(2).kind.can_be_name())
    }

    /// `x := e`, which most statements are.
    #[inline]
    pub(super) fn plain_assignment(&mut self, block: &mut Block) -> Parsed {
        let target = self.name();
        self.tree.targets.push(target);
        self.assigned_value(block)
    }

    pub(super) fn assignment(&mut self, block: &mut Block) -> Parsed {
        block.form = BlockForm::Assign;
        if context::is_doubled(&self.token(), &self.ahead(1)) {
            self.update_sign(block);
            return self.target();
        }
        self.target()?;
        if context::is_doubled(&self.token(), &self.ahead(1)) {
            self.update_sign(block);
            return Ok(());
        }
        if context::is_update_sign(&self.tree.tokens, self.at as usize) {
            self.update_sign(block);
            return self.expression();
        }
        let mut others = 0;
        while self.eat(Comma) {
            block.form = BlockForm::Simultaneous;
            self.target()?;
            others += 1;
        }
        if !self.is_assignment_at(0) {
            return Err(self.expected("`:=`"));
        }
        if others == 0 {
            return self.assigned_value(block);
        }
        self.assignment_sign();
        self.expression()?;
        for _ in 0..others {
            self.expect(Comma, "`,` and a value for each variable")?;
            self.expression()?;
        }
        if self.kind() == Comma {
            let message = "there are more values than variables".to_owned();
            return Err(self.syntax_error(self.token().span, message));
        }
        Ok(())
    }

    /// A variable or an element that is assigned.
    pub(super) fn target(&mut self) -> Parsed {
        let name = self.variable()?;
        self.tree.targets.push(name);
        self.indices()
    }

    pub(super) fn indices(&mut self) -> Parsed {
        (self.operands, self.expression_depth, self.in_test) = (0, 0, false);
        while self.at_index() {
            self.index()?;
        }
        Ok(())
    }

    /// The sign and the value of an assignment.
    #[inline]
    pub(super) fn assigned_value(&mut self, block: &mut Block) -> Parsed {
        block.form = BlockForm::Assign;
        self.assignment_sign();
        if self.kind() == Unknown && self.tree.token_text(self.at) == "?" {
            block.form = BlockForm::Havoc;
            self.bump_as(Nondet);
            return Ok(());
        }
        self.expression()?;
        let value = &self.tree.exprs[block.exprs.start];
        if self.tree.exprs.count() == block.exprs.start + 1
            && self.tree.tokens[value.tokens.start].kind == Nondet
        {
            block.form = BlockForm::Havoc;
            self.tree.exprs.pop();
        }
        Ok(())
    }

    #[inline]
    pub(super) fn assignment_sign(&mut self) {
        if self.kind() == Less {
            self.bump_pair(Assign);
        } else {
            self.bump_as(Assign);
        }
    }

    fn update_sign(&mut self, block: &mut Block) {
        block.form = BlockForm::Update(match self.kind() {
            Plus => BinaryOp::Add,
            Minus => BinaryOp::Subtract,
            Star => BinaryOp::Multiply,
            Slash => BinaryOp::Divide,
            _ => BinaryOp::Remainder,
        });
        self.bump_pair(Update);
    }
}
