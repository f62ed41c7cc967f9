//! The transformations of Noll and Rieger, "Optimization of Straight-Line Code Revisited", each as
//! its definition reads. They take programs whose names are not `t` or `v` with a number.

use std::collections::BTreeMap;

use super::evaluate::Algebra;
use super::solve::{Problem, has_variable, solve};
use crate::ast::{Expr, Program, Stmt};

type Instruction = (String, Expr);
type Substitution = BTreeMap<String, Expr>;

/// Definition 2.5.
pub fn is_complete(program: &Program) -> bool {
    let mut defined = program.inputs.clone().unwrap_or_default();
    for stmt in &program.body {
        if !stmt.uses().all(|name| defined.iter().any(|known| known == name)) {
            return false;
        }
        defined.extend(stmt.targets());
    }
    program.live_at_end().iter().all(|output| defined.contains(output))
}

/// Definition 3.3.
pub fn dce(program: &Program) -> Program {
    let needed = solve(program, Problem::Needed).exit;
    let numbered = instructions(program).into_iter().zip(needed);
    let kept = numbered.filter(|((target, _), needed)| has_variable(needed, target));
    with(program, kept.map(|(instruction, _)| instruction))
}

/// Definitions 3.7 and 3.8.
pub fn cse(program: &Program) -> Program {
    let code = instructions(program);
    let mut available: Vec<usize> = Vec::new();
    let mut sources = Vec::new();
    for (index, (target, value)) in code.iter().enumerate() {
        let source = available.iter().copied().find(|&source| code[source].1 == *value);
        if source.is_none() && value.is_operation() {
            available.push(index);
        }
        available.retain(|&source| !code[source].1.mentions(target));
        sources.push(source);
    }
    let temporary = |source: usize| format!("t{}", source + 1);
    let mut result = Vec::new();
    for (index, (target, value)) in code.into_iter().enumerate() {
        if sources.contains(&Some(index)) {
            result.push((temporary(index), value));
            result.push((target, Expr::Variable(temporary(index))));
        } else {
            result.push((target, sources[index].map(temporary).map_or(value, Expr::Variable)));
        }
    }
    with(program, result)
}

/// Definitions 3.13 and 3.14.
pub fn cf(program: &Program, algebra: Algebra) -> Program {
    let mut known = Substitution::new();
    let folded = instructions(program).into_iter().map(|(target, value)| {
        let value = fold(&substitute(&value, &known), algebra);
        match value {
            Expr::Number(_) => known.insert(target.clone(), value.clone()),
            _ => known.remove(&target),
        };
        (target, value)
    });
    with(program, folded)
}

/// Definitions 5.7 and 5.8.
pub fn cp(program: &Program) -> Program {
    let mut copies: Vec<(String, String, usize)> = Vec::new();
    let propagated = instructions(program).into_iter().map(|(target, value)| {
        copies.sort_by_key(|&(_, _, depth)| depth);
        let deepest =
            copies.iter().map(|(copy, original, _)| (copy.clone(), Expr::variable(original)));
        let result = substitute(&value, &deepest.collect());
        copies.retain(|(copy, original, _)| *copy != target && *original != target);
        if let Some(source) = value.name().filter(|&source| source != target) {
            let further = copies.iter().filter(|(copy, ..)| copy == source);
            let further: Vec<_> = further
                .map(|(_, original, depth)| (target.clone(), original.clone(), depth + 1))
                .collect();
            copies.push((target.clone(), source.to_owned(), 1));
            copies.extend(further);
        }
        (target, result)
    });
    with(program, propagated)
}

/// Definition 5.17.
pub fn ssa(program: &Program) -> Program {
    let (code, outputs) = (instructions(program), program.live_at_end());
    let mut renaming = Substitution::new();
    let renamed = code.iter().enumerate().map(|(index, (target, value))| {
        let value = substitute(value, &renaming);
        let is_final = outputs.contains(target) && last(&code, target) == index;
        let name = if is_final { target.clone() } else { format!("v{}", index + 1) };
        renaming.insert(target.clone(), Expr::variable(&name));
        (name, value)
    });
    with(program, renamed)
}

/// Algorithms 4.2 and 4.6. The operation node that instruction 3 makes is the variable `#3`.
pub fn dag(program: &Program, algebra: Algebra) -> Program {
    let code = instructions(program);
    let node_name = |index: usize| format!("#{index}");
    let mut nodes: Vec<(usize, Expr)> = Vec::new();
    let mut values = Substitution::new();
    for (index, (target, value)) in code.iter().enumerate() {
        let mut value = fold(&substitute(value, &values), algebra);
        if value.is_operation() {
            let known = nodes.iter().find(|(_, node)| *node == value).map(|&(index, _)| index);
            nodes.extend(known.is_none().then_some((index, value)));
            value = Expr::Variable(node_name(known.unwrap_or(index)));
        }
        values.insert(target.clone(), value);
    }

    let mut outputs = program.live_at_end();
    outputs.sort_by_key(|output| last(&code, output));
    let mut relevant: Vec<(usize, Expr)> = Vec::new();
    for (index, node) in nodes.into_iter().rev() {
        let roots = outputs.iter().map(|output| &values[output]);
        let mut users = roots.chain(relevant.iter().map(|(_, user)| user));
        if users.any(|user| user.mentions(&node_name(index))) {
            relevant.insert(0, (index, node));
        }
    }

    let (mut result, mut names) = (Vec::new(), Substitution::new());
    for (index, node) in relevant {
        for output in outputs.extract_if(.., |output| last(&code, output) < index) {
            result.push((output.clone(), substitute(&values[&output], &names)));
        }
        let holder = outputs.iter().position(|output| values[output].mentions(&node_name(index)));
        let name = holder.map_or(format!("v{}", result.len() + 1), |at| outputs.remove(at));
        result.push((name.clone(), substitute(&node, &names)));
        names.insert(node_name(index), Expr::Variable(name));
    }
    for output in outputs {
        result.push((output.clone(), substitute(&values[&output], &names)));
    }
    with(program, result)
}

fn instructions(program: &Program) -> Vec<Instruction> {
    program.body.iter().map(|stmt| (stmt.targets()[0].clone(), stmt.exprs()[0].clone())).collect()
}

fn with(program: &Program, code: impl IntoIterator<Item = Instruction>) -> Program {
    let body = code.into_iter().map(|(target, value)| Stmt::Assign(target, value)).collect();
    Program { body, ..program.clone() }
}

fn last(code: &[Instruction], variable: &str) -> usize {
    code.iter().rposition(|(target, _)| target == variable).expect("a complete program")
}

fn substitute(expr: &Expr, substitution: &Substitution) -> Expr {
    let replaced = expr.name().and_then(|name| substitution.get(name)).cloned();
    replaced.unwrap_or_else(|| expr.map_operands(|operand| substitute(operand, substitution)))
}

fn fold(expr: &Expr, algebra: Algebra) -> Expr {
    if let Expr::Number(value) = expr {
        return Expr::Number(algebra.constant(value));
    }
    let expr = expr.map_operands(|operand| fold(operand, algebra));
    let operands = expr.operands().into_iter().map(|operand| match operand {
        Expr::Number(value) => Some(value.clone()),
        _ => None,
    });
    let value = operands.collect::<Option<Vec<_>>>().and_then(|known| algebra.fold(&expr, &known));
    value.map_or(expr, Expr::Number)
}
