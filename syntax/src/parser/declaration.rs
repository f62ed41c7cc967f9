//! `var`, `int`, `array` and `let`.

use super::unsupported::Construct;
use super::{MAX_NESTING, Parsed, Parser};
use crate::TokenKind::*;
use crate::lexer::context;
use crate::token::Word;
use crate::unstable::BlockForm;
use crate::{BlockId, NodeId, StmtId, StmtKind, TokenId};

/// The nodes of an array's sizes.
type Sizes = (NodeId, NodeId);

impl Parser {
    pub(super) fn at_declaration(&self) -> bool {
        let (token, next) = (self.token(), self.ahead(1));
        let is_array = token.word == Word::Array;
        if !matches!(token.kind, Var | Int) && !is_array {
            return false;
        }
        if next.kind == LeftBracket && !next.starts_line {
            return !context::starts_assignment(&self.tree.tokens, self.at as usize);
        }
        next.kind.can_be_name() && !(is_array && next.starts_line)
    }

    /// `var x, y : T` or `int x = 1, a[9]`, as one statement for each variable.
    pub(super) fn declaration(&mut self) {
        let mut stmt = self.start_statement();
        let (keyword, first_node) = (self.kind(), self.tree.exprs.count());
        self.bump_as(if keyword == Name { Keyword } else { keyword });
        let is_array = keyword == Name || self.kind() == LeftBracket;
        let mut result = self.sizes();
        let shared = is_array.then_some((first_node, self.tree.exprs.count()));
        let mut continues = false;
        loop {
            result = result.and_then(|()| self.declarator(stmt, shared, continues));
            if let StmtKind::Declarator { initialiser: Some(initialiser), continues: false } =
                self.tree.stmts[stmt].kind
                && result.is_ok()
                && keyword == Var
                && self.on_line(In)
            {
                result = self.local_body(stmt, initialiser, self.tree.file.family.closes_var);
            }
            let is_declarator = !matches!(self.tree.stmts[stmt].kind, StmtKind::Let { .. });
            let goes_on = result.is_ok() && is_declarator && self.kind() == Comma;
            self.end_statement(stmt, result);
            if !goes_on {
                return;
            }
            self.bump();
            (stmt, result, continues) = (self.start_statement(), Ok(()), true);
        }
    }

    /// Any number of `[n]` and `[]`.
    pub(super) fn sizes(&mut self) -> Parsed {
        let first_node = self.tree.exprs.count();
        (self.operands, self.expression_depth, self.in_test) = (0, 0, false);
        while self.at_index() || self.at_empty_brackets() {
            if self.at_empty_brackets() {
                self.empty_brackets();
            } else if let Err(reported) = self.index() {
                self.drop_nodes(first_node);
                return Err(reported);
            }
        }
        Ok(())
    }

    fn at_empty_brackets(&self) -> bool {
        self.on_line(LeftBracket) && self.ahead(1).kind == RightBracket
    }

    /// Any number of `[]`.
    pub(super) fn empty_brackets(&mut self) {
        while self.at_empty_brackets() {
            self.bump_as(LeftIndex);
            self.bump_as(RightIndex);
        }
    }

    fn declarator(&mut self, stmt: StmtId, shared: Option<Sizes>, continues: bool) -> Parsed {
        if self.ahead(1).kind == LeftParen && !self.ahead(1).starts_line {
            return Err(self.unsupported(Construct::TypedFunction, self.token().span));
        }
        let name = self.declared_variable()?;
        let first_node = self.tree.exprs.count();
        self.sizes()?;
        let own = (self.at > name + 1).then_some((first_node, self.tree.exprs.count()));
        self.type_annotation()?;
        let (mut initialiser, mut result) = (None, Ok(()));
        if self.is_assignment_at(0) {
            let block;
            (block, result) = self.initialiser(stmt, name);
            initialiser = Some(block);
        }
        self.tree.stmts[stmt].kind = match own.or(shared) {
            Some(sizes) => {
                self.tree.file.features.arrays = true;
                StmtKind::ArrayDeclarator { name, sizes, initialiser, continues }
            }
            None => StmtKind::Declarator { initialiser, continues },
        };
        result
    }

    pub(super) fn declared_variable(&mut self) -> Parsed<TokenId> {
        let name = self.variable()?;
        self.tree.declared.push(name);
        self.tree.file.features.inner_declarations |= self.statement_depth > 0;
        Ok(name)
    }

    fn initialiser(&mut self, stmt: StmtId, name: TokenId) -> (BlockId, Parsed) {
        self.tree.targets.push(name);
        self.block(stmt, BlockForm::Assign, |parser, block| {
            block.targets.start -= 1;
            block.outer.start = name;
            block.tokens = name..name;
            if !parser.is_assignment_at(0) {
                return Err(parser.expected("`:=`"));
            }
            parser.assigned_value(block)
        })
    }

    pub(super) fn type_annotation(&mut self) -> Parsed {
        if !self.eat(Colon) {
            return Ok(());
        }
        if !self.kind().can_be_name() {
            return Err(self.expected("a type"));
        }
        let (span, is_array) = (self.token().span, self.token().word == Word::Array);
        let name = self.tree.token_text(self.at);
        self.tree.file.features.booleans |=
            name.eq_ignore_ascii_case("bool") || name.eq_ignore_ascii_case("boolean");
        self.bump_as(Tag);
        self.empty_brackets();
        if self.at_index() || (is_array && self.on_line(Name)) {
            return Err(self.unsupported(Construct::ArrayType, span));
        }
        Ok(())
    }

    pub(super) fn let_statement(&mut self, stmt: StmtId) -> Parsed {
        self.bump_as(Keyword);
        let name = self.declared_variable()?;
        self.type_annotation()?;
        let (initialiser, result) = self.initialiser(stmt, name);
        self.tree.stmts[stmt].kind =
            StmtKind::Declarator { initialiser: Some(initialiser), continues: false };
        if self.kind() != In {
            result?;
            return Err(self.expected("`in`"));
        }
        self.local_body(stmt, initialiser, self.tree.file.family.closes_let)
    }

    /// The `in` of a local variable, and the body after it.
    fn local_body(&mut self, stmt: StmtId, initialiser: BlockId, has_end: bool) -> Parsed {
        if self.statement_depth >= MAX_NESTING {
            return Err(self.too_deep());
        }
        self.tree.file.features.inner_declarations = true;
        let (first, keyword) = (self.tree.stmts[stmt].tokens.start, self.bump());
        self.statement_depth += 1;
        self.control_depth += 1;
        let body = self.fenced(self.layout_end(first), |parser| {
            if !has_end {
                return parser.open_body(stmt, keyword);
            }
            let body = parser.closed_body(stmt, End);
            parser.close(body, first, End, "`end`");
            body
        });
        self.control_depth -= 1;
        self.statement_depth -= 1;
        self.tree.stmts[stmt].kind = StmtKind::Let { initialiser, body };
        Ok(())
    }
}
