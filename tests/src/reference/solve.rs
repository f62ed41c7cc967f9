//! The seven analyses of finite height, with a whole set at every block and no worklist.

use std::collections::BTreeSet;
use std::fmt;

use dashu_int::IBig;

use super::evaluate::Algebra;
use super::graph::Graph;
use crate::ast::{Expr, Program, Stmt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    Live,
    Needed,
    Available,
    Constants,
    Copies,
    Reaching,
    Busy,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Variable(String),
    Expression(Expr),
    Constant(String, IBig),
    Copy(String, String),
    /// A variable and the block that assigned it, or `None` for its starting value.
    Definition(String, Option<usize>),
}

pub type Facts = BTreeSet<Fact>;

/// The sets of each block, in textual order.
pub struct Solution {
    pub entry: Vec<Facts>,
    pub exit: Vec<Facts>,
}

pub fn solve(program: &Program, problem: Problem) -> Solution {
    let graph = Graph::of(program);
    let is_backward = matches!(problem, Problem::Live | Problem::Needed | Problem::Busy);
    let is_may = matches!(problem, Problem::Live | Problem::Needed | Problem::Reaching);
    let extremal: Facts = match problem {
        Problem::Live | Problem::Needed => {
            program.live_at_end().into_iter().map(Fact::Variable).collect()
        }
        Problem::Reaching => {
            program.variables().into_iter().map(|name| Fact::Definition(name, None)).collect()
        }
        _ => Facts::new(),
    };
    let mut order: Vec<usize> = (0..graph.blocks.len()).collect();
    let (mut flow, mut extremals) = (graph.flow.clone(), vec![0]);
    if is_backward {
        order.reverse();
        flow = flow.into_iter().map(|(from, to)| (to, from)).collect();
        extremals = graph.finals.clone();
    }

    // `None` is ⊥. Every block is on a path from start to end, so none is left in the solution.
    let mut sets: Vec<Option<(Facts, Facts)>> = vec![None; order.len()];
    let mut is_stable = false;
    while !std::mem::replace(&mut is_stable, true) {
        for &block in &order {
            let sources = flow.iter().filter(|(_, to)| *to == block);
            let incoming = sources.filter_map(|&(from, _)| Some(sets[from].as_ref()?.1.clone()));
            let incoming = incoming.chain(extremals.contains(&block).then(|| extremal.clone()));
            let joined = incoming.reduce(|one, other| match is_may {
                true => &one | &other,
                false => &one & &other,
            });
            if joined.as_ref() != sets[block].as_ref().map(|(before, _)| before) {
                is_stable = false;
                sets[block] = joined.map(|before| {
                    let after = transfer(problem, graph.blocks[block], block, &before);
                    (before, after)
                });
            }
        }
    }
    let (before, after) = sets.into_iter().map(|sets| sets.expect("a reachable block")).unzip();
    match is_backward {
        true => Solution { entry: after, exit: before },
        false => Solution { entry: before, exit: after },
    }
}

fn transfer(problem: Problem, stmt: &Stmt, block: usize, facts: &Facts) -> Facts {
    let assigns = |name: &String| stmt.targets().contains(name);
    let is_killed = |fact: &&Fact| match fact {
        Fact::Variable(name) | Fact::Constant(name, _) | Fact::Definition(name, _) => assigns(name),
        Fact::Expression(expr) => stmt.changes(expr),
        Fact::Copy(copy, original) => assigns(copy) || assigns(original),
    };
    let mut result: Facts = facts.iter().filter(|fact| !is_killed(fact)).cloned().collect();
    let computed = stmt.operations().cloned().map(Fact::Expression);
    match (problem, stmt) {
        (Problem::Needed, Stmt::Assign(target, _)) if !has_variable(facts, target) => {}
        (Problem::Live | Problem::Needed, _) => {
            result.extend(stmt.uses().map(|name| Fact::Variable(name.to_owned())));
        }
        (Problem::Available, _) => result.extend(computed.filter(|fact| !is_killed(&fact))),
        (Problem::Busy, _) => result.extend(computed),
        (Problem::Reaching, _) => {
            let targets = stmt.targets().into_iter();
            result.extend(targets.map(|name| Fact::Definition(name, Some(block))));
        }
        (Problem::Copies, Stmt::Assign(copy, Expr::Variable(original))) if copy != original => {
            result.insert(Fact::Copy(copy.clone(), original.clone()));
        }
        (Problem::Constants, Stmt::Assign(target, value)) => {
            result
                .extend(constant(value, facts).map(|value| Fact::Constant(target.clone(), value)));
        }
        _ => {}
    }
    result
}

pub fn has_variable(facts: &Facts, name: &str) -> bool {
    facts.contains(&Fact::Variable(name.to_owned()))
}

/// The value of an arithmetic expression, if all of its variables are known.
pub fn constant(expr: &Expr, facts: &Facts) -> Option<IBig> {
    match expr {
        Expr::Number(value) => Some(value.clone()),
        Expr::Variable(name) => facts.iter().find_map(|fact| match fact {
            Fact::Constant(known, value) if known == name => Some(value.clone()),
            _ => None,
        }),
        _ => {
            let operands = expr.operands().into_iter().map(|operand| constant(operand, facts));
            Algebra::Integer.fold(expr, &operands.collect::<Option<Vec<_>>>()?)
        }
    }
}

/// A set as a table prints it, given the label of each block.
pub fn printed(facts: &Facts, labels: &[u32]) -> Vec<String> {
    let mut elements: Vec<_> = facts.iter().map(|fact| Printed(fact, labels).to_string()).collect();
    elements.sort();
    elements
}

struct Printed<'a>(&'a Fact, &'a [u32]);

impl fmt::Display for Printed<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Fact::Variable(name) => write!(formatter, "{name}"),
            Fact::Expression(expr) => write!(formatter, "{expr}"),
            Fact::Constant(name, value) => write!(formatter, "{name} = {value}"),
            Fact::Copy(copy, original) => write!(formatter, "{copy} = {original}"),
            Fact::Definition(name, None) => write!(formatter, "({name}, ?)"),
            Fact::Definition(name, Some(block)) => {
                write!(formatter, "({name}, {})", self.1[*block])
            }
        }
    }
}
