//! Expressions, by precedence climbing.

use super::unsupported::Construct;
use super::{MAX_NESTING, MAX_OPERANDS, Parsed, Parser, Reported};
use crate::TokenKind::{self, *};
use crate::lexer::context;
use crate::token::Word;
use crate::{BinaryOp, Expr, ExprKind, NodeId, TokenId, UnaryOp, outline};

impl Parser {
    /// A whole expression where a value belongs.
    #[inline]
    pub(super) fn expression(&mut self) -> Parsed {
        (self.operands, self.expression_depth, self.in_test) = (0, 0, false);
        self.binary(0)
    }

    /// A whole expression where a test belongs.
    pub(super) fn condition(&mut self) -> Parsed {
        (self.operands, self.expression_depth, self.in_test) = (0, 0, true);
        self.enclosed()
    }

    /// What may stand between parentheses.
    pub(super) fn enclosed(&mut self) -> Parsed {
        if self.bound.is_some() { self.implication() } else { self.binary(0) }
    }

    pub(super) fn leaf(&mut self, kind: ExprKind, first: TokenId) {
        self.tree.exprs.push(Expr { kind, tokens: first..self.at, parens: 0, size: 1 });
    }

    /// Takes back the nodes from `first` on.
    pub(super) fn drop_nodes(&mut self, first: NodeId) {
        self.tree.exprs.truncate(first as usize);
        while self.possible_reads.pop_if(|read| *read >= first).is_some() {}
    }

    pub(super) fn binary(&mut self, weakest: u8) -> Parsed {
        let (first, first_node) = (self.at, self.tree.exprs.count());
        self.operand()?;
        while let Some(op) = binary_op(self.kind()).filter(|op| op.precedence() > weakest) {
            if self.bound.is_some() && self.at_implication() {
                break;
            }
            self.bump();
            self.binary(op.precedence())?;
            self.node(ExprKind::Binary(op), first, first_node)?;
        }
        Ok(())
    }

    #[inline]
    fn operand(&mut self) -> Parsed {
        let token = self.token();
        let kind = match token.kind {
            Number => ExprKind::Number { digits: token.symbol, negative: false },
            kind if kind.can_be_name() => {
                let next = self.ahead(1).kind;
                let is_plain = kind == Name && !token.starts_line && self.bound.is_none();
                if !is_plain || matches!(next, LeftParen | LeftBracket) {
                    return self.named_operand();
                }
                ExprKind::Name(token.symbol)
            }
            True | False => ExprKind::Bool(token.kind == True),
            LeftParen => return self.nested(Self::parenthesised),
            Minus | Plus | Not => return self.nested(Self::unary),
            LeftBracket if !self.starts_statement(0) || (!token.starts_line && self.at_array()) => {
                return self.nested(Self::array);
            }
            Unknown if self.at_quantifier() => return self.nested(Self::quantifier),
            _ => return Err(self.not_an_operand()),
        };
        self.count_operand()?;
        let first = self.bump();
        self.leaf(kind, first);
        Ok(())
    }

    /// A variable, an element or a call.
    fn named_operand(&mut self) -> Parsed {
        let (token, next) = (self.token(), self.ahead(1));
        if self.at_quantifier() {
            return self.nested(Self::quantifier);
        }
        if token.starts_line && self.starts_next_statement() {
            return Err(self.expected("an expression"));
        }
        if next.kind == LeftParen && !next.starts_line {
            return self.nested(Self::call);
        }
        self.count_operand()?;
        let is_bound = self.bound.as_ref().is_some_and(|bound| bound.contains(&token.symbol));
        let (first, first_node) =
            (self.bump_as(if is_bound { Tag } else { Name }), self.tree.exprs.count());
        if token.kind == Read && !self.at_index() {
            self.possible_reads.push(first_node);
        }
        self.leaf(ExprKind::Name(token.symbol), first);
        while self.at_index() {
            self.nested(Self::index)?;
            self.node(ExprKind::Call { function: token.symbol, arguments: 2 }, first, first_node)?;
        }
        Ok(())
    }

    /// Whether a `[` follows a name on its line, and starts no block.
    #[inline]
    pub(super) fn at_index(&self) -> bool {
        self.on_line(LeftBracket)
            && (self.tree.tokens[self.at - 1].touches(&self.token())
                || !(self.ahead(1).kind == RightBracket || self.is_assignment_at(2)))
    }

    pub(super) fn index(&mut self) -> Parsed {
        self.tree.file.features.arrays = true;
        self.bump_as(LeftIndex);
        self.binary(0)?;
        self.close_as(RightIndex, "`]`")
    }

    /// Whether the `[` at the cursor has a value after it, as `[input, 2]` has.
    fn at_array(&self) -> bool {
        let (first, second) = (self.ahead(1), self.ahead(2));
        first.kind.can_be_name()
            && (second.kind.is_operator() || matches!(second.kind, Comma | RightBracket))
            && !self.is_assignment_at(2)
    }

    fn array(&mut self) -> Parsed {
        self.tree.file.features.arrays = true;
        let (first, first_node) = (self.bump_as(LeftArray), self.tree.exprs.count());
        let arguments = self.list(RightBracket)?;
        self.close_as(RightArray, "`,` or `]`")?;
        self.node(ExprKind::Call { function: 0, arguments }, first, first_node)
    }

    pub(super) fn close_as(&mut self, role: TokenKind, wanted: &str) -> Parsed {
        if self.kind() != RightBracket {
            return Err(self.expected(wanted));
        }
        self.bump_as(role);
        Ok(())
    }

    #[cold]
    fn not_an_operand(&mut self) -> Reported {
        let (token, next) = (self.token(), self.ahead(1));
        let is_operand = next.kind.is_operator() && !matches!(next.kind, Not | Minus | Plus);
        match token.kind {
            _ if token.starts_line => {}
            kind if kind.is_reserved() && is_operand => return self.misused_keyword(),
            If if !self.in_test && self.previous_kind().is_operator() => {
                return self.unsupported(Construct::Conditional, token.span);
            }
            LeftBrace if !self.in_test && self.previous_kind() == Assign => {
                let is_record = matches!(self.ahead(2).kind, Colon | Equal | Assign);
                let construct = if is_record { Construct::Record } else { Construct::BracedArray };
                return self.unsupported(construct, token.span);
            }
            Greater if self.in_test && self.previous_kind() == Minus => {
                return self
                    .unsupported(Construct::Guard, self.tree.span(&(self.at - 1..self.at + 1)));
            }
            _ => {}
        }
        self.expected(if self.in_test { "a test or a number" } else { "an expression" })
    }

    /// Whether the word at the start of this line begins a statement, and is not the operand that
    /// the line before it lacks.
    pub(super) fn starts_next_statement(&self) -> bool {
        let (token, next) = (self.token(), self.ahead(1));
        let has_argument = !next.starts_line && matches!(next.kind, Name | Number | Text);
        let is_keyword = token.kind.is_soft_keyword()
            || matches!(
                token.word,
                Word::Call | Word::Return | Word::For | Word::Let | Word::Havoc
            );
        let (tokens, at) = (&self.tree.tokens, self.at as usize);
        let sign = match next.kind {
            LeftBracket => context::bracket_end(tokens, at + 1).unwrap_or(at + 1),
            _ => at + 1,
        };
        let sign_kind = self.ahead((sign - at) as u32).kind;
        sign_kind == Assign
            || (sign_kind == Equal && !self.in_test)
            || context::is_update_sign(tokens, sign)
            || (is_keyword && has_argument)
            || outline::starts_definition(tokens, at)
    }

    #[inline]
    fn count_operand(&mut self) -> Parsed {
        self.operands += 1;
        if self.operands > MAX_OPERANDS {
            return Err(self.exceed("this expression has more than the limit of 2,000 operands"));
        }
        Ok(())
    }

    pub(super) fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        self.expression_depth += 1;
        if self.expression_depth > MAX_NESTING {
            return Err(
                self.exceed("this expression is nested deeper than the limit of 1,000 levels")
            );
        }
        rule(self)?;
        self.expression_depth -= 1;
        Ok(())
    }

    fn parenthesised(&mut self) -> Parsed {
        self.bump();
        self.enclosed()?;
        self.expect(RightParen, "`)`")?;
        let node = self.last_node();
        self.tree.exprs[node].parens += 1;
        Ok(())
    }

    fn unary(&mut self) -> Parsed {
        let (first, first_node) = (self.at, self.tree.exprs.count());
        let (op, role) = match self.kind() {
            Minus => (UnaryOp::Minus, Sign),
            Plus => (UnaryOp::Plus, Sign),
            _ => (UnaryOp::Not, Not),
        };
        self.bump_as(role);
        self.binary(op.precedence())?;
        match self.tree.exprs[self.last_node()].kind {
            // The sign of a literal is part of the constant.
            ExprKind::Number { digits, negative: false } if role == Sign => {
                self.tree.exprs.pop();
                self.leaf(ExprKind::Number { digits, negative: op == UnaryOp::Minus }, first);
                Ok(())
            }
            _ => self.node(ExprKind::Unary(op), first, first_node),
        }
    }

    fn call(&mut self) -> Parsed {
        let (name, first_node) = (self.token(), self.tree.exprs.count());
        let may_be_nondet = name.word == Word::Nondet && self.ahead(2).kind == RightParen;
        let is_built_in = (may_be_nondet || name.kind == Read) && !self.is_defined(name.symbol);
        let is_nondet = is_built_in && may_be_nondet && !self.is_lone_name(name.symbol);
        let first = self.bump_as(if is_nondet { Nondet } else { Function });
        self.bump();
        let arguments = self.list(RightParen)?;
        self.expect(RightParen, "`,` or `)`")?;
        if is_built_in && name.kind == Read {
            self.possible_reads.push(self.tree.exprs.count());
        }
        self.node(ExprKind::Call { function: name.symbol, arguments }, first, first_node)
    }

    /// Counts the expressions before a closing bracket.
    fn list(&mut self, closer: TokenKind) -> Parsed<u16> {
        let mut count = 0;
        while self.kind() != closer && (count == 0 || self.eat(Comma)) {
            self.binary(0)?;
            count += 1;
        }
        if count == 0 {
            self.count_operand()?;
        }
        Ok(count)
    }

    #[inline]
    pub(super) fn node(&mut self, kind: ExprKind, first: TokenId, first_node: NodeId) -> Parsed {
        let Ok(size) = u16::try_from(self.tree.exprs.count() - first_node + 1) else {
            return Err(self.exceed("this expression has more than the limit of 65,535 parts"));
        };
        self.tree.exprs.push(Expr { kind, tokens: first..self.at, parens: 0, size });
        Ok(())
    }

    fn last_node(&self) -> NodeId {
        self.tree.exprs.count() - 1
    }
}

#[inline]
fn binary_op(kind: TokenKind) -> Option<BinaryOp> {
    Some(match kind {
        Plus => BinaryOp::Add,
        Minus => BinaryOp::Subtract,
        Star => BinaryOp::Multiply,
        Slash => BinaryOp::Divide,
        Percent => BinaryOp::Remainder,
        Equal | DoubleEqual => BinaryOp::Equal,
        NotEqual => BinaryOp::NotEqual,
        Less => BinaryOp::Less,
        LessEqual => BinaryOp::LessEqual,
        Greater => BinaryOp::Greater,
        GreaterEqual => BinaryOp::GreaterEqual,
        And => BinaryOp::And,
        Or => BinaryOp::Or,
        _ => return None,
    })
}
