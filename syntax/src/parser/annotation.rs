//! `pre`, `post` and `inv`, with implications and quantifiers.

use super::{Parsed, Parser};
use crate::TokenKind::*;
use crate::token::Word;
use crate::unstable::{Annotation, Place};
use crate::{BinaryOp, ExprKind, StmtId, StmtKind, UnaryOp};

impl Parser {
    /// Whether an annotation starts at the cursor.
    pub(super) fn at_annotation(&mut self) -> bool {
        let next = self.ahead(1);
        if !self.token().word.is_annotation() || self.at_assignment() {
            return false;
        }
        let is_alone =
            next.kind.ends_operand_list() || (next.starts_line && self.starts_statement(1));
        !is_alone && (next.kind != LeftParen || !self.is_defined(self.token().symbol))
    }

    pub(super) fn annotation_statement(&mut self, stmt: StmtId) -> Parsed {
        self.tree.stmts[stmt].kind = StmtKind::Annotation;
        let is_pre = self.token().word == Word::Pre;
        // The loop of an `Inv(A)` is found once its neighbours are parsed.
        let result = self.annotation(stmt, Place::Here(stmt));
        // What it uses is unknown, and is not used here.
        self.nesting.is_lost |= result.is_err() && !is_pre;
        if self.previous_kind() == RightParen {
            self.closed_at = self.at;
        }
        result
    }

    /// The `pre` and `post` in a header.
    pub(super) fn contracts(&mut self, stmt: StmtId) -> Parsed {
        while self.token().word != Word::Invariant && self.at_annotation() {
            self.annotation(stmt, Place::Here(stmt))?;
            self.eat(Semicolon);
        }
        Ok(())
    }

    /// The invariants between the test of a loop and its `do`, or its `do` and its body.
    pub(super) fn invariants(&mut self, stmt: StmtId) -> Parsed {
        loop {
            let is_statement = self.previous_kind() == Do && self.tree.token_text(self.at) == "Inv";
            if self.token().word == Word::Invariant && !is_statement && self.at_annotation() {
                self.annotation(stmt, Place::Loop(stmt))?;
            } else if self.kind() == LeftBrace && self.tree.is_closed && self.at_braced_test() {
                let first = self.bump();
                let result = self.formula(first, stmt, Place::Loop(stmt));
                if result.and_then(|()| self.expect(RightBrace, "`}`")).is_err() {
                    while !matches!(self.kind(), RightBrace | EndOfFile) {
                        self.bump();
                    }
                    self.eat(RightBrace);
                }
                if let Some(annotation) = self.tree.annotations.last_mut() {
                    annotation.tokens.end = self.at;
                }
            } else {
                return Ok(());
            }
            if self.kind() == Semicolon && !self.ahead(1).kind.ends_statements() {
                self.bump();
            }
        }
    }

    fn annotation(&mut self, stmt: StmtId, of_invariant: Place) -> Parsed {
        let place = match self.token().word {
            Word::Pre => Place::Start(self.procedure),
            Word::Post => Place::End(self.procedure),
            _ => of_invariant,
        };
        let first = self.bump_as(Keyword);
        self.eat(Colon);
        self.formula(first, stmt, place)
    }

    fn formula(&mut self, first: u32, stmt: StmtId, place: Place) -> Parsed {
        let first_node = self.tree.exprs.count();
        self.bound = Some(Vec::new());
        let result = self.condition();
        self.bound = None;
        let sound = first_node..if result.is_ok() { self.tree.exprs.count() } else { first_node };
        let nodes = self.tree.exprs.slice(&sound).to_vec();
        self.drop_nodes(first_node);
        let of_kind =
            |kind| (first..self.at).filter(|&it| self.tree.tokens[it].kind == kind).collect();
        let (variables, bound) = (of_kind(Name), of_kind(Tag));
        let tokens = first..self.at;
        self.tree.annotations.push(Annotation { tokens, place, variables, bound, stmt, nodes });
        result
    }

    /// Whether the braces at the cursor hold a test, and not statements.
    fn at_braced_test(&mut self) -> bool {
        let mut is_test = false;
        for distance in 1..2_000 {
            let (token, next) = (self.ahead(distance), self.ahead(distance + 1));
            match token.kind {
                RightBrace => break,
                Less if self.is_assignment_at(distance) => {}
                Less | LessEqual | Greater | GreaterEqual | NotEqual | DoubleEqual => {
                    is_test = true
                }
                And | Or | Not | True | False => is_test = true,
                Unknown => is_test |= self.tree.slice(token.span) != "?",
                Assign | Semicolon | Until | LeftBrace | EndOfFile => return false,
                Assert if !next.kind.is_operator() || matches!(next.kind, Not | Minus | Plus) => {
                    return false;
                }
                Name if token.word.is_annotation() && !next.kind.is_operator() => return false,
                Name if token.word == Word::Quantifier => {
                    is_test |= next.kind == Name && !next.starts_line
                }
                // No assignment has an operator on its left.
                Plus | Minus | Star | Slash | Percent if distance == 2 => {
                    is_test |= !crate::lexer::context::starts_assignment(
                        &self.tree.tokens,
                        self.at as usize + 1,
                    );
                }
                Number if distance == 1 => is_test = true,
                kind if kind.is_reserved() => return false,
                _ => {}
            }
        }
        if is_test || self.ahead(1).kind != Name || self.ahead(2).kind != LeftParen {
            return is_test;
        }
        // `{sorted(a)}` calls no procedure.
        self.at += 1;
        let is_predicate =
            !self.token().word.takes_operand() && !self.is_defined(self.token().symbol);
        self.at -= 1;
        is_predicate
    }

    pub(super) fn at_implication(&self) -> bool {
        let (token, next) = (self.token(), self.ahead(1));
        match token.kind {
            Equal | DoubleEqual | Minus => next.kind == Greater && token.touches(&next),
            Unknown => matches!(self.tree.slice(token.span), "⇒" | "⟹" | "→"),
            _ => false,
        }
    }

    pub(super) fn implication(&mut self) -> Parsed {
        let (first, first_node) = (self.at, self.tree.exprs.count());
        self.binary(0)?;
        if !self.at_implication() {
            return Ok(());
        }
        if self.kind() == Unknown {
            self.bump_as(Logic);
        } else {
            self.bump_pair(Logic);
        }
        self.nested(Self::implication)?;
        self.node(ExprKind::Binary(BinaryOp::Or), first, first_node)
    }

    pub(super) fn at_quantifier(&self) -> bool {
        let (token, next) = (self.token(), self.ahead(1));
        let is_sign = || matches!(self.tree.slice(token.span), "\\" | "∀" | "∃");
        self.bound.is_some()
            && (token.word == Word::Quantifier || (token.kind == Unknown && is_sign()))
            && next.kind.can_be_name()
            && !next.starts_line
            && !matches!(next.kind, Is | In if self.ahead(2).kind != Comma)
    }

    pub(super) fn quantifier(&mut self) -> Parsed {
        let (first, first_node) = (self.at, self.tree.exprs.count());
        if self.kind() == Unknown {
            self.bump_as(Logic);
        }
        if self.ahead(1).kind.can_be_name() {
            self.eat_word(Word::Quantifier);
        }
        let outer = self.bound.as_ref().map_or(0, Vec::len);
        while self.kind().can_be_name() {
            let name = self.token().symbol;
            self.bound.get_or_insert_default().push(name);
            self.bump_as(Tag);
            let has_another = matches!(self.ahead(2).kind, Comma | Dot | Colon);
            if self.kind() == Comma && self.ahead(1).kind.can_be_name() && has_another {
                self.bump();
            }
        }
        if self.kind() == Colon && self.ahead(1).kind == Int {
            self.at += 2;
        }
        if !self.eat(Comma) && !self.eat(Dot) {
            self.expect(Colon, "`,` or `.`")?;
            self.eat(Colon);
        }
        self.implication()?;
        self.bound.get_or_insert_default().truncate(outer);
        self.node(ExprKind::Unary(UnaryOp::Not), first, first_node)
    }

    /// Gives each `Inv(A)` the loop that it opens, else the next, else the one around it.
    pub(super) fn place_invariants(&mut self) {
        let tree = &mut self.tree;
        let mut previous = None;
        for annotation in &mut tree.annotations {
            let Place::Here(stmt) = annotation.place else { continue };
            tree.file.is_tangled = true;
            // A run of annotations shares one place.
            let known = previous.filter(|&(end, _)| stmt < end);
            let (end, place) = known.unwrap_or_else(|| {
                let body = &tree.bodies[tree.stmts[stmt].parent];
                let is_code = |&other: &StmtId| tree.stmts[other].kind != StmtKind::Annotation;
                let is_loop = |&other: &StmtId| tree.stmts[other].kind.is_loop();
                let next = (stmt..body.stmts.end).find(is_code);
                let owner = |&inner: &StmtId| tree.bodies[tree.stmts[inner].parent].owner;
                let around = std::iter::successors(body.owner, owner).find(is_loop);
                let opened = body
                    .owner
                    .filter(is_loop)
                    .filter(|_| !(body.stmts.start..stmt).rev().any(|it| is_code(&it)));
                (next.unwrap_or(body.stmts.end), opened.or(next.filter(is_loop)).or(around))
            });
            previous = Some((end, place));
            annotation.place = place.map_or(annotation.place, Place::Loop);
        }
    }
}
