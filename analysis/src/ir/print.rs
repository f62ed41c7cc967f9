//! Expressions as text, with the fewest parentheses.

use std::fmt::Write as _;

use dashu_int::IBig;
use while_ls_syntax::{BinaryOp, Dialect, UnaryOp};

use super::body::Body;
use super::expr::ExprKind;
use super::ids::ExprId;

/// One level of anything that prints as an expression.
pub(crate) enum Term<'a, I> {
    Word(&'a str),
    Number(&'a IBig),
    Unary(UnaryOp, I),
    Binary(BinaryOp, I, I),
    Call(&'a str, &'a [I]),
    Element(I, I),
    Length(I),
    List(&'a [I]),
}

impl<I> Term<'_, I> {
    fn precedence(&self) -> u8 {
        match self {
            Term::Unary(op, _) => op.precedence(),
            Term::Binary(op, ..) => op.precedence(),
            _ => u8::MAX,
        }
    }

    fn is_signed(&self) -> bool {
        matches!(self, Term::Unary(..))
            || matches!(self, Term::Number(value) if **value < IBig::ZERO)
    }
}

/// Writes a term in a file's spelling, or without a dialect in the spelling of tables.
pub(crate) fn write_term<'a, I: Copy + 'a>(
    text: &mut String,
    dialect: Option<&Dialect>,
    id: I,
    view: &impl Fn(I) -> Term<'a, I>,
) {
    let operand = |text: &mut String, id: I, needs_parens: bool| {
        text.push_str(if needs_parens { "(" } else { "" });
        write_term(text, dialect, id, view);
        text.push_str(if needs_parens { ")" } else { "" });
    };
    let list = |text: &mut String, open: char, items: &[I], close: char| {
        text.push(open);
        for (position, &item) in items.iter().enumerate() {
            text.push_str(if position > 0 { ", " } else { "" });
            operand(text, item, false);
        }
        text.push(close);
    };
    match view(id) {
        Term::Word(word) => text.push_str(word),
        Term::Number(value) if *value < IBig::ZERO => {
            let _ = write!(text, "{}{}", dialect.map_or("-", |dialect| &dialect.minus), -value);
        }
        Term::Number(value) => {
            let _ = write!(text, "{value}");
        }
        Term::Unary(op, inner) => {
            text.push_str(match op {
                UnaryOp::Minus => dialect.map_or("-", |dialect| &dialect.minus),
                UnaryOp::Plus => "+",
                UnaryOp::Not => "not ",
            });
            let term = view(inner);
            // `-0` would be read as a constant. Only `-(-0)` has a sign before one that has none.
            if matches!(term, Term::Number(value) if value.is_zero()) {
                let _ = write!(text, "({}0)", dialect.map_or("-", |dialect| &dialect.minus));
                return;
            }
            operand(text, inner, term.precedence() < op.precedence() || term.is_signed());
        }
        Term::Binary(op, left, right) => {
            let is_spaced = dialect.is_none_or(|dialect| dialect.spaces_operators);
            let space = if is_spaced { " " } else { "" };
            operand(text, left, view(left).precedence() < op.precedence());
            text.extend([
                space,
                dialect.map_or(op.spelling(), |dialect| dialect.operator(op)),
                space,
            ]);
            let term = view(right);
            operand(
                text,
                right,
                term.precedence() <= op.precedence() || (term.is_signed() && !is_spaced),
            );
        }
        Term::Call(function, arguments) => {
            text.push_str(function);
            list(text, '(', arguments, ')');
        }
        Term::Element(array, index) => {
            operand(text, array, false);
            list(text, '[', &[index], ']');
        }
        Term::Length(array) => {
            text.push_str("len");
            list(text, '(', &[array], ')');
        }
        Term::List(items) => list(text, '[', items, ']'),
    }
}

impl Body {
    pub(crate) fn term(&self, expr: ExprId) -> Term<'_, ExprId> {
        match self.exprs[expr].kind {
            ExprKind::Constant(constant) => Term::Number(&self.constants[constant]),
            ExprKind::Variable(var) | ExprKind::Changed(var) => Term::Word(self.name(var)),
            ExprKind::Bool(value) => Term::Word(if value { "true" } else { "false" }),
            ExprKind::Text(text) => Term::Word(&self.texts[text]),
            ExprKind::Unary(op, operand) => Term::Unary(op, operand),
            ExprKind::Binary(op, left, right) | ExprKind::OpenBound(op, left, right) => {
                Term::Binary(op, left, right)
            }
            ExprKind::Call(call) => {
                Term::Call(&self.callee(call).text, &self.calls[call].arguments)
            }
            ExprKind::Element(array, index) => Term::Element(array, index),
            ExprKind::Length(array) => Term::Length(array),
            ExprKind::List(list) => Term::List(&self.lists[list]),
            ExprKind::Arbitrary => Term::Word("nondet()"),
        }
    }

    /// An expression as tables spell it.
    pub(crate) fn show(&self, expr: ExprId) -> String {
        self.spell(expr, None)
    }

    pub(crate) fn spell(&self, expr: ExprId, dialect: Option<&Dialect>) -> String {
        let mut text = String::new();
        write_term(&mut text, dialect, expr, &|expr| self.term(expr));
        text
    }
}
