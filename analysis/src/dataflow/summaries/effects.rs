//! The summary of one bare body, from those of its callees.

use crate::collections::{BitSet, IdVec};
use crate::dataflow::solver::{Dataflow, Direction, solve};
use crate::dataflow::termination::surely_ends;
use crate::db::Name;
use crate::ir::{
    BlockId, BlockKind, Body, CalleeId, Context, ExprKind, Scope, Summary, Traits, Var,
};

/// Adds all that the body may do, but for reading globals.
pub(super) fn add_effects(
    cx: Context<'_>,
    summary_of: &dyn Fn(Name) -> Summary,
    own: &mut Summary,
) {
    let body = cx.body;
    own.has_io |= body.traits.has(Traits::EFFECT);
    own.is_unfinished |= body.is_silent || body.traits.has(Traits::UNFINISHED);
    for block in body.blocks.ids() {
        own.has_assertion |= body.blocks[block].kind == BlockKind::Assert;
        own.may_loop = own.may_loop || (body.is_loop(block) && !surely_ends(cx, block));
        globals(body, body.changes(block)).for_each(|global| own.changes.insert(global));
    }
    for callee in body.callees.iter().filter_map(|callee| callee.procedure).map(summary_of) {
        own.changes.union_with(&callee.changes);
        own.has_io |= callee.has_io;
        own.has_assertion |= callee.has_assertion;
        own.may_loop |= callee.may_loop;
        own.is_unfinished |= callee.is_unfinished;
    }
}

/// [`Summary::reads`] and [`Summary::writes`]. `own` has the body's effects.
pub(super) fn reads_and_writes(
    cx: Context<'_>,
    summary_of: &dyn Fn(Name) -> Summary,
    own: &Summary,
) -> (BitSet<Name>, BitSet<Name>) {
    let (body, graph) = (cx.body, cx.graph);
    let callees = body.callees.iter().map(|it| it.procedure.map(summary_of).unwrap_or_default());
    let written = Written { body, callees: callees.collect() };
    let is_global = body.variables.iter().any(|variable| variable.scope == Scope::Global);
    if !is_global && own.changes.is_empty() && written.callees.iter().all(|it| it.reads.is_empty())
    {
        return Default::default();
    }
    let (solution, mut reads) = (solve(cx, &written), BitSet::default());
    solution.replay(graph, &written, |block, on_entry| {
        written.execute(block, &mut on_entry.clone(), &mut |unwritten| reads.union_with(unwritten));
    });
    let at_end = graph.node_count().checked_sub(1).and_then(|exit| solution.output(exit));
    let writes = at_end.unwrap_or(&own.changes).clone();
    reads.union_with(&BitSet::from_iter(globals(body, &body.read_at_end)).minus(&writes));
    (reads, writes)
}

fn globals<'a>(body: &'a Body, vars: &'a [Var]) -> impl Iterator<Item = Name> + 'a {
    let variables = vars.iter().map(|&var| &body.variables[var]);
    variables.filter(|variable| variable.scope == Scope::Global).map(|variable| variable.global)
}

/// The globals that every path has assigned.
struct Written<'b> {
    body: &'b Body,
    callees: IdVec<CalleeId, Summary>,
}

impl Written<'_> {
    /// Follows a block's evaluation. `read` gets the globals that it reads while they are unwritten.
    fn execute(
        &self,
        block: BlockId,
        written: &mut BitSet<Name>,
        read: &mut impl FnMut(&BitSet<Name>),
    ) {
        let body = self.body;
        let mut unseen: BitSet<Name> = globals(body, body.reads(block)).collect();
        let (on_entry, certain_end) = (written.clone(), body.certain_end(block));
        for node in body.nodes_of(block).filter(|_| body.has(block, Traits::CALL)) {
            match body.expr_at(node).kind {
                ExprKind::Variable(var) => {
                    let global: BitSet<Name> = globals(body, &[var]).collect();
                    unseen.subtract(&global);
                    read(&global.minus(written));
                }
                ExprKind::Call(call) => {
                    let callee = &self.callees[body.calls[call].callee];
                    read(&callee.reads.minus(written));
                    if node < certain_end {
                        written.union_with(&callee.writes);
                    }
                }
                _ => {}
            }
        }
        read(&unseen.minus(&on_entry));
        globals(body, body.writes(block)).for_each(|global| written.insert(global));
    }
}

impl Dataflow for Written<'_> {
    type Fact = BitSet<Name>;
    const DIRECTION: Direction = Direction::Forward;

    fn extremal(&self) -> BitSet<Name> {
        BitSet::default()
    }

    fn join(&self, written: &mut BitSet<Name>, other: &BitSet<Name>) {
        written.intersect_with(other);
    }

    fn transfer(&self, block: BlockId, written: &mut BitSet<Name>) {
        self.execute(block, written, &mut |_| {});
    }
}
