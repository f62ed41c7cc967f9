//! A test that each branch of the `if` before it decides: its arms move into those branches.

use super::likeness::code_in;
use crate::collections::Ids;
use crate::dataflow::symbolic::Edge;
use crate::ir::{Arm, BlockId, Body, Role, Traits};
use crate::passes::survey::{Survey, is_pure};
use crate::rewrite::{Place, Plan, Statement};

/// How many assignments the second `if` may move past.
const MAX_BETWEEN: usize = 8;

/// Gives the test that goes.
pub(super) fn merge_next(survey: &Survey<'_>, first: BlockId, plan: &mut Plan) -> Option<BlockId> {
    let Survey { body, symbolic, .. } = survey;
    let join = body.statement_end(first);
    let rest = Ids::new(join, body.blocks_in(body.arm_of(first)).end);
    let is_passed =
        |&it: &BlockId| body.assignment(it).is_some() && !body.has(it, Traits::FALLIBLE);
    let second = rest.take(MAX_BETWEEN).find(|it| !is_passed(it))?;
    let (between, moved) = (Ids::new(join, second), body.statement(second));
    let is_in_the_way = |passed: BlockId| {
        !body.jumps_in(moved).is_empty() || moved.into_iter().any(|it| body.conflict(passed, it))
    };
    let shares_variables = || body.reads(first).iter().any(|it| body.reads(second).contains(it));
    if !body.has_arms(second)
        || body.is_loop(second)
        || !(survey.is_thorough() || shares_variables())
        || !survey.can_dissolve(second)
        || !is_pure(body, body.root(second))
        || between.into_iter().any(is_in_the_way)
    {
        return None;
    }
    let edges = symbolic.edges(body.graph.node_of(join))?;
    let outcome = |branch: bool| {
        let blocks = body.blocks_in(Some(Arm { test: first, branch }));
        let is_own = |edge: &&Edge| comes_from(edge, first, branch, blocks);
        let decides = |&outcome: &bool| {
            edges
                .iter()
                .filter(is_own)
                .all(|&edge| symbolic.has_outcome_after(edge, second, outcome))
        };
        [branch, !branch].into_iter().find(decides)
    };
    let outcomes = [outcome(true)?, outcome(false)?];
    if outcomes[0] == outcomes[1] {
        return None;
    }
    let [then, otherwise] =
        outcomes.map(|branch| copies(body, &code_in(body, Arm { test: second, branch })));
    for (branch, statements) in [(true, then?), (false, otherwise?)] {
        let place = Place::EndOf(Some(Arm { test: first, branch }));
        statements.into_iter().for_each(|statement| plan.insert(place, statement));
    }
    // So their comments go with them.
    let arms = [true, false].map(|branch| code_in(body, Arm { test: second, branch }));
    arms.concat().into_iter().for_each(|block| plan.remove(block));
    plan.remove(second);
    Some(second)
}

fn comes_from(edge: &Edge, test: BlockId, branch: bool, arm: Ids<BlockId>) -> bool {
    edge.from.is_none_or(|from| {
        if from.block == test { from.leaves != Some(!branch) } else { arm.contains(from.block) }
    })
}

/// `None` if one of the statements can't be written elsewhere by itself.
pub(super) fn copies(body: &Body, statements: &[BlockId]) -> Option<Vec<Statement>> {
    let copy = |&block: &BlockId| {
        (body.blocks[block].role == Role::Statement).then_some(Statement::Copy(block))
    };
    statements.iter().map(copy).collect()
}
