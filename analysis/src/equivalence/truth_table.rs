//! Compares Boolean terms on every input, 64 rows at a time.

use dashu_int::IBig;

use super::pairing::Pairing;
use super::start::Start;
use super::terms::{Terms, is_uninterpreted};
use crate::answers::Interpretation;
use crate::collections::IdVec;
use crate::ir::{BinaryOp, UnaryOp, Var};
use crate::terms::{Value, ValueId};

/// Nodes evaluated, for 64 rows each.
const BUDGET: u64 = 100_000_000;

pub(super) enum Table {
    Equal,
    /// With an uninterpreted operation, the row may be one that no function gives.
    UnequalAt(Start),
    TooLarge,
}

pub(super) fn compare(pairing: &Pairing<'_>, terms: &Terms<'_>) -> Table {
    let is_column = |value: &Value<'_>| {
        matches!(value, Value::Start(_)) || is_uninterpreted(value, Interpretation::Boolean)
    };
    let dag = &terms.dag;
    let (columns, gates): (Vec<ValueId>, Vec<ValueId>) =
        terms.cone(is_column).into_iter().partition(|&id| is_column(&dag[id]));
    let groups = 1_u64.checked_shl(columns.len().saturating_sub(6) as u32).unwrap_or(u64::MAX);
    if groups.saturating_mul((columns.len() + gates.len()) as u64) > BUDGET {
        return Table::TooLarge;
    }

    let mut words = IdVec::filled(0_u64, dag.end());
    for (position, &id) in columns.iter().enumerate().take(6) {
        words[id] = (0..64).filter(|row| row >> position & 1 == 1).map(|row| 1 << row).sum();
    }
    let all = |is_set: bool| if is_set { u64::MAX } else { 0 };
    for group in 0..groups {
        if group % 256 == 0 {
            pairing.checkpoint();
        }
        for (position, &id) in columns.iter().skip(6).enumerate() {
            words[id] = all(group >> position & 1 == 1);
        }
        for &id in &gates {
            words[id] = match dag[id] {
                Value::Constant(ref number) => all(!number.is_zero()),
                Value::Unary(UnaryOp::Minus, operand) => !words[operand],
                Value::Binary(BinaryOp::Add, [left, right]) => words[left] | words[right],
                Value::Binary(_, [left, right]) => words[left] & words[right],
                ref value => words[value.operands()[0]],
            };
        }
        let mut differences =
            terms.pairs.iter().map(|it| words[it.values[0]] ^ words[it.values[1]]);
        if let Some(rows) = differences.find(|&rows| rows != 0) {
            let bit = |id: ValueId| words[id] >> rows.trailing_zeros() & 1;
            let value_of =
                |number: u32| IBig::from(dag.find(&Value::Start(Var(number))).map_or(0, bit));
            return Table::UnequalAt(terms.start(value_of));
        }
    }
    Table::Equal
}
