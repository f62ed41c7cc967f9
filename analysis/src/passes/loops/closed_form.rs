//! Replaces a counted loop by formulas for what it leaves in its variables.
//!
//! The polynomials here are over symbols: what the variables hold when the loop is reached.

use dashu_int::IBig;

use super::{only_computes, results};
use crate::collections::Ids;
use crate::dataflow::ssa::ValueId;
use crate::dataflow::symbolic::{
    Atom, Constraint, Effect, Function, Polynomial, Products, Relation, Symbolic,
};
use crate::ir::{Arm, BlockId, ExprKind, Traits, Var};
use crate::passes::formula::Writer;
use crate::passes::survey::{Survey, is_pure};
use crate::rewrite::{Place, Plan, Statement, Value};

/// A longer loop is not tried.
const MAX_BLOCKS: usize = 40;

pub(super) fn replace(survey: &Survey<'_>, head: BlockId, plan: &mut Plan) -> bool {
    let by_cases = || {
        let test = invariant_test(survey, head)?;
        let [then, otherwise] =
            [true, false].map(|branch| statements(survey, head, Some(Arm { test, branch })));
        let test = Value::Written(survey.body.root(test));
        Some(vec![Statement::If {
            test,
            then: then.filter(|it| !it.is_empty())?,
            otherwise: otherwise?,
        }])
    };
    let Some(statements) = statements(survey, head, None).or_else(by_cases) else { return false };
    survey.body.loop_start(head).into_iter().chain([head]).for_each(|block| plan.remove(block));
    statements.into_iter().for_each(|statement| plan.insert(Place::Before(head), statement));
    true
}

/// An `if` that goes the same way on every pass, and whose test can be made before the loop.
fn invariant_test(survey: &Survey<'_>, head: BlockId) -> Option<BlockId> {
    let body = survey.body;
    let blocks = Some(body.statement(head)).filter(|it| it.len() <= MAX_BLOCKS)?;
    let is_fixed = |var: &Var| {
        blocks.chain(body.loop_start(head)).all(|it| !body.changes(it).contains(var))
            && survey.visibility().at(*var, Place::Before(head))
    };
    blocks.skip(1).find(|&test| {
        body.is_test(test)
            && !body.has(test, Traits::FALLIBLE | Traits::OBSERVABLE | Traits::UNSTABLE)
            && body.reads(test).iter().all(is_fixed)
    })
}

/// What takes the place of a loop, on the runs that take an arm in it.
fn statements(survey: &Survey<'_>, head: BlockId, taken: Option<Arm>) -> Option<Vec<Statement>> {
    let Survey { body, symbolic, .. } = survey;
    let (arm, start) =
        (body.blocks_in(Some(Arm { test: head, branch: true })), body.loop_start(head));
    if !symbolic.is_integer()
        || arm.len() > MAX_BLOCKS
        || !body.is_test(head)
        || !matches!(body.expr_at(body.root(head)).kind, ExprKind::Binary(..))
        || !body.jumps_in(arm).is_empty()
        || arm.into_iter().any(|block| body.is_loop(block))
        || !only_computes(body, head)
        || start.is_some_and(|it| body.definition(it).is_none() || !is_pure(body, body.root(it)))
    {
        return None;
    }
    let mut pass = Pass { symbolic, effect: Effect::default() };
    let mut choose = |test, _: &Effect| Some(taken.filter(|it| it.test == test)?.branch);
    symbolic.execute(arm, None, &mut pass.effect, &mut choose);
    let goes_on = symbolic.constraint_after(&Effect::default(), body.root(head))?;
    let (distance, stride) = pass.countdown(head, &goes_on)?;

    let mut entry = Effect::default();
    for &var in pass.effect.0.keys() {
        entry.0.extend(symbolic.constant_on_entry(head, var).map(|it| (var, Some(it))));
    }
    if let Some(start) = start {
        let mut first = Effect::default();
        symbolic.execute(Ids::one(start), None, &mut first, &mut |_, _| None);
        entry.0.extend(first.0);
    }
    let reached = |polynomial: &Polynomial| symbolic.polynomial_after(&entry, polynomial);
    let passes = quotient(reached(&distance)?.shifted(stride.clone()), stride);
    let mut finals = Vec::new();
    for var in results(survey, head) {
        finals.push((var, pass.after_all(var, &passes, &reached)?));
    }

    let holder = |symbol: ValueId| {
        Some(symbolic.ssa.variable(symbol))
            .filter(|&it| survey.visibility().at(it, Place::Before(head)))
    };
    let writer = Writer { survey, holder: &holder, model: body.nodes_of(head) };
    let mut then = Vec::new();
    while !finals.is_empty() {
        // A variable is assigned when no formula needs its old value any more.
        let is_needed = |var: Var| {
            let reads =
                |it: &Polynomial| it.has_value(|symbol| symbolic.ssa.variable(symbol) == var);
            finals.iter().any(|(other, value)| *other != var && reads(value))
        };
        let (var, value) = finals.remove(finals.iter().position(|it| !is_needed(it.0))?);
        then.push(Statement::Assign(var.into(), writer.cheapest(&value)?.value));
    }
    // The counter of a `for` is set even if there is no pass.
    let counter = start.and_then(|it| Some((body.definition(it)?.0, body.root(it))));
    if counter.is_some_and(|(var, _)| !pass.effect.0.contains_key(&var)) {
        return None;
    }
    let counter = counter.filter(|(var, _)| results(survey, head).contains(var));
    if symbolic.holds_on_entry(head, &goes_on) || then.is_empty() {
        return Some(then);
    }
    let test = match start {
        None => Value::Written(body.root(head)),
        Some(_) => {
            writer
                .comparison(&Constraint::new(reached(&goes_on.polynomial)?, goes_on.relation))?
                .value
        }
    };
    let otherwise = counter.map(|(var, node)| Statement::Assign(var.into(), Value::Written(node)));
    Some(vec![Statement::If { test, then, otherwise: Vec::from_iter(otherwise) }])
}

fn quotient(dividend: Polynomial, divisor: IBig) -> Polynomial {
    if divisor == IBig::ONE {
        return dividend;
    }
    Polynomial::apply(
        Function::Quotient,
        vec![dividend, Polynomial::constant(divisor)],
        Products::Grouped,
    )
}

/// What one pass does.
struct Pass<'s, 'a> {
    symbolic: &'s Symbolic<'a>,
    effect: Effect,
}

impl Pass<'_, '_> {
    /// By how much a pass changes a polynomial.
    fn step(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        Some(self.symbolic.polynomial_after(&self.effect, polynomial)?.minus(polynomial))
    }

    fn invariant_step(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        let varies = |symbol| self.effect.0.contains_key(&self.symbolic.ssa.variable(symbol));
        self.step(polynomial).filter(|step| !step.has_value(varies))
    }

    /// What is not negative just while the loop goes on, and the constant by which a pass lowers it.
    fn countdown(&self, head: BlockId, goes_on: &Constraint) -> Option<(Polynomial, IBig)> {
        let stride = |distance: &Polynomial| Some(-self.step(distance)?.as_constant()?);
        let distance = match goes_on.relation {
            Relation::NotNegative => goes_on.polynomial.clone(),
            // Steps of 1 that start on the right side can't miss the bound.
            Relation::NotZero => {
                goes_on.sides().into_iter().map(|it| it.polynomial).find(|side| {
                    stride(side) == Some(IBig::ONE)
                        && self
                            .symbolic
                            .holds_on_entry(head, &Constraint::not_negative(side.shifted(1)))
                })?
            }
            Relation::Zero => return None,
        };
        let stride = stride(&distance).filter(|stride| *stride > IBig::ZERO)?;
        Some((distance, stride))
    }

    /// A variable's value after one or more passes.
    fn after_all(
        &self,
        var: Var,
        passes: &Polynomial,
        reached: &impl Fn(&Polynomial) -> Option<Polynomial>,
    ) -> Option<Polynomial> {
        let symbol = self.symbolic.symbol(var);
        let next = self
            .symbolic
            .value_after(&self.effect, var)
            .filter(|it| !it.has_atom(Atom::can_fail))?;
        let times = |left: &Polynomial, right: &Polynomial| {
            let is_scaled = left.as_constant().is_some() || right.as_constant().is_some();
            left.times(right, if is_scaled { Products::Expanded } else { Products::Grouped })
        };
        // It steps by an invariant, or follows what does.
        if let Some(step) = self.invariant_step(&symbol) {
            return Some(reached(&symbol)?.plus(&times(passes, &reached(&step)?)?));
        }
        if let Some(step) = self.invariant_step(&next) {
            return Some(reached(&next)?.plus(&times(&passes.shifted(-1), &reached(&step)?)?));
        }
        // It sums an arithmetic series: the number of terms times the first and the last, halved.
        let first = next.minus(&symbol);
        let growth = times(&passes.shifted(-1), &reached(&self.invariant_step(&first)?)?)?;
        let ends = reached(&first)?.scaled(&IBig::from(2)).plus(&growth);
        Some(reached(&symbol)?.plus(&quotient(times(passes, &ends)?, IBig::from(2))))
    }
}
