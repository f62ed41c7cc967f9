//! The equations as the book prints them: one for each entry, and one for each exit.

use super::rules::{Inflow, Passage, Place, Rules};
use super::spelling::{Speller, View};
use crate::answers::{Error, Function, Point, SetOperator, Side, Term};
use crate::dataflow::interprocedural::{Fact, RowId};
use crate::dataflow::tabulate::Combination;

#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) rules: &'a Rules<'a>,
    /// The same without contexts.
    pub(super) flat: &'a Rules<'a>,
    pub(super) speller: &'a Speller<'a>,
}

impl Terms<'_> {
    pub(super) fn system(self) -> Result<Vec<(Point, Term)>, Error> {
        let lines = self.rules.lines;
        let places = lines
            .all
            .ids()
            .flat_map(|it| lines.in_execution_order([Place::input(it), Place::output(it)]));
        places.map(|place| Ok((self.point(place), self.term(place)?))).collect()
    }

    pub(super) fn side(self, place: Place) -> Side {
        self.rules.lines.sides()[usize::from(place.is_output)]
    }

    pub(super) fn point(self, place: Place) -> Point {
        self.rules.lines.point(place.line, self.side(place))
    }

    pub(super) fn view(self, place: Place) -> View {
        self.speller.view(self.rules.lines.all[place.line].row, self.side(place))
    }

    /// Kill in the names of the input, and gen in those of the output.
    pub(super) fn kill_and_gen(self, row: RowId) -> Result<Option<[Vec<String>; 2]>, Error> {
        let Some([killed, generated]) = self.flat.kill_and_gen(row) else { return Ok(None) };
        let [input, output] = self.flat.lines.sides().map(|side| self.speller.view(row, side));
        Ok(Some([self.speller.set(&killed, input)?, self.speller.set(&generated, output)?]))
    }

    /// About how many elements the equation of a line's input has.
    pub(super) fn size(self, line: u32) -> usize {
        let summary = |inflow: Inflow| {
            1 + self.summary(inflow).into_iter().flatten().map(Fact::len).sum::<usize>()
        };
        let boundary = self.rules.boundary(line).map_or(0, |fact| fact.len());
        boundary + self.rules.inflows(line).into_iter().map(summary).sum::<usize>()
    }

    pub(super) fn term(self, place: Place) -> Result<Term, Error> {
        self.rules.lines.problem.cx.checkpoint();
        if place.is_output {
            return self.transfer(place.line);
        }
        let (framework, view) = (self.rules.lines.problem.framework, self.view(place));
        let (inflows, mut operands) = (self.rules.inflows(place.line), Vec::new());
        let boundary = self.rules.boundary(place.line);
        if boundary.is_some() || inflows.is_empty() {
            let fact = boundary.or_else(|| framework.bottom());
            operands.push(Term::Set(self.speller.set_or_bottom(fact.as_ref(), view)?));
        }
        for inflow in inflows {
            operands.push(self.inflow(inflow, view)?);
        }
        operands.dedup();
        let operator = match framework.combination() {
            Combination::Union => SetOperator::Union,
            Combination::Intersection => SetOperator::Intersection,
            Combination::Join => SetOperator::Join,
        };
        Ok(<[Term; 1]>::try_from(operands)
            .map_or_else(|all| Term::Operation(operator, all), |[only]| only))
    }

    fn unknown(self, place: Place) -> Term {
        Term::Unknown(self.point(place))
    }

    fn summary(&self, inflow: Inflow) -> Option<&[Fact; 2]> {
        let problem = self.rules.lines.problem;
        match self.rules.passage(inflow) {
            Passage::Procedure(callee) if problem.has_kill_and_gen() => problem.summary(callee),
            _ => None,
        }
    }

    fn inflow(self, inflow: Inflow, view: View) -> Result<Term, Error> {
        let (lines, source) = (self.rules.lines, self.unknown(inflow.source));
        if let Some([killed, generated]) = self.summary(inflow) {
            return Ok(written_out(
                source,
                [self.speller.set(killed, view)?, self.speller.set(generated, view)?],
            ));
        }
        let function = match self.rules.passage(inflow) {
            _ if !inflow.source.is_output => Function::Call(lines.label(inflow.source.line)),
            Passage::Procedure(callee) => {
                Function::Procedure(lines.problem.linked.frames[callee].name.to_string())
            }
            Passage::Declarations(_) => Function::Declarations,
            Passage::Nothing => return Ok(source),
        };
        Ok(Term::Application(function, vec![source]))
    }

    fn transfer(self, line: u32) -> Result<Term, Error> {
        let (lines, mut sources) = (self.rules.lines, self.rules.sources(Place::output(line)));
        // With contexts, a call in an expression takes what comes out of its callee.
        let nodes = self.rules.nodes(line);
        let before = nodes[1..].iter().flat_map(|&node| lines.system.graph.predecessors(node));
        let outside =
            before.map(|(from, _)| from).filter(|from| nodes.binary_search(from).is_err());
        sources.extend(outside.filter_map(|from| lines.line_of(from)).map(Place::output));
        if let [only] = sources[..]
            && let Some(sets) = self.kill_and_gen(lines.all[line].row)?
        {
            return Ok(written_out(self.unknown(only), sets));
        }
        let arguments = sources.into_iter().map(|source| self.unknown(source)).collect();
        Ok(Term::Application(Function::Transfer(lines.label(line)), arguments))
    }
}

/// `(X \ kill) ∪ gen`, without the empty sets.
fn written_out(mut term: Term, sets: [Vec<String>; 2]) -> Term {
    for (operator, set) in [SetOperator::Minus, SetOperator::Union].into_iter().zip(sets) {
        if !set.is_empty() {
            term = Term::Operation(operator, vec![term, Term::Set(Some(set))]);
        }
    }
    term
}
