//! Runs of assignments, with their DAGs and the variables live at their ends.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::collections::{BitSet, IdVec, Ids, NONE};
use crate::dataflow::live::Live;
use crate::dataflow::solver::solve;
use crate::ir::{BlockId, BlockKind, Context, ExprId, Var};
use crate::rewrite::{Draft, Visibility};
use crate::terms::{Dag, Valuation, ValueId, has_terms};

/// Indexes [`Stretch::statements`].
pub(super) type StatementId = u32;

pub(super) struct Stretch<'p> {
    pub(super) dag: Dag<'p>,
    pub(super) statements: IdVec<StatementId, Statement>,
    /// The statement that first computes each value.
    pub(super) made_by: IdVec<ValueId, StatementId>,
    /// The expression that first gives each value.
    pub(super) made_from: IdVec<ValueId, ExprId>,
    /// How many operators and calls its text holds.
    pub(super) operations: usize,
}

pub(super) struct Statement {
    pub(super) block: BlockId,
    pub(super) target: Var,
    pub(super) value: ValueId,
    /// The next statement with the same target, or `NONE`.
    pub(super) overwritten_by: StatementId,
    /// It is the last assignment of a variable that is live after the run.
    pub(super) is_output: bool,
}

/// The longest runs of plain assignments and `skip`s that control enters only at the start. Reads,
/// prints and assertions end a run, so that no division moves across one.
pub(super) fn runs(draft: Draft<'_>) -> impl Iterator<Item = Ids<BlockId>> {
    let (body, visibility) = (draft.body(), Visibility::new(draft.body()));
    let is_plain = move |block: BlockId| {
        matches!(body.blocks[block].kind, BlockKind::Assign | BlockKind::Skip)
            && has_terms(body, block)
            && !draft.is_frozen(block)
            && body.mentioned(block).iter().all(|&var| visibility.is_everywhere(var))
    };
    let mut blocks = body.blocks.ids().peekable();
    std::iter::from_fn(move || {
        let start = blocks
            .find(|&block| body.blocks[block].kind == BlockKind::Assign && is_plain(block))?;
        let continues =
            |&block: &BlockId| is_plain(block) && body.arm_of(block) == body.arm_of(start);
        let last = std::iter::from_fn(|| blocks.next_if(continues)).last();
        Some(Ids::new(start, last.unwrap_or(start) + 1))
    })
}

/// In textual order.
pub(super) fn stretches(draft: Draft<'_>) -> impl Iterator<Item = Stretch<'_>> {
    let (cx, live, mut solution) = (draft.cx, Live::new(draft.cx), None);
    runs(draft).map(move |run| {
        cx.checkpoint();
        let is_last = run.end == cx.body.end() && cx.body.arm_of(run.start).is_none();
        let around = (!is_last).then(|| {
            solution.get_or_insert_with(|| solve(cx, &live)).around(cx.graph, &live, run.end - 1)
        });
        Stretch::new(
            cx,
            run,
            &around.flatten().map_or_else(|| cx.live_at_end(), |(_, after)| after),
        )
    })
}

impl<'p> Stretch<'p> {
    fn new(cx: Context<'p>, run: Ids<BlockId>, live_after: &BitSet<Var>) -> Self {
        let body = cx.body;
        let mut stretch = Self {
            dag: Dag::new(Some(cx.options.interpretation)),
            statements: IdVec::with_capacity(run.len()),
            made_by: IdVec::default(),
            made_from: IdVec::default(),
            operations: 0,
        };
        let mut valuation = Valuation::default();
        for block in run {
            let Some((target, _)) = body.assignment(block) else { continue };
            let mut value = NONE;
            stretch.dag.execute(body, block, &mut valuation, |node, id| {
                stretch.operations += usize::from(body.expr_at(node).is_tracked());
                if id == stretch.made_from.end() {
                    stretch.made_from.push(body.nodes[node]);
                }
                value = id;
            });
            let statement =
                Statement { block, target, value, overwritten_by: NONE, is_output: false };
            let id = stretch.statements.add(statement);
            stretch.made_by.resize(stretch.dag.end() as usize, id);
        }
        let mut next = FxHashMap::with_capacity_and_hasher(valuation.len(), FxBuildHasher);
        for id in stretch.statements.ids().rev() {
            let statement = &mut stretch.statements[id];
            match next.insert(statement.target, id) {
                Some(later) => statement.overwritten_by = later,
                None => statement.is_output = live_after.contains(statement.target),
            }
        }
        stretch
    }
}
