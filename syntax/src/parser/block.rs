//! Blocks: assignments, `skip`, effects and tests, with their brackets and labels.

use super::{Parsed, Parser, paren_step};
use crate::TokenKind::*;
use crate::token::Word;
use crate::unstable::BlockForm;
use crate::{Block, BlockId, BlockKind, ExprKind, ProblemKind, StmtId, lexer};

impl Parser {
    /// Runs a rule that fills in a block. A broken block stays, with an unknown value, so that
    /// navigation and hover can go on.
    #[inline]
    pub(super) fn block(
        &mut self,
        stmt: StmtId,
        form: BlockForm,
        rule: impl FnOnce(&mut Self, &mut Block) -> Parsed,
    ) -> (BlockId, Parsed) {
        let (first, node, target) = (self.at, self.tree.exprs.count(), self.tree.targets.count());
        let mut block = Block {
            kind: BlockKind::Skip,
            stmt,
            tokens: first..first,
            outer: first..first,
            label: None,
            exprs: node..node,
            targets: target..target,
            form,
            is_excused: self.error_count > 0 && self.is_in_doubt(),
        };
        let result = rule(self, &mut block);
        if result.is_err() {
            self.drop_nodes(node);
            self.leaf(ExprKind::Broken, self.at);
        }
        if block.tokens.is_empty() {
            block.tokens = block.tokens.start..self.at;
        }
        block.outer.end = self.at;
        block.exprs.end = self.tree.exprs.count();
        block.targets.end = self.tree.targets.count();
        block.kind = nearest_kind(&block);
        (self.tree.blocks.add(block), result)
    }

    /// Runs a rule between `[` and `]` with their label, or else without.
    pub(super) fn labelled(
        &mut self,
        block: &mut Block,
        rule: impl FnOnce(&mut Self, &mut Block) -> Parsed,
    ) -> Parsed {
        if self.kind() != LeftBracket {
            return rule(self, block);
        }
        block.tokens.start = self.bump() + 1;
        rule(self, block)?;
        block.tokens.end = self.at;
        self.close_bracket(block)
    }

    #[inline]
    pub(super) fn simple_block(&mut self, block: &mut Block) -> Parsed {
        if self.kind().can_be_name() && self.is_assignment_at(1) {
            return self.plain_assignment(block);
        }
        self.labelled(block, Self::action)
    }

    pub(super) fn test(&mut self, block: &mut Block) -> Parsed {
        let parens = (0..).take_while(|&distance| self.ahead(distance).kind == LeftParen).count();
        if self.ahead(parens as u32).kind != LeftBracket {
            return self.condition();
        }
        self.at += parens as u32 + 1;
        block.tokens.start = self.at;
        self.condition()?;
        block.tokens.end = self.at;
        self.close_bracket(block)?;
        (0..parens).try_for_each(|_| self.expect(RightParen, "`)`"))
    }

    fn action(&mut self, block: &mut Block) -> Parsed {
        if self.at_assignment() {
            return self.assignment(block);
        }
        if self.at_call() {
            return self.call_statement(block);
        }
        let (kind, word) = (self.kind(), self.token().word);
        block.form = match (kind, word) {
            (Skip, _) => BlockForm::Skip,
            (Read, _) => BlockForm::Read,
            (Print, _) => BlockForm::Print,
            (Assert, _) => BlockForm::Assert,
            (_, Word::Havoc) => BlockForm::Havoc,
            (_, Word::Return) => BlockForm::Return,
            (_, Word::Break) => BlockForm::Break,
            (_, Word::Continue) => BlockForm::Continue,
            _ => return Err(self.not_a_statement()),
        };
        let start = self.bump_as(if kind == Name { Keyword } else { kind });
        match block.form {
            BlockForm::Read | BlockForm::Havoc => self.read(),
            BlockForm::Print => self.print(),
            BlockForm::Assert => {
                let result = self.test(block);
                block.tokens = start..self.at;
                result
            }
            BlockForm::Return if !self.token().starts_line && !self.kind().ends_operand_list() => {
                self.expression()
            }
            BlockForm::Break | BlockForm::Continue if self.loop_depth == 0 => {
                let message = format!("{} belongs inside a loop", self.quoted(start));
                self.break_statement();
                self.out_of_place(self.tree.tokens[start].span, message);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn read(&mut self) -> Parsed {
        let has_parens = self.eat(LeftParen);
        loop {
            if self.token().starts_line
                && (self.is_assignment_at(1) || self.starts_next_statement())
            {
                return Err(self.expected("a variable"));
            }
            self.target()?;
            if !self.eat(Comma) {
                break;
            }
        }
        if has_parens { self.expect(RightParen, "`,` or `)`") } else { Ok(()) }
    }

    fn print(&mut self) -> Parsed {
        let has_parens = self.at_argument_list() && self.eat(LeftParen);
        loop {
            if self.kind() == Text {
                let first = self.bump();
                self.leaf(ExprKind::Text, first);
            } else {
                self.expression()?;
            }
            if !self.eat(Comma) {
                break;
            }
        }
        if has_parens { self.expect(RightParen, "`,` or `)`") } else { Ok(()) }
    }

    /// Tells `print(a, b)` and `print("a")` from `print (a + b) * c`.
    fn at_argument_list(&self) -> bool {
        let (mut depth, mut brackets) = (0, 0);
        for token in self.tree.tokens.iter().skip(self.at as usize) {
            depth += paren_step(token.kind);
            match token.kind {
                Comma | Text if depth == 1 && brackets == 0 => return true,
                LeftBracket if depth > 0 => brackets += 1,
                RightBracket if depth > 0 => brackets -= 1,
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
        self.at += u32::from(is_enclosed);
        block.label = self.label(block.form == BlockForm::Call)?;
        if is_enclosed { self.expect(RightBracket, "`]`") } else { Ok(()) }
    }

    /// The label at the cursor, if there is one. A call may have a second, as in `^9_10`.
    pub(super) fn label(&mut self, is_call: bool) -> Parsed<Option<u32>> {
        let has_caret = self.on_line(Caret);
        self.at += u32::from(has_caret);
        if !self.on_line(Number) && !self.on_line(Label) {
            return if has_caret { Err(self.expected("a label")) } else { Ok(None) };
        }
        self.tree.file.features.labels = true;
        let label = self.label_token(is_call);
        let (upper, lower) = lexer::split_labels(self.tree.token_text(self.at));
        let is_second = upper.is_empty() && lower.starts_with(char::is_numeric);
        if is_call && is_second && (self.on_line(Name) || self.on_line(Label)) {
            self.label_token(true);
        }
        Ok(label)
    }

    fn label_token(&mut self, may_be_two: bool) -> Option<u32> {
        let text = self.tree.token_text(self.at);
        let (upper, lower) = if may_be_two { lexer::split_labels(text) } else { (text, "") };
        let label = lexer::label_value(if upper.is_empty() { lower } else { upper });
        if label.is_none() || (!lower.is_empty() && lexer::label_value(lower).is_none()) {
            let message = "expected a label of at most 9 digits".to_owned();
            self.error(ProblemKind::Syntax, self.token().span, message);
        }
        self.bump_as(Label);
        label
    }
}

/// The released kind. A test gets its own once its bodies are parsed.
#[inline]
fn nearest_kind(block: &Block) -> BlockKind {
    use BlockForm::*;
    match block.form {
        Assign | Update(_) | Simultaneous | CountStep => BlockKind::Assign,
        Read | Havoc | Call => BlockKind::Read,
        Print => BlockKind::Print,
        Return if !block.exprs.is_empty() => BlockKind::Print,
        Assert => BlockKind::Assert,
        Skip | Test | CountTest | Return | Break | Continue => BlockKind::Skip,
    }
}
