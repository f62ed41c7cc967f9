//! `dead-assignment`: in `x := 1; x := 2`, nothing reads the 1.
//!
//! `faint-assignment`: in `out y; a := 1; b := a; y := 0`, only useless code reads `a`.

use crate::answers::{Code, Fix};
use crate::collections::{BitSet, IdVec, Ids, Lists};
use crate::dataflow::facts::Facts;
use crate::dataflow::ssa::{Origin, Ssa, ValueId};
use crate::diagnostics::checker::Checker;
use crate::diagnostics::finding::{Anchor, Finding, LINES, MAX_LINKS, Remedy, name, planned};
use crate::ir::{BlockId, Body, BodyKind, Context, Nearest, Var};
use crate::rewrite::{Draft, Plan};

#[derive(Clone, Copy)]
struct Useless {
    block: BlockId,
    /// The first, if it has several.
    target: Var,
    is_dead: bool,
}

pub(super) fn check(checker: &mut Checker<'_>) {
    let (facts, body) = (checker.facts, checker.facts.cx.body);
    let mut blocks = facts.useless_assignments(&BitSet::default());
    blocks.retain(|&block| checker.matters(block));
    let useless = |&block: &BlockId| Useless {
        block,
        target: body.changes(block)[0],
        is_dead: facts.is_dead(block),
    };
    let found: Vec<Useless> = blocks.iter().map(useless).collect();
    for (&useless, next) in found.iter().zip(next_mentions(facts.cx, &found)) {
        checker.dismiss(useless.block);
        checker.report(describe(body, useless, &next));
    }
}

/// For each assignment, the blocks that overwrite its dead value, or that read its faint one.
fn next_mentions(cx: Context<'_>, found: &[Useless]) -> Vec<Nearest> {
    let (body, graph) = (cx.body, cx.graph);
    // Most lie in the same basic block, and need no index.
    let nearby = |&Useless { block, target, .. }: &Useless| {
        let mut rest = Ids::new(block + 1, graph.steps(graph.node_of(block)).end);
        let next = rest.find(|&later| body.mentioned(later).contains(&target));
        next.map(|next| Nearest { events: vec![next], escapes: false })
    };
    let nearby: Vec<Option<Nearest>> = found.iter().map(nearby).collect();
    let mentions = std::cell::LazyCell::new(|| {
        let mut is_wanted = IdVec::filled(false, body.variables.end());
        let distant = found.iter().zip(&nearby).filter(|(_, next)| next.is_none());
        distant.for_each(|(useless, _)| is_wanted[useless.target] = true);
        body.mentions(|var| is_wanted[var])
    });
    let search = |(&Useless { block, target, is_dead }, nearby): (&Useless, &Option<Nearest>)| {
        nearby.clone().unwrap_or_else(|| {
            cx.checkpoint();
            let mut next = cx.nearest_after(block, mentions.get(target), MAX_LINKS);
            next.events.retain(|&event| is_dead || body.reads(event).contains(&target));
            next
        })
    };
    found.iter().zip(&nearby).map(search).collect()
}

fn describe(body: &Body, useless: Useless, next: &Nearest) -> Finding {
    let Useless { block, target, is_dead } = useless;
    let (name, is_main) = (name(body, target), body.kind == BodyKind::Main);
    let message = match (is_dead, next.events.as_slice()) {
        (true, _) if body.changes(block).len() > 1 => {
            "none of these values is read after this".to_owned()
        }
        (false, _) if body.changes(block).len() > 1 => {
            "none of these values is ever needed".to_owned()
        }
        (true, &[next]) if next == block => {
            format!("`{name}` is not read after this, in the loop or after it")
        }
        (true, []) if is_main && body.outputs.is_some() => {
            format!("`{name}` is not read after this, and is not an output")
        }
        (true, []) => format!("`{name}` is not read after this"),
        (true, _) if next.escapes => {
            let whole = if is_main { "program" } else { "procedure" };
            format!("`{name}` is overwritten at {LINES}, or the {whole} ends, before it is read")
        }
        (true, _) => format!("`{name}` is overwritten at {LINES} before it is read"),
        (false, &[reader]) if reader == block && body.variables[target].is_array => {
            format!("what is stored in `{name}` here is never needed")
        }
        (false, &[reader]) if reader == block => {
            format!("`{name}` is read only to compute its own next value")
        }
        (false, []) => format!("`{name}` is read only to compute values that are never needed"),
        (false, _) => {
            format!("`{name}` is read at {LINES}, but only to compute values that are never needed")
        }
    };
    let code = if is_dead { Code::DeadAssignment } else { Code::FaintAssignment };
    let others =
        next.events.iter().filter(|&&other| other != block && body.changes(block).len() == 1);
    Finding::warning(code, Anchor::Block(block), message)
        .linked(
            others.map(|&it| Anchor::Block(it)),
            if is_dead { "overwritten here" } else { "read here" },
        )
        .fixed_by(useless)
}

impl Remedy for Useless {
    fn fixes(&self, draft: Draft<'_>) -> Vec<Fix> {
        let name = name(draft.body(), self.target);
        let title = if self.is_dead {
            format!("Remove the dead assignment to `{name}`")
        } else {
            format!("Remove the assignment to `{name}` and what depends on it")
        };
        planned(draft, title, &remove_all(draft, &[*self]))
    }
}

pub(in crate::diagnostics) fn plan(draft: Draft<'_>, chosen: &[&Finding]) -> Plan {
    remove_all(draft, &Vec::from_iter(chosen.iter().filter_map(|it| it.remedy().copied())))
}

/// Removes some useless assignments and all that read their values.
fn remove_all(draft: Draft<'_>, chosen: &[Useless]) -> Plan {
    let mut blocks: Vec<BlockId> = chosen.iter().map(|useless| useless.block).collect();
    let are_dead = chosen.iter().all(|useless| useless.is_dead);
    if !are_dead {
        let facts = Facts::new(draft.cx);
        // Whatever reads a useless value is useless too.
        let useless = facts.useless_assignments(draft.frozen);
        blocks = facts
            .ssa()
            .map(|ssa| with_readers(draft.body(), ssa, &blocks, &useless))
            .unwrap_or(useless);
    }
    let mut plan = Plan::default();
    for block in blocks {
        plan.remove(block);
        if are_dead {
            plan.end_rewrite();
        }
    }
    plan
}

/// Some blocks, and those of `among` that their values flow into. Ascending.
fn with_readers(body: &Body, ssa: &Ssa, blocks: &[BlockId], among: &[BlockId]) -> Vec<BlockId> {
    let mut flows = Vec::new();
    for &block in among {
        let reads = ssa.read(body, block).iter();
        flows.extend(reads.flat_map(|&from| ssa.written(block).map(move |to| (from, to))));
    }
    for phi in ssa.values().filter(|&value| matches!(ssa.origin(value), Origin::Phi(_))) {
        flows.extend(ssa.operands(phi).iter().map(|&from| (from, phi)));
    }
    flows.retain(|&(from, _)| from != ValueId::NONE);
    let flows = Lists::new(ssa.values().end, &flows);
    let mut is_lost = IdVec::filled(false, ssa.values().end);
    let mut pending: Vec<ValueId> = blocks.iter().flat_map(|&block| ssa.written(block)).collect();
    while let Some(value) = pending.pop() {
        if !std::mem::replace(&mut is_lost[value], true) {
            pending.extend(flows.get(value));
        }
    }
    among.iter().copied().filter(|&block| ssa.written(block).any(|value| is_lost[value])).collect()
}
