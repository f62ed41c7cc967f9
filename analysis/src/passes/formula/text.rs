//! A value that a rewrite would write, as messages spell it.

use crate::ir::{Body, ExprId, Term, write_term};
use crate::rewrite::{Slot, Value};

/// A part of a value, or an expression of the body.
#[derive(Clone, Copy)]
enum Part<'v> {
    New(&'v Value),
    Old(ExprId),
}

pub(crate) fn show(body: &Body, value: &Value) -> String {
    let mut parts = vec![(Part::New(value), Vec::new())];
    let mut next = 0;
    while let Some(&(part, _)) = parts.get(next) {
        let mut operands = Vec::new();
        match part {
            Part::Old(expr) => body.for_each_operand(expr, |it| operands.push(Part::Old(it))),
            Part::New(Value::Expr(expr)) => parts[next].0 = Part::Old(*expr),
            Part::New(Value::Written(node)) => parts[next].0 = Part::Old(body.nodes[*node]),
            Part::New(Value::Unary(_, operand)) => operands.push(Part::New(operand)),
            Part::New(Value::Binary(_, pair)) => operands.extend(pair.iter().map(Part::New)),
            Part::New(Value::Applied(_, list)) => operands.extend(list.iter().map(Part::New)),
            Part::New(_) => {}
        }
        parts[next].1 = Vec::from_iter(parts.len()..parts.len() + operands.len());
        parts.extend(operands.into_iter().map(|operand| (operand, Vec::new())));
        next += usize::from(!matches!(part, Part::New(Value::Expr(_) | Value::Written(_))));
    }
    let mut text = String::new();
    write_term(&mut text, None, 0, &|at: usize| term(body, parts[at].0, &parts[at].1));
    text
}

fn term<'t>(body: &'t Body, part: Part<'t>, operands: &'t [usize]) -> Term<'t, usize> {
    let expr = match part {
        Part::Old(expr) | Part::New(&(Value::Applied(expr, _) | Value::Expr(expr))) => expr,
        Part::New(Value::Slot(Slot::Variable(var))) => return Term::Word(body.name(*var)),
        Part::New(Value::Number(number)) => return Term::Number(number),
        Part::New(Value::Truth(truth)) => return Term::Word(if *truth { "true" } else { "false" }),
        Part::New(Value::Unary(op, _)) => return Term::Unary(*op, operands[0]),
        Part::New(Value::Binary(op, _)) => return Term::Binary(*op, operands[0], operands[1]),
        Part::New(_) => return Term::Word("…"),
    };
    match body.term(expr) {
        Term::Word(word) => Term::Word(word),
        Term::Number(number) => Term::Number(number),
        Term::Unary(op, _) => Term::Unary(op, operands[0]),
        Term::Binary(op, ..) => Term::Binary(op, operands[0], operands[1]),
        Term::Call(name, _) => Term::Call(name, operands),
        Term::Element(..) => Term::Element(operands[0], operands[1]),
        Term::Length(_) => Term::Length(operands[0]),
        Term::List(_) => Term::List(operands),
    }
}
