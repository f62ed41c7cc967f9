//! `redundant-expression`: in `x := a + b; y := a + b`, the second sum is available.

use crate::answers::{Code, Fix};
use crate::collections::BitSet;
use crate::dataflow::available::recurrences::{Recurrence, Suspect, confirm, origins, recurrences};
use crate::dataflow::expressions::Evaluation;
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{
    Anchor, Finding, LINES, MAX_LINKS, Remedy, planned, quote, shortened,
};
use crate::ir::{BlockId, Graph, NodeId};
use crate::passes::{Sharing, remove_unserved};
use crate::rewrite::{self, Draft, Plan, Slot};

struct Reuse {
    block: BlockId,
    node: NodeId,
    /// The blocks of the earlier computations.
    sources: Vec<BlockId>,
}

pub(super) fn check(checker: &mut Checker<'_>) {
    let (cx, body) = (checker.facts.cx, checker.facts.cx.body);
    let all = recurrences(cx, Evaluation::Textbook);
    let mut reported = all.clone();
    reported.retain(|it| checker.matters(it.block) && !body.pinned.contains(it.node));
    body.keep_outermost(&mut reported, |it| it.node);
    if reported.is_empty() {
        return;
    }
    let origins = origins(cx, Evaluation::Textbook, &all, &reported);
    // Those whose value can be kept, without risking a run that `and` or `or` protects.
    let (fallible, mut served): (Vec<Recurrence>, Vec<_>) =
        all.iter().partition(|it| body.expr_at(it.node).can_fail());
    let fallible = Vec::from_iter(fallible.iter().map(|it| Suspect::at(body, it.node)));
    served.extend(confirm(cx, Evaluation::Safe, &fallible));
    served.sort_unstable_by_key(|it| it.node);
    remove_unserved(cx, Evaluation::Safe, &BitSet::default(), &mut served);
    for Recurrence { block, node, is_available } in reported {
        cx.checkpoint();
        let (expr, text) = (body.nodes[node], quote(body, node));
        let (sources, message) = if is_available {
            let message =
                format!("`{text}` was already computed at {LINES}, and still has that value");
            (cx.nearest_before(block, origins.of(expr), MAX_LINKS).events, message)
        } else {
            (vec![block], format!("`{text}` was already computed earlier in this expression"))
        };
        let first_node =
            |&source: &BlockId| body.nodes_of(source).find(|&it| body.nodes[it] == expr);
        let is_served = served.binary_search_by_key(&node, |it| it.node).is_ok();
        let finding = Finding::warning(Code::RedundantExpression, Anchor::Node(node), message)
            .linked(sources.iter().filter_map(first_node).map(Anchor::Node), "computed here")
            .fixed_if(is_served, Reuse { block, node, sources });
        checker.claim(node, Some(finding));
    }
}

impl Remedy for Reuse {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let (&Self { block, node, .. }, body) = (self, draft.body());
        let expr = body.nodes[node];
        // The statements from the sources to here nearly always suffice, and are few.
        let blocks = self.sources.iter().copied();
        let (first, last) =
            (blocks.clone().fold(block, BlockId::min), blocks.fold(block, BlockId::max));
        let graph = Graph::new(body.statements_around(first, last), |it| body.successors(it));
        let nearby = share(Draft { cx: draft.cx.with_graph(&graph), ..draft }, &[node]);
        let sharing =
            if nearby.slot(block, expr).is_some() { nearby } else { share(draft, &[node]) };

        let plan = sharing.plan();
        let name = match sharing.slot(block, expr) {
            Some(Slot::Variable(var)) => body.name(var).to_owned(),
            Some(Slot::Temporary(temporary)) => rewrite::temporary_name(draft, &plan, temporary),
            None => return Vec::new(),
        };
        let (shown, name) = (quote(body, node), shortened(&name));
        let title = if sharing.is_no_op(block) {
            format!("Remove the assignment: `{name}` already holds this value")
        } else if sharing.has_temporaries() {
            format!("Keep `{shown}` in a new variable `{name}`")
        } else {
            format!("Reuse `{name}`, which holds `{shown}`")
        };
        planned(draft, title, &plan)
    }
}

pub(in crate::diagnostics) fn plan(draft: Draft<'_>, chosen: &[&Finding]) -> Plan {
    let mut nodes: Vec<NodeId> =
        chosen.iter().filter_map(|it| Some(it.remedy::<Reuse>()?.node)).collect();
    nodes.sort_unstable();
    share(draft, &nodes).plan()
}

fn share<'a>(draft: Draft<'a>, nodes: &[NodeId]) -> Sharing<'a> {
    let mut sharing = Sharing::of_nodes(draft, Evaluation::Safe, nodes);
    sharing.use_holders();
    sharing.use_temporaries();
    sharing
}
