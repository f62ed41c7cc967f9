//! A solved table to ask about: one set, its equation, or the reason for one of its elements.

use rustc_hash::FxHashMap;

use super::analyses::with_problem;
use super::budget::Budget;
use super::lines::Lines;
use super::rules::{Place, Rules};
use super::spelling::{Speller, View, braces};

use super::terms::Terms;
use super::why::{Cause, Search};
use super::wording::{CALL_RULE, rule, sentence};
use crate::answers::{Analysis, Error, Point, Reason, Side, Term};
use crate::dataflow::interprocedural::{Fact, Linked, RowId, State, StepKind};
use crate::dataflow::solver::Solution;
use crate::dataflow::tabulate::Element;
use crate::db::Db;
use crate::diagnostics::shortened;
use crate::ir::Var;

pub(crate) struct Worksheet<'a> {
    pub(crate) analysis: Analysis,
    pub(crate) linked: &'a Linked,
    lines: &'a Lines<'a>,
    solution: Solution<State>,
    terms: Terms<'a>,
    rows: FxHashMap<u32, RowId>,
}

/// The program must have no error.
pub(crate) fn with_worksheet<T>(
    db: &dyn Db,
    analysis: Analysis,
    work: impl FnOnce(&Worksheet<'_>) -> T,
) -> Result<T, Error> {
    with_problem(db, analysis, |problem| {
        let (flat, own) = (problem.flat_system(), problem.system_in_contexts(None).ok().flatten());
        let (flat, own) =
            (Lines::joined(problem, &flat), own.as_ref().map(|it| Lines::joined(problem, it)));
        let (rules, speller, lines) =
            (Rules::new(&flat), Speller::new(problem), own.as_ref().unwrap_or(&flat));
        Ok(work(&Worksheet {
            analysis,
            linked: problem.linked,
            lines,
            solution: problem.solve(lines.system),
            terms: Terms { rules: &rules, flat: &rules, speller: &speller },
            rows: problem.linked.rows.entries().map(|(id, row)| (row.label, id)).collect(),
        }))
    })
}

impl Worksheet<'_> {
    pub(crate) fn place(&self, label: u32, side: Side) -> Option<Place> {
        Some(Place { line: self.rows.get(&label)?.0, is_output: side == self.lines.sides()[1] })
    }

    /// The label at which a block is left: for a call statement, its second.
    pub(crate) fn last_label(&self, label: u32) -> u32 {
        let rows = &self.linked.rows;
        let second = |&id: &RowId| {
            rows.get(id + 1).filter(|it| (it.body, it.block) == (rows[id].body, rows[id].block))
        };
        self.rows.get(&label).and_then(second).map_or(label, |row| row.label)
    }

    pub(crate) fn view(&self, place: Place) -> View {
        self.terms.view(place)
    }

    /// The set in the table.
    pub(crate) fn right(&self, place: Place) -> Option<Fact> {
        let facts = self.lines.in_execution_order(self.lines.solved(place.line, &self.solution));
        facts.into_iter().nth(place.is_output.into()).flatten()
    }

    pub(crate) fn fact_of(&self, elements: &[Element]) -> Fact {
        self.lines.problem.framework.fact_of(elements)
    }

    /// Sorted as strings. `None` is ⊥.
    pub(crate) fn spell(
        &self,
        fact: Option<&Fact>,
        view: View,
        budget: &mut Budget,
    ) -> Result<Option<Vec<String>>, Error> {
        budget.spend(1 + fact.map_or(0, Fact::len))?;
        self.terms.speller.set_or_bottom(fact, view)
    }

    /// The variables in scope, with their names.
    pub(crate) fn variables(&self, view: View) -> Vec<(String, Var)> {
        let named = |var: Var| Some((self.terms.speller.name(var, view)?, var));
        self.linked.body.variables.ids().filter_map(named).collect()
    }

    /// All that a set can have, with its text. Where that is endless, the variables that it is about.
    pub(crate) fn vocabulary(&self, view: View) -> Vec<(String, Element)> {
        let framework = self.lines.problem.framework;
        let Some(everything) = framework.everything() else {
            return self
                .variables(view)
                .into_iter()
                .map(|(name, it)| (name, Element::Variable(it)))
                .collect();
        };
        let spelled =
            |element: Element| Some((self.terms.speller.element(&element, view)?, element));
        framework.elements(&everything).into_iter().filter_map(spelled).collect()
    }

    /// The sets that a set's equation has.
    pub(crate) fn sources(&self, place: Place) -> Vec<Place> {
        self.terms.rules.sources(place)
    }

    /// What a set's equation gives for some values of those.
    pub(crate) fn evaluate(
        &self,
        place: Place,
        given: &dyn Fn(Place) -> Option<Fact>,
    ) -> Option<Fact> {
        self.terms.rules.evaluate(place, given)
    }

    /// How a set follows from those, as a clause.
    pub(crate) fn rule(&self, place: Place) -> &'static str {
        let rules = self.terms.rules;
        let is_call = rules.steps(place.line).len() == 1
            && self.linked.steps[rules.steps(place.line).start].kind != StepKind::Plain;
        match rules.partner(place.line).is_some() || (is_call && place.is_output) {
            true => CALL_RULE,
            false => rule(self.analysis, self.terms.side(place)),
        }
    }

    /// `LV_entry(3) = (LV_exit(3) \ {x}) ∪ {z}`
    pub(crate) fn equation(&self, place: Place) -> Result<String, Error> {
        let right = write(&self.terms.term(place)?, &mut |point| Ok(self.name(point)))?;
        Ok(format!("{} = {right}", self.name(&self.terms.point(place))))
    }

    /// `LV_entry(3) = ({x, y} \ {x}) ∪ {z} = {y, z}`
    pub(crate) fn calculation(&self, place: Place, budget: &mut Budget) -> Result<String, Error> {
        let mut value = |point: &Point| {
            let place = self.place(point.label, point.side).unwrap_or(place);
            Ok(braces(self.spell(self.right(place).as_ref(), self.view(place), budget)?.as_deref()))
        };
        let point = self.terms.point(place);
        let mut sides =
            vec![self.name(&point), write(&self.terms.term(place)?, &mut value)?, value(&point)?];
        sides.dedup();
        Ok(sides.join(" = "))
    }

    fn name(&self, point: &Point) -> String {
        format!("{}_{}({})", self.analysis.symbol(), point.side.name(), point.label)
    }

    pub(crate) fn reason(
        &self,
        place: Place,
        element: &Element,
        budget: &mut Budget,
    ) -> Result<Reason, Error> {
        let search = Search { rules: self.terms.rules, right: &|place| self.right(place), element };
        let witness = search.from(place);
        budget.spend(witness.work)?;
        let spell = |element: &Element| self.terms.speller.element(element, self.view(place));
        let subject = match (&witness.found, element) {
            (Some(found), _) => spell(found),
            (None, &Element::Value(var, _)) => spell(&Element::Variable(var)),
            (None, _) => spell(element),
        };
        let values = match &witness.cause {
            Cause::Conflict(values) => values.iter().take(2).filter_map(spell).collect(),
            _ => Vec::new(),
        };
        let text =
            sentence(self.analysis, &shortened(&subject.unwrap_or_default()), &witness, &values);
        Ok(Reason { is_in_set: witness.found.as_ref() == Some(element), text, path: witness.path })
    }
}

fn write(
    term: &Term,
    unknown: &mut dyn FnMut(&Point) -> Result<String, Error>,
) -> Result<String, Error> {
    let mut list = |terms: &[Term], has_parens: bool| {
        let one = |term: &Term| match write(term, unknown)? {
            text if has_parens && matches!(term, Term::Operation(..)) => Ok(format!("({text})")),
            text => Ok(text),
        };
        terms.iter().map(one).collect::<Result<Vec<_>, Error>>()
    };
    Ok(match term {
        Term::Operation(operator, operands) => {
            list(operands, true)?.join(&format!(" {} ", operator.name()))
        }
        Term::Application(function, arguments) => {
            let (name, subscript) = function.name();
            format!("{name}{subscript}({})", list(arguments, false)?.join(", "))
        }
        Term::Unknown(point) => unknown(point)?,
        Term::Set(set) => braces(set.as_deref()),
    })
}
