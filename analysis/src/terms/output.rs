//! The term of an output (Definition 2.12), by substituting backwards until it is too long to read.

use std::collections::VecDeque;

use dashu_int::ops::BitTest;

use super::first_obstacle;
use crate::collections::{IdVec, Lists};
use crate::ir::{BlockId, Body, ExprId, ExprKind, Term, Var, write_term};

/// Operators, names and constants, with the cuts.
const MAX_PARTS: usize = 48;
const MAX_CONSTANT_BITS: usize = 128;

/// An expression, as it is evaluated on entry to a block.
type Occurrence = (ExprId, BlockId);

/// What a variable holds at the end, as a term over the starting values, with nothing folded. The
/// deepest subterms of a long one are `…`. `None` unless the body is straight-line.
pub(crate) fn output_term(body: &Body, output: Var) -> Option<String> {
    if first_obstacle(body).is_some() {
        return None;
    }
    let mut tracer = Tracer {
        body,
        definitions: body.definitions(|_| true),
        known: IdVec::filled(None, body.blocks.end()),
    };
    let Some(last) = tracer.definition(output, body.blocks.end()) else {
        return Some(body.name(output).to_owned());
    };

    // Each part is an expression with the ids of its operands' parts, or `None` where it is cut.
    let mut parts: IdVec<u32, Option<(ExprId, Vec<u32>)>> = IdVec::filled(None, 1);
    let mut pending = VecDeque::from([(0, (body.value(last), last))]);
    while let Some((part, occurrence)) = pending.pop_front() {
        let (expr, block) = tracer.resolve(occurrence);
        let mut operands = Vec::new();
        body.for_each_operand(expr, |operand| operands.push(operand));
        if parts.len() + operands.len() > MAX_PARTS {
            continue;
        }
        let operands = operands.into_iter().map(|operand| {
            pending.push_back((parts.end(), (operand, block)));
            parts.add(None)
        });
        let operands = operands.collect();
        parts[part] = Some((expr, operands));
    }

    let view = |part: u32| {
        let Some((expr, operands)) = &parts[part] else { return Term::Word("…") };
        match body.term(*expr) {
            Term::Number(number) if number.bit_len() > MAX_CONSTANT_BITS => Term::Word("…"),
            Term::Unary(op, _) => Term::Unary(op, operands[0]),
            Term::Binary(op, ..) => Term::Binary(op, operands[0], operands[1]),
            Term::Call(function, _) => Term::Call(function, operands),
            Term::Number(number) => Term::Number(number),
            Term::Word(word) => Term::Word(word),
            Term::Element(..) | Term::Length(_) | Term::List(_) => Term::Word("…"),
        }
    };
    let mut text = String::new();
    write_term(&mut text, None, 0, &view);
    Some(text)
}

struct Tracer<'p> {
    body: &'p Body,
    definitions: Lists<Var, BlockId>,
    /// What each assignment that was already followed leads to.
    known: IdVec<BlockId, Option<Occurrence>>,
}

impl Tracer<'_> {
    fn definition(&self, var: Var, before: BlockId) -> Option<BlockId> {
        let blocks = self.definitions.get(var);
        blocks[..blocks.partition_point(|&block| block < before)].last().copied()
    }

    /// Follows a variable through copies, to an operation, a constant or a starting value.
    fn resolve(&mut self, mut occurrence: Occurrence) -> Occurrence {
        let mut followed = Vec::new();
        while let ExprKind::Variable(var) = self.body.exprs[occurrence.0].kind
            && let Some(block) = self.definition(var, occurrence.1)
        {
            followed.push(block);
            occurrence = self.known[block].unwrap_or((self.body.value(block), block));
        }
        followed.into_iter().for_each(|block| self.known[block] = Some(occurrence));
        occurrence
    }
}
