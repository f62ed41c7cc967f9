//! The equation system of an analysis, with one unknown for each label.

use super::rules::Place;
use super::terms::Terms;
use crate::answers::{Equation, Error, Formula};
use crate::dataflow::interprocedural::{Linked, RowId};
use crate::dataflow::tabulate::Combination;

/// Whether this form can say all: no procedure, no code after a jump, and nothing that happens
/// between two labels.
pub(super) fn suffice(linked: &Linked) -> bool {
    let mut blocks = linked.steps.iter().filter(|it| it.row == RowId::NONE).flat_map(|it| it.outer);
    !linked.has_procedures()
        && linked.steps.iter().all(|step| step.is_reached)
        && blocks.all(|block| linked.body.mentioned(block).is_empty())
}

pub(super) fn system(terms: Terms<'_>) -> Result<Vec<Equation>, Error> {
    terms.rules.lines.all.ids().map(|line| equation(terms, line)).collect()
}

fn equation(terms: Terms<'_>, line: u32) -> Result<Equation, Error> {
    let (rules, lines, place) = (terms.rules, terms.rules.lines, Place::input(line));
    let framework = lines.problem.framework;
    lines.problem.cx.checkpoint();
    let mut sources = rules.sources(place);
    sources.dedup();
    let mut named = Vec::new();
    if let Some(fact) = rules.boundary(line) {
        named.push(Formula::Set(terms.speller.set(&fact, terms.view(place))?));
    }
    let mut written = named.clone();
    for source in sources {
        let label = lines.label(source.line);
        named.push(Formula::Transfer(label));
        written.push(match terms.kill_and_gen(lines.all[source.line].row)? {
            Some([killed, generated]) => transfer(label, killed, generated),
            None => Formula::Transfer(label),
        });
    }
    let mut sides = Vec::from([named, written].map(|it| combine(framework.combination(), it)));
    sides.dedup();
    Ok(Equation { label: lines.label(line), sides })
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

fn combine(combination: Combination, operands: Vec<Formula>) -> Formula {
    match (<[Formula; 1]>::try_from(operands), combination) {
        (Ok([only]), _) => only,
        (Err(operands), Combination::Union) => Formula::Union(operands),
        (Err(operands), Combination::Intersection) => Formula::Intersection(operands),
        (Err(operands), Combination::Join) => Formula::Join(operands),
    }
}
