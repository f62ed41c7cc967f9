//! The equation system of an analysis, with one unknown for each label.

use super::budget::{Budget, Speller};
use crate::answers::{Equation, Error, Formula};
use crate::dataflow::solver::Direction;
use crate::dataflow::tabulate::{Combination, Tabulate};
use crate::ir::{BlockId, Context};

/// Counts the elements of the system.
pub(super) fn rehearse<A: Tabulate>(
    cx: Context<'_>,
    analysis: &A,
    budget: &mut Budget,
) -> Result<(), Error> {
    let extremal = analysis.count(&analysis.extremal());
    for block in cx.body.blocks.ids() {
        let (is_extremal, sources) = sources::<A>(cx, block);
        budget.spend(if is_extremal { 2 * extremal } else { 0 })?;
        for set in sources.into_iter().filter_map(|it| analysis.kill_and_gen(it)).flatten() {
            budget.spend(analysis.count(&set))?;
        }
    }
    Ok(())
}

pub(super) fn system<A: Tabulate>(
    cx: Context<'_>,
    speller: &mut Speller<'_, A>,
) -> Result<Vec<Equation>, Error> {
    cx.body.blocks.ids().map(|block| equation(cx, speller, block)).collect()
}

fn equation<A: Tabulate>(
    cx: Context<'_>,
    speller: &mut Speller<'_, A>,
    block: BlockId,
) -> Result<Equation, Error> {
    cx.checkpoint();
    let (analysis, labels) = (speller.analysis, speller.labels);
    let (is_extremal, mut sources) = sources::<A>(cx, block);
    sources.sort_unstable_by_key(|&source| labels.near(source));
    let mut named = Vec::new();
    if is_extremal {
        named.push(Formula::Set(speller.set(&analysis.extremal())?));
    }
    let mut written = named.clone();
    for source in sources {
        let label = labels.near(source);
        named.push(Formula::Transfer(label));
        written.push(match analysis.kill_and_gen(source) {
            Some([killed, generated]) => {
                transfer(label, speller.set(&killed)?, speller.set(&generated)?)
            }
            None => Formula::Transfer(label),
        });
    }
    let mut sides = vec![combine::<A>(named), combine::<A>(written)];
    sides.dedup();
    Ok(Equation { label: labels.near(block), sides })
}

/// Whether the extremal value flows into a block, and the blocks whose facts do.
fn sources<A: Tabulate>(cx: Context<'_>, block: BlockId) -> (bool, Vec<BlockId>) {
    let body = cx.body;
    let end = body.end();
    let (is_extremal, mut sources): (bool, Vec<BlockId>) = match A::DIRECTION {
        Direction::Forward => (block == BlockId::FIRST, cx.graph.steps_before(block).collect()),
        Direction::Backward => {
            (body.successors(block).contains(&end), body.successors(block).into())
        }
    };
    sources.retain(|&source| source != end && source != BlockId::NONE);
    sources.sort_unstable();
    sources.dedup();
    (is_extremal, sources)
}

/// `(X \ kill) ∪ gen`, without the empty sets.
fn transfer(label: u32, killed: Vec<String>, generated: Vec<String>) -> Formula {
    let mut formula = Formula::Unknown(label);
    if !killed.is_empty() {
        formula = Formula::Minus(Box::new(formula), killed);
    }
    if !generated.is_empty() {
        formula = Formula::Union(vec![formula, Formula::Set(generated)]);
    }
    formula
}

fn combine<A: Tabulate>(operands: Vec<Formula>) -> Formula {
    match (<[Formula; 1]>::try_from(operands), A::COMBINATION) {
        (Ok([only]), _) => only,
        (Err(operands), Combination::Union) => Formula::Union(operands),
        (Err(operands), Combination::Intersection) => Formula::Intersection(operands),
        (Err(operands), Combination::Join) => Formula::Join(operands),
    }
}
