//! Smaller versions of a program, to report a failure on.

use crate::ast::{Expr, Program, Stmt};

/// Tests stay as they are, so that each version keeps the shape of the original.
pub(super) fn smaller_programs(program: &Program) -> Vec<Program> {
    let bodies = smaller_bodies(&program.body).into_iter();
    let mut smaller: Vec<Program> =
        bodies.map(|body| Program { body, ..program.clone() }).collect();
    for name in program.declared.keys() {
        let mut without = program.clone();
        without.declared.remove(name);
        smaller.push(without);
    }
    smaller.retain(is_well_formed);
    // Without a procedure, a declaration of a number means nothing, and is not read back.
    for it in smaller.iter_mut().filter(|it| it.procedures().next().is_none()) {
        it.declared.retain(|_, length| length.is_some());
    }
    if program.is_extended() {
        smaller.retain(|it| keeps_meaning_of_names(program, it));
    }
    smaller
}

fn is_well_formed(program: &Program) -> bool {
    let main = program.body.iter().filter(|stmt| !matches!(stmt, Stmt::Define(_)));
    has_block(main) && program.body.iter().all(|stmt| fits(stmt, false))
}

fn has_block<'s>(body: impl IntoIterator<Item = &'s Stmt>) -> bool {
    body.into_iter().any(|stmt| !matches!(stmt, Stmt::Annotation(..)))
}

/// Whether each jump has its loop, and each first body a block. Only an `else` may be empty.
fn fits(stmt: &Stmt, is_in_loop: bool) -> bool {
    let bodies = stmt.bodies();
    (is_in_loop || !matches!(stmt, Stmt::Break | Stmt::Continue))
        && bodies.first().is_none_or(|body| has_block(*body))
        && bodies.into_iter().flatten().all(|inner| fits(inner, is_in_loop || stmt.is_loop()))
}

/// Whether each callee is still defined, and each array that is left is still known as one.
fn keeps_meaning_of_names(old: &Program, new: &Program) -> bool {
    let mut callees = new.statements().into_iter().flat_map(Stmt::callees);
    let (old_ranks, resolved) = (old.resolved().ranks(), new.resolved());
    let ranks = resolved.ranks();
    let keeps_rank = |name: &String| {
        let written = name.split('@').next().unwrap_or(name);
        ranks.get(name) == old_ranks.get(name).or(old_ranks.get(written))
    };
    callees.all(|name| old.procedure(name).is_some() == new.procedure(name).is_some())
        && resolved.names().iter().all(keeps_rank)
}

fn smaller_bodies(body: &[Stmt]) -> Vec<Vec<Stmt>> {
    let mut smaller = Vec::new();
    for (index, stmt) in body.iter().enumerate() {
        let replaced = |stmts: Vec<Stmt>| [&body[..index], &stmts, &body[index + 1..]].concat();
        smaller.extend(replacements(stmt).into_iter().map(replaced));
    }
    smaller
}

fn replacements(stmt: &Stmt) -> Vec<Vec<Stmt>> {
    let mut all = vec![Vec::new()];
    for (index, body) in stmt.bodies().into_iter().enumerate() {
        if !matches!(stmt, Stmt::Define(_)) {
            all.push(
                body.iter().filter(|it| !matches!(it, Stmt::Annotation(..))).cloned().collect(),
            );
        }
        for smaller in smaller_bodies(body) {
            let mut stmt = stmt.clone();
            *stmt.bodies_mut()[index] = smaller;
            all.push(vec![stmt]);
        }
    }
    if let Stmt::Assign(target, value) = stmt {
        let operands = value.operands().into_iter();
        let assignment = |it: &Expr| Stmt::assign(vec![Expr::variable(target)], vec![it.clone()]);
        all.extend(operands.map(|operand| vec![assignment(operand)]));
    }
    all
}
