//! Under the Boolean interpretation, looks for a small expression with the same truth table.

use super::{Law, Simplification};
use crate::ir::{BinaryOp, Body, ExprId, ExprKind, NodeId, UnaryOp};
use crate::passes::formula::cost;
use crate::rewrite::Value;

/// The column of each leaf. A table has a bit for each row.
const COLUMNS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

#[derive(Clone)]
struct Candidate {
    table: u64,
    cost: u32,
    value: Value,
}

impl Candidate {
    fn complement(&self) -> Self {
        let value = Value::unary(UnaryOp::Minus, self.value.clone());
        Self { table: !self.table, cost: self.cost + 1, value }
    }

    fn combinations(&self, other: &Self) -> [Self; 2] {
        let cost = self.cost + other.cost + 1;
        [(BinaryOp::Add, self.table | other.table), (BinaryOp::Multiply, self.table & other.table)]
            .map(|(op, table)| Self {
                table,
                cost,
                value: Value::binary(op, self.value.clone(), other.value.clone()),
            })
    }
}

pub(super) fn simplify(body: &Body, node: NodeId) -> Option<Simplification> {
    let mut tables = Tables { body, leaves: Vec::new(), parts: Vec::new() };
    let wanted = tables.of(node)?;
    let mut parts = tables.parts;
    parts.sort_by_key(|part| (part.table, part.cost));
    parts.dedup_by_key(|part| part.table);
    parts.sort_by_key(|part| part.cost);
    parts.truncate(2 * COLUMNS.len());
    let combined = |lefts: &[Candidate], rights: &[Candidate]| {
        Vec::from_iter(
            lefts.iter().flat_map(|left| rights.iter().flat_map(|right| left.combinations(right))),
        )
    };
    let pairs = combined(&parts, &parts);
    let triples = combined(&parts[..parts.len().min(COLUMNS.len())], &pairs);
    let constants = [(0, 0), (u64::MAX, 1)].map(|(table, it)| Candidate {
        table,
        cost: 0,
        value: Value::Number(it.into()),
    });
    let complements = Vec::from_iter(parts.iter().chain(&pairs).map(Candidate::complement));
    let candidates =
        constants.into_iter().chain(parts).chain(pairs).chain(complements).chain(triples);
    let best = candidates.filter(|it| it.table == wanted).min_by_key(|it| it.cost)?;
    let saving = cost(body, body.subtree(node)).checked_sub(best.cost).filter(|&it| it > 0)?;
    Some(Simplification { node, value: best.value, law: Law::Boolean, saving })
}

struct Tables<'b> {
    body: &'b Body,
    leaves: Vec<ExprId>,
    parts: Vec<Candidate>,
}

impl Tables<'_> {
    fn of(&mut self, node: NodeId) -> Option<u64> {
        let body = self.body;
        let table = match body.expr_at(node).kind {
            ExprKind::Constant(constant) => {
                return Some(if body.constants[constant] > 0.into() { u64::MAX } else { 0 });
            }
            ExprKind::Unary(UnaryOp::Plus, _) => self.of(node - 1)?,
            ExprKind::Unary(..) => !self.of(node - 1)?,
            ExprKind::Binary(op, ..) => {
                let [left, right] = body.operand_nodes(node);
                match op {
                    BinaryOp::Add => self.of(left)? | self.of(right)?,
                    BinaryOp::Multiply => self.of(left)? & self.of(right)?,
                    _ => return None,
                }
            }
            _ => {
                if !self.leaves.contains(&body.nodes[node]) {
                    self.leaves.push(body.nodes[node]);
                }
                *COLUMNS.get(self.leaves.iter().position(|&it| it == body.nodes[node])?)?
            }
        };
        self.parts.push(Candidate {
            table,
            cost: cost(body, body.subtree(node)),
            value: Value::Written(node),
        });
        Some(table)
    }
}
