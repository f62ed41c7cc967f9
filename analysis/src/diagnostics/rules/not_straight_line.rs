//! `not-straight-line`: what Definition 2.3 of the SLC paper asks of a `.slc` file. For
//! `u := a * b + c`, the fix gives the product an assignment of its own.

use rustc_hash::{FxHashMap, FxHashSet};
use while_ls_syntax::{Ports, Symbol};

use crate::answers::{Code, Fix, Span};
use crate::collections::Ids;
use crate::db::{self, Db};
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Remedy, planned, shortened};
use crate::ir::{BlockId, BlockKind, Body, BodyId, BodyKind, ExprId, NodeId, Role, Traits};
use crate::rewrite::{Draft, Place, Plan, Temporary, Value};

struct Split(BlockId);

/// A file with an error is not rewritten, so then nothing `can_be_fixed`.
pub(super) fn check(checker: &mut Checker<'_>, can_be_fixed: bool) {
    let body = checker.facts.cx.body;
    for block in body.statements(body.blocks.ids()).filter(|_| body.kind == BodyKind::Main) {
        if let Some(construct) = foreign_construct(body, block) {
            let message = format!("straight-line code has only assignments, and no {construct}");
            checker.report(Finding::warning(Code::NotStraightLine, Anchor::Block(block), message));
        } else if body.assignment(block).is_some()
            && inner_operations(body, block).next().is_some()
            && checker.matters(block)
        {
            let message = "straight-line code has one operator in each assignment".to_owned();
            let finding =
                Finding::warning(Code::NotStraightLine, Anchor::Node(body.root(block)), message);
            checker.report(finding.fixed_if(can_be_fixed, Split(block)));
        }
    }
}

fn foreign_construct(body: &Body, block: BlockId) -> Option<&'static str> {
    Some(match (body.blocks[block].kind, body.blocks[block].role) {
        (BlockKind::Unfinished, _) | (_, Role::LoopStart) => return None,
        _ if body.is_loop(block) => "loops",
        _ if body.has_arms(block) => "`if`",
        (_, Role::Binding) => "`let`",
        _ if body.mentioned(block).iter().any(|&var| body.variables[var].is_array) => "arrays",
        (_, Role::Declaration) => return None,
        (BlockKind::Skip, _) => "`skip`",
        (BlockKind::Read, _) => "`read`",
        (BlockKind::Print, _) => "`print`",
        (BlockKind::Assert, _) => "assertions",
        (BlockKind::Call, _) => "calls of procedures",
        (BlockKind::Return | BlockKind::Jump, _) => "jumps",
        _ if body.has(block, Traits::UPDATE) => "updates such as `+=`",
        _ if body.targets(block).len() > 1 => "assignments to several variables",
        _ if body.assignment(block).is_none() => "effects",
        _ => return None,
    })
}

pub(super) fn check_declarations(db: &dyn Db, found: &mut Vec<(BodyId, Finding)>) {
    let tree = db::tree(db);
    if !db::options(db).is_slc || tree.first_error().is_some() {
        return;
    }
    let mut report = |span: Span, message: String| {
        found.push((
            BodyId::MAIN,
            Finding::warning(Code::NotStraightLine, Anchor::Text(span), message),
        ));
    };
    let missing = match (&tree.inputs, &tree.outputs) {
        (None, None) => Some("its inputs and outputs, as in `in x, y; out u;`"),
        (None, Some(_)) => Some("its inputs, as in `in x, y;`"),
        (Some(_), None) => Some("its outputs, as in `out u, v;`"),
        (Some(_), Some(_)) => None,
    };
    if let Some(missing) = missing {
        report(tree.tokens[0].span, format!("straight-line code must declare {missing}"));
    }
    for procedure in tree.procedures.iter() {
        report(tree.tokens[procedure.name].span, "straight-line code has no procedures".to_owned());
    }
    let mut check = |ports: &Option<Ports>, role: &str, inputs: &FxHashSet<Symbol>| {
        let mut seen = FxHashSet::default();
        for token in ports.iter().flat_map(|ports| &ports.names).map(|&name| tree.tokens[name]) {
            let name = shortened(tree.slice(token.span));
            if !seen.insert(token.symbol) {
                report(token.span, format!("`{name}` is already an {role}"));
            } else if inputs.contains(&token.symbol) {
                let message =
                    format!("`{name}` is an input, so in straight-line code it can't be an output");
                report(token.span, message);
            }
        }
        seen
    };
    let inputs = check(&tree.inputs, "input", &FxHashSet::default());
    check(&tree.outputs, "output", &inputs);
}

fn operands(body: &Body, block: BlockId) -> Ids<NodeId> {
    Ids::new(body.nodes_of(block).start, body.root(block))
}

fn inner_operations(body: &Body, block: BlockId) -> impl Iterator<Item = NodeId> {
    operands(body, block).filter(|&node| body.expr_at(node).is_tracked())
}

impl Remedy for Split {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let (body, block, mut plan) = (draft.body(), self.0, Plan::default());
        let mut names: FxHashMap<ExprId, Temporary> = FxHashMap::default();
        for expr in inner_operations(body, block).map(|node| body.nodes[node]) {
            if !names.contains_key(&expr) {
                let mut operands = Vec::new();
                body.for_each_operand(expr, |operand| {
                    operands
                        .push(names.get(&operand).map_or(Value::Expr(operand), |&it| it.into()));
                });
                let temporary = plan.temporary(block);
                plan.assign(Place::Before(block), temporary, Value::Applied(expr, operands));
                names.insert(expr, temporary);
            }
        }
        for node in body.outermost(operands(body, block), |node| body.expr_at(node).is_tracked()) {
            plan.replace(node, names[&body.nodes[node]]);
        }
        planned(draft, "Split into one assignment for each operator", &plan)
    }
}
