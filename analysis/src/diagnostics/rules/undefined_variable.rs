//! `undefined-variable`, once for each variable: in `in a; print a + b`, nothing has set `b`.

use crate::answers::{Code, Fix, Severity};
use crate::collections::BitSet;
use crate::dataflow::foldings::Foldings;
use crate::dataflow::solver::solve;
use crate::dataflow::unset::MaybeUnset;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, Remedy, name};
use crate::ir::{BlockId, BlockKind, BodyKind, Context, ExprKind, Role, Scope, Traits, Var};
use crate::rewrite::{Draft, add_input};

pub(in crate::diagnostics) struct AddInput {
    pub(in crate::diagnostics) var: Var,
    is_ever_set: bool,
}

/// Whether a finding of this rule is about a variable that nothing assigns.
pub(in crate::diagnostics) fn is_never_set(finding: &Finding) -> bool {
    finding.remedy::<AddInput>().is_some_and(|remedy| !remedy.is_ever_set)
}

pub(super) fn check(checker: &mut Checker<'_>) {
    let can_finish =
        checker.facts.foldings().reaches(checker.facts.cx.body, checker.facts.cx.body.end());
    report_all(checker, checker.facts.foldings(), can_finish);
}

/// Straight-line code must define even what it does not need. Returns whether it found anything.
pub(super) fn check_straight_line(checker: &mut Checker<'_>) -> bool {
    report_all(checker, &Foldings::default(), true)
}

fn report_all(checker: &mut Checker<'_>, foldings: &Foldings, can_finish: bool) -> bool {
    let (cx, body, graph) = (checker.facts.cx, checker.facts.cx.body, checker.facts.cx.graph);
    let Some(inputs) = body.inputs.as_ref().filter(|_| body.kind == BodyKind::Main) else {
        return false;
    };
    // They are among the variables that are live at the start, so mostly there is nothing to solve.
    let mut suspects = checker.facts.live_at_start();
    inputs.iter().for_each(|&input| suspects.remove(input));
    let is_plain =
        |&var: &Var| !body.variables[var].is_array && body.variables[var].scope == Scope::Global;
    let mut suspects: BitSet<Var> = suspects.to_vec().into_iter().filter(is_plain).collect();
    if suspects.is_empty() {
        return false;
    }

    let unset = MaybeUnset { body, at_start: suspects.clone(), foldings };
    let (solution, mut found) = (solve(cx, &unset), Vec::new());
    solution.replay(graph, &unset, |block, on_entry| {
        // An annotation is not run, and an unfinished statement need not read anything.
        let is_run = body.blocks[block].role != Role::Declaration
            && body.blocks[block].kind != BlockKind::Unfinished;
        for &var in body.reads(block).iter().filter(|_| is_run) {
            if on_entry.contains(var) && suspects.contains(var) && checker.matters(block) {
                let anchor = use_of(cx, block, var);
                anchor.inspect(|_| suspects.remove(var));
                found.extend(anchor.map(|anchor| (var, anchor)));
            }
        }
    });
    let mut at_end = if body.blocks.is_empty() { suspects.clone() } else { BitSet::default() };
    for (node, outcome) in graph.predecessors(graph.node_count()) {
        let unset =
            solution.output(node).filter(|_| foldings.allows(graph.last_step(node), outcome));
        unset.inspect(|unset| at_end.union_with(unset));
    }
    let outputs = body.outputs.iter().flatten().filter(|_| can_finish);
    let outputs = outputs.filter(|&&var| at_end.contains(var) && suspects.contains(var));
    found.extend(outputs.map(|&var| (var, Anchor::Output(var))));

    let ever_set: BitSet<Var> =
        body.blocks.ids().flat_map(|it| body.changes(it)).copied().collect();
    found.iter().for_each(|&(var, anchor)| {
        checker.report(describe(cx, var, anchor, ever_set.contains(var)))
    });
    !found.is_empty()
}

/// The variable's first node in a block, or the first call that reads it.
fn use_of(cx: Context<'_>, block: BlockId, var: Var) -> Option<Anchor> {
    let body = cx.body;
    let node = body.nodes_of(block).find(|&node| match body.expr_at(node).kind {
        ExprKind::Variable(read) => read == var,
        ExprKind::Call(call) => {
            let callee = body.callee(call);
            callee.reads.contains(&var) && !callee.traits.has(Traits::UNFINISHED)
        }
        _ => false,
    });
    node.map(Anchor::Node)
}

fn describe(cx: Context<'_>, var: Var, anchor: Anchor, is_ever_set: bool) -> Finding {
    let name = name(cx.body, var);
    let message = match (anchor, is_ever_set) {
        (Anchor::Output(_), false) => format!("the output `{name}` is never set"),
        (Anchor::Output(_), true) => format!("the output `{name}` is not set on every path"),
        (_, false) => format!("`{name}` is never set, and is not an input"),
        (_, true) => format!("`{name}` can be used here before it is set, and is not an input"),
    };
    let severity = if cx.options.is_slc { Severity::Error } else { Severity::Warning };
    // Straight-line code keeps its inputs and outputs apart.
    let may_be_input = !cx.options.is_slc || !cx.body.outputs.iter().flatten().any(|&it| it == var);
    Finding { severity, ..Finding::warning(Code::UndefinedVariable, anchor, message) }
        .fixed_if(may_be_input, AddInput { var, is_ever_set })
}

impl Remedy for AddInput {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let title = format!("Add `{}` to the inputs", name(draft.body(), self.var));
        let (tree, name) = (draft.locator.tree, draft.body().name(self.var));
        // No declaration hides an input, so the two variables would become one.
        let is_hidden = tree.declared.iter().any(|&token| {
            let scope = tree.binding_info(tree.binding(token)).scope;
            tree.token_text(token) == name
                && matches!(scope, while_ls_syntax::unstable::Scope::Block { .. })
        });
        let edits = add_input(tree, name).filter(|_| !is_hidden);
        Vec::from_iter(edits.map(|edits| Fix { title, edits }))
    }
}
