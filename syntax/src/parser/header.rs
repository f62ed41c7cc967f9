//! What surrounds the code: `in` and `out`, and `program`.

use super::{Parsed, Parser};
use crate::TokenKind::{self, *};
use crate::lexer::context;
use crate::{BodyStyle, Ports, StmtId, StmtKind, TokenId, outline};

impl Parser {
    /// A statement that is neither a block, nor control, nor a group.
    pub(super) fn header(&mut self, stmt: StmtId) -> Parsed {
        let has_tilde = self.kind() == Not && self.ahead(1).kind.can_be_name();
        let word = self.at + u32::from(has_tilde);
        let has_colon = self.ahead(u32::from(has_tilde) + 1).kind == Colon;
        let keyword = match (self.tree.tokens[word].kind, self.tree.token_text(word)) {
            (Name, "vin") if has_colon => In,
            (Name, "vout") if has_colon => Out,
            (Name, "β") if has_colon => Tag,
            (Name, _) if self.at == 0 && outline::is_program(&self.tree.tokens) => Program,
            (keyword, _) if !has_tilde => keyword,
            _ => Unknown,
        };
        match keyword {
            In | Out | Tag => {
                let is_nested = self.control_depth > 0 || self.procedure.is_some();
                if is_nested {
                    let message = format!("{} belongs at the top level", self.quoted(word));
                    self.break_statement();
                    self.out_of_place(self.tree.tokens[word].span, message);
                }
                self.tree.stmts[stmt].kind = StmtKind::Header;
                self.at = word;
                self.bump_as(keyword);
                self.eat(Colon);
                if keyword == Tag { Ok(()) } else { self.ports(keyword) }
            }
            Program if self.at == 0 => {
                self.program(stmt);
                Ok(())
            }
            _ => Err(self.not_a_statement()),
        }
    }

    /// The list after `in` or `out`, which may be empty.
    fn ports(&mut self, keyword: TokenKind) -> Parsed {
        let has_parens = self.on_line(LeftParen) && self.eat(LeftParen);
        let mut names = Vec::new();
        let mut result = Ok(());
        if self.kind().can_be_name() && (has_parens || !self.token().starts_line) {
            result = self.port_names(&mut names);
        }
        self.declare_ports(keyword, names, self.at - 1);
        result?;
        if has_parens { self.expect(RightParen, "`,` or `)`") } else { Ok(()) }
    }

    fn port_names(&mut self, names: &mut Vec<TokenId>) -> Parsed {
        loop {
            names.push(self.variable()?);
            self.empty_brackets();
            self.type_annotation()?;
            if !self.eat(Comma) {
                return Ok(());
            }
        }
    }

    pub(super) fn declare_ports(&mut self, keyword: TokenKind, names: Vec<TokenId>, last: TokenId) {
        let ports = if keyword == In { &mut self.tree.inputs } else { &mut self.tree.outputs };
        match ports {
            Some(ports) if !names.is_empty() => {
                ports.names.extend(names);
                ports.last = last;
            }
            Some(_) => {}
            None => *ports = Some(Ports { names, last }),
        }
    }

    fn program(&mut self, stmt: StmtId) {
        let keyword = self.bump_as(Program);
        let is_statement = context::starts_assignment(&self.tree.tokens, self.at as usize)
            || outline::starts_definition(&self.tree.tokens, self.at as usize);
        if self.on_line(Name) && !is_statement {
            self.bump_as(Tag);
        }
        if self.contracts(stmt).is_err() {
            self.nesting.is_lost = true;
            self.recover(keyword);
        }
        if self.kind() == Is && !self.at_assignment() {
            self.bump();
        }
        let body = self.body(BodyStyle::Wrapper, Some(stmt), |parser| parser.statements(End));
        // In `program … begin … end`, one `end` serves both.
        let last = self.tree.children(body).last().map(|stmt| self.tree.stmts[stmt].tokens.start);
        let has_main_block = last.is_some_and(|first| self.tree.tokens[first].kind == Begin);
        if self.kind() == End || !has_main_block {
            self.close(body, keyword, End, "`end`");
        }
        self.tree.stmts[stmt].kind = StmtKind::Group(body);
    }
}
