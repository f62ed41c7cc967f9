//! The rules. A new one is a file here and a line in one of the two lists.

mod ambiguous_bound;
pub(super) mod constant_expression;
mod copy_propagation;
mod decided_test;
mod division_by_zero;
pub(super) mod endless_loop;
mod failing_assertion;
mod limit_exceeded;
mod loop_invariant;
pub(super) mod misspelt_name;
mod not_straight_line;
mod partially_dead_assignment;
pub(super) mod redundant_expression;
mod same_value;
mod simplifiable_expression;
pub(super) mod syntax;
pub(super) mod undefined_variable;
pub(super) mod unreachable_code;
pub(super) mod unused_ignore;
mod unused_procedure;
pub(super) mod useless_assignment;
mod useless_branch;

use super::checker::Checker;
use super::finding::Finding;
use crate::dataflow::facts::Facts;
use crate::db::Db;
use crate::ir::{BodyId, Context};

/// Each sees one body, and no position. An earlier one has precedence.
const OF_BODY: &[fn(&mut Checker<'_>)] = &[
    unreachable_code::check,
    useless_assignment::check,
    undefined_variable::check,
    endless_loop::check,
    failing_assertion::check,
    ambiguous_bound::check,
    partially_dead_assignment::check,
    division_by_zero::check,
    constant_expression::check,
    redundant_expression::check,
    copy_propagation::check,
    // What follows can't displace a finding on an expression.
    |checker| checker.settle(),
    decided_test::check,
    useless_branch::check,
    simplifiable_expression::check,
    same_value::check,
    loop_invariant::check,
];

/// Each sees the whole file after every edit, and names the body that a finding belongs to.
const OF_FILE: &[FileRule] =
    &[syntax::check, limit_exceeded::check, misspelt_name::check, unused_procedure::check];

pub(super) fn check_body(cx: Context<'_>) -> Vec<Finding> {
    if cx.body.is_silent {
        return Vec::new();
    }
    let facts = Facts::new(cx);
    let mut checker = Checker::new(&facts);
    // In straight-line code an undefined variable is an error, and there is no more to say.
    let is_undefined = cx.options.is_slc && undefined_variable::check_straight_line(&mut checker);
    for rule in OF_BODY.iter().filter(|_| !is_undefined) {
        cx.checkpoint();
        rule(&mut checker);
    }
    if cx.options.is_slc {
        not_straight_line::check(&mut checker, !is_undefined);
    }
    checker.finish()
}

pub(super) fn check_file(db: &dyn Db) -> Vec<(BodyId, Finding)> {
    let mut found = Vec::new();
    OF_FILE.iter().for_each(|rule| rule(db, &mut found));
    not_straight_line::check_declarations(db, &mut found);
    found
}

type FileRule = fn(&dyn Db, &mut Vec<(BodyId, Finding)>);
