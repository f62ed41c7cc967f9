//! Simplifies an expression with what is known of its variables: their definitions, as in
//! `t := x + 1; y := t + 2`, the equations that guard it, and their ranges.
//!
//! A definition that nothing else reads goes with the rewrite, and its operations count as saved.

use rustc_hash::FxHashSet;

use super::clues::Clues;
use super::{FEW_NODES, Form, is_logical, write};
use crate::dataflow::ssa::ValueId;
use crate::dataflow::symbolic::{Constraint, Polynomial, Products, Relation};
use crate::ir::{BinaryOp, BlockId, ExprKind, NodeId, Role, Traits, Var};
use crate::passes::formula::{Formula, Writer, cost};
use crate::passes::survey::{Survey, is_pure};
use crate::rewrite::{Draft, Plan, Value};

const MAX_DEFINITIONS: usize = 12;
/// Of this many substitutions every choice is tried, and of more only some.
const MAX_COMBINED: usize = 4;
/// After so many sites whose long chains of definitions gave nothing, only the nearest are tried.
const MAX_FRUITLESS: u32 = 16;
const NEAREST: usize = 2;

/// A value's definition, which an expression reads directly or through an earlier one of its list.
struct Definition {
    value: ValueId,
    block: BlockId,
    /// The position of the definition that reads it.
    reader: Option<usize>,
    /// Nothing else reads it, and it runs at least as often as the expression.
    is_absorbed: bool,
}

pub(super) struct Rewriter<'r, 'a> {
    survey: &'r Survey<'a>,
    has_equations: bool,
    fruitless: u32,
    /// The definitions that have gone, and the values that new text reads.
    removed: FxHashSet<BlockId>,
    needed: FxHashSet<ValueId>,
}

impl<'r, 'a> Rewriter<'r, 'a> {
    pub(super) fn new(survey: &'r Survey<'a>) -> Self {
        let mut kinds = survey.body.exprs.iter().map(|expr| expr.kind);
        let has_equations = kinds
            .any(|it| matches!(it, ExprKind::Binary(BinaryOp::Equal | BinaryOp::NotEqual, ..)));
        let (removed, needed) = Default::default();
        Self { survey, has_equations, fruitless: 0, removed, needed }
    }

    pub(super) fn has_removed(&self, block: BlockId) -> bool {
        self.removed.contains(&block)
    }

    /// Blocks must come last first.
    pub(super) fn rewrite(&mut self, draft: Draft<'_>, block: BlockId, plan: &mut Plan) {
        let (survey, body) = (self.survey, self.survey.body);
        let is_site = |node: NodeId| {
            matches!(body.expr_at(node).kind, ExprKind::Unary(..) | ExprKind::Binary(..))
                && body.expr_at(node).size <= FEW_NODES
                && !is_logical(body, node)
                && is_pure(body, node)
                && survey.is_replaceable(block, node)
        };
        for node in
            body.outermost(body.nodes_of(block), is_site).filter(|_| survey.symbolic.is_integer())
        {
            if let Some((value, absorbed)) = self.best(block, node) {
                absorbed.iter().for_each(|&definition| plan.remove(definition));
                self.removed.extend(absorbed);
                write(draft, survey, node, value, plan);
            } else if let Some((node, value)) = within_range(survey, block, node) {
                write(draft, survey, node, value, plan);
            }
        }
    }

    /// The cheapest way to write a node, with the definitions that it makes needless.
    fn best(&mut self, block: BlockId, node: NodeId) -> Option<(Value, Vec<BlockId>)> {
        let (survey, body) = (self.survey, self.survey.body);
        let equations = self.equations(block, node);
        let (mut definitions, is_promising) = self.definitions(block, node);
        if !is_promising {
            definitions.clear();
        } else if self.fruitless >= MAX_FRUITLESS {
            definitions.truncate(NEAREST);
        }
        if equations.is_empty() && definitions.is_empty() {
            return None;
        }
        let (plain, spent) = (Form::of(survey, node)?, cost(body, body.subtree(node)));
        let solved = equations.iter().try_fold(plain.clone(), |form, (value, solution)| {
            Some(Form {
                polynomial: form.polynomial.with(*value, solution, Products::Grouped)?,
                ..form
            })
        });
        let mut best: Option<(u32, Formula, Vec<BlockId>, Vec<ValueId>)> = None;
        let by_definitions = choices(&definitions).into_iter().filter_map(|chosen| {
            let polynomial = chosen.iter().try_fold(plain.polynomial.clone(), |polynomial, it| {
                let definition =
                    survey.symbolic.polynomial(body.root(it.block), Products::Grouped)?;
                polynomial.with(it.value, &definition, Products::Grouped)
            });
            Some((Form { polynomial: polynomial?, ..plain }, chosen))
        });
        for (form, mut chosen) in solved
            .filter(|_| !equations.is_empty())
            .map(|it| (it, Vec::new()))
            .into_iter()
            .chain(by_definitions)
        {
            chosen.retain(|it| it.is_absorbed);
            let holder = |value: ValueId| self.holder(value, block, &chosen);
            let model = body.subtree(node);
            let Some(formula) = form.written(&Writer { survey, holder: &holder, model }) else {
                continue;
            };
            let freed: u32 = chosen.iter().map(|it| cost(body, body.nodes_of(it.block))).sum();
            let saving = (spent + freed).saturating_sub(formula.cost);
            if saving > best.as_ref().map_or(0, |it| it.0) {
                best = Some((
                    saving,
                    formula,
                    chosen.iter().map(|it| it.block).collect(),
                    form.polynomial.values(),
                ));
            }
        }
        self.fruitless += u32::from(best.is_none() && definitions.len() > MAX_COMBINED);
        let (_, formula, absorbed, values) = best?;
        self.needed.extend(values);
        Some((formula.value, absorbed))
    }

    /// A value's variable, if that has it in a block once some definitions have gone.
    fn holder(&self, value: ValueId, block: BlockId, gone: &[&Definition]) -> Option<Var> {
        let symbolic = &self.survey.symbolic;
        let var = symbolic.ssa.variable(value);
        let mut held = symbolic.value_at(var, block)?;
        while let Some(definition) = gone.iter().find(|it| it.value == held) {
            held = symbolic.value_at(var, definition.block)?;
        }
        let is_removed =
            symbolic.defining_node(value).is_some_and(|(source, _)| self.has_removed(source));
        (held == value && !is_removed && self.survey.can_read(var, block)).then_some(var)
    }

    /// The definitions behind a node, the nearest first, and whether they promise a saving.
    fn definitions(&self, block: BlockId, node: NodeId) -> (Vec<Definition>, bool) {
        let (survey, body, ssa) = (self.survey, self.survey.body, self.survey.symbolic.ssa);
        let (mut definitions, mut clues) = (Vec::<Definition>::new(), Clues::default());
        let mut is_promising = clues.are_found_in(body, body.subtree(node));
        let (mut root, mut reader) = (node, None);
        loop {
            for leaf in body.subtree(root).filter(|&it| ssa.at(body, it) != ValueId::NONE) {
                let value = ssa.at(body, leaf);
                let Some((source, definition)) = survey.symbolic.defining_node(value) else {
                    continue;
                };
                let is_plain = body.definition(source).is_some()
                    && !body.has(source, Traits::CALL | Traits::UNSTABLE)
                    && !body.variables[ssa.variable(value)].is_array
                    && body.expr_at(definition).size <= FEW_NODES
                    && !self.has_removed(source);
                if !is_plain
                    || definitions.len() == MAX_DEFINITIONS
                    || definitions.iter().any(|it| it.value == value)
                {
                    continue;
                }
                let is_absorbed = self.can_absorb(value, source, block);
                // What has overwritten its own operand can only be taken in whole.
                if is_absorbed
                    || (reader.is_none() && !body.reads(source).contains(&ssa.variable(value)))
                {
                    clues.forget(body.nodes[leaf]);
                    is_promising |= clues.are_found_in(body, body.subtree(definition))
                        || meets_constant(survey, root, leaf, definition);
                    definitions.push(Definition { value, block: source, reader, is_absorbed });
                }
            }
            let from = reader.map_or(0, |at| at + 1);
            reader = (from..definitions.len()).find(|&at| definitions[at].is_absorbed);
            let Some(at) = reader else { return (definitions, is_promising) };
            root = body.root(definitions[at].block);
        }
    }

    fn can_absorb(&self, value: ValueId, source: BlockId, block: BlockId) -> bool {
        let (survey, body) = (self.survey, self.survey.body);
        let innermost = |it: BlockId| {
            std::iter::once(it).chain(body.ancestors(it)).find(|&it| body.is_loop(it))
        };
        survey.uses().count(value) == 1
            && !self.needed.contains(&value)
            && body.blocks[source].role == Role::Statement
            && survey.is_open(source)
            && innermost(block).is_none_or(|head| body.statement(head).contains(source))
    }

    /// For the values under a node, what the tests around it say that they equal.
    fn equations(&self, block: BlockId, node: NodeId) -> Vec<(ValueId, Polynomial)> {
        let (symbolic, body) = (&self.survey.symbolic, self.survey.body);
        let mut equations: Vec<(ValueId, Polynomial)> = Vec::new();
        if !self.has_equations || cost(body, body.subtree(node)) == 0 {
            return equations;
        }
        for value in
            body.subtree(node).map(|it| symbolic.value_of(it)).filter(|&it| it != ValueId::NONE)
        {
            let is_used = equations
                .iter()
                .any(|(other, solution)| *other == value || solution.has_value(|it| it == value));
            let claims = symbolic
                .guards_on(value, block)
                .map(|(guard, outcome)| symbolic.claim(body.root(guard), outcome));
            let mut facts = claims
                .filter(|claim| !is_used && claim.0.len() == 1)
                .flat_map(|claim| claim.0.concat());
            equations.extend(facts.find_map(|fact| Some((value, fact.solved_for(value)?))));
        }
        equations
    }
}

/// Whether a definition is a constant, or a product that may share a constant with its reader.
fn meets_constant(survey: &Survey<'_>, root: NodeId, leaf: NodeId, definition: NodeId) -> bool {
    let body = survey.body;
    let op = |node: NodeId| {
        if let ExprKind::Binary(op, ..) = body.expr_at(node).kind { Some(op) } else { None }
    };
    let parent =
        body.subtree(root).filter(|&it| it > leaf).find(|&it| body.subtree(it).contains(leaf));
    let is_scaling = |op: BinaryOp| op == BinaryOp::Multiply || op.is_division();
    !body.expr_at(definition).traits.has(Traits::VARIABLE)
        || parent.and_then(op).zip(op(definition)).is_some_and(|(outer, inner)| {
            !outer.is_arithmetic()
                || outer.is_division()
                || (is_scaling(outer) && is_scaling(inner))
        })
}

/// The sets of definitions to put in together, each in order. With one comes its reader.
fn choices(definitions: &[Definition]) -> Vec<Vec<&Definition>> {
    let count = definitions.len();
    let absorbed: usize =
        (0..count).filter(|&at| definitions[at].is_absorbed).map(|at| 1 << at).sum();
    let mut sets = match count <= MAX_COMBINED {
        true => Vec::from_iter(1..1 << count),
        false => {
            Vec::from_iter((0..count).flat_map(|at| [1 << at, (2 << at) - 1]).chain([absorbed]))
        }
    };
    let members =
        |set: usize| (0..count).filter(move |at| set >> at & 1 == 1).map(|at| &definitions[at]);
    sets.sort_unstable();
    sets.dedup();
    sets.retain(|&set| {
        set != 0 && members(set).all(|it| it.reader.is_none_or(|at| set >> at & 1 == 1))
    });
    sets.into_iter().map(|set| members(set).collect()).collect()
}

/// Where `0 <= x < d`, `x % d` is `x` and `x / d` is 0.
fn within_range(survey: &Survey<'_>, block: BlockId, site: NodeId) -> Option<(NodeId, Value)> {
    let (body, symbolic) = (survey.body, &survey.symbolic);
    if !body.has(block, Traits::DIVISION) || symbolic.is_spent() {
        return None;
    }
    body.subtree(site).rev().find_map(|node| {
        let ExprKind::Binary(op, ..) = body.expr_at(node).kind else { return None };
        let operands =
            (op.is_division() && !body.pinned.contains(node)).then(|| body.operand_nodes(node))?;
        let [dividend, divisor] = operands.map(|it| symbolic.polynomial(it, Products::Expanded));
        let (dividend, divisor) = (dividend?, divisor?);
        let is_within = symbolic
            .proves(&Constraint::comparing(&dividend, BinaryOp::Less, &divisor), block)
            && symbolic.proves(&Constraint::new(dividend, Relation::NotNegative), block);
        let value = if op == BinaryOp::Divide {
            Value::Number(0.into())
        } else {
            Value::Written(operands[0])
        };
        is_within.then_some((node, value))
    })
}
