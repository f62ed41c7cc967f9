//! The table of an analysis: init, final and flow, then kill, gen, entry and exit for each label.

use super::analyses::with_problem;
use super::budget::Budget;
use super::flow::{self, Flow, sorted};
use super::lines::{Lines, count};
use super::rules::{Place, Rules};
use super::spelling::Speller;
use super::terms::Terms;
use super::text::row_text;
use super::{equations, trace};
use crate::answers::{
    Analysis, EdgeKind, Error, LiveAtEnd, Row, Sets, Strategy, Table, TableRequest,
};
use crate::dataflow;
use crate::dataflow::interprocedural::{Fact, Problem, RowId, State};
use crate::dataflow::solver::Solution;
use crate::db::Db;
use crate::ir::BodyId;

pub(crate) fn table(db: &dyn Db, name: Analysis, request: TableRequest) -> Result<Table, Error> {
    with_problem(db, name, |problem| {
        let (flat, own) = (problem.flat_system(), problem.system_in_contexts(request.context)?);
        let flat = Lines::joined(problem, &flat);
        let own = own.as_ref().map(|system| match request.context {
            Some(_) => Lines::by_context(problem, system),
            None => Lines::joined(problem, system),
        });
        tabulate(name, request, own.as_ref().unwrap_or(&flat), &Rules::new(&flat))
    })
}

/// The entry and exit sets alone, for each row.
pub(super) fn sets(db: &dyn Db, name: Analysis, mut budget: Budget) -> Result<Vec<Sets>, Error> {
    with_problem(db, name, |problem| {
        let system = problem.system_in_contexts(None)?.unwrap_or_else(|| problem.flat_system());
        let (lines, solution) = (Lines::joined(problem, &system), problem.solve(&system));
        let speller = Speller::new(problem);
        lines.all.ids().try_for_each(|line| budget.spend(count(&lines.solved(line, &solution))))?;
        lines
            .all
            .ids()
            .map(|line| lines.sets(line, &lines.solved(line, &solution), &speller))
            .collect()
    })
}

/// `flat` has no contexts.
fn tabulate(
    name: Analysis,
    request: TableRequest,
    lines: &Lines<'_>,
    flat: &Rules<'_>,
) -> Result<Table, Error> {
    let (problem, mut budget) = (lines.problem, Budget::default());
    let solution = match request.trace {
        true => trace::rehearse(lines, request.strategy, request.seed, &mut budget)?,
        false => problem.solve(lines.system),
    };
    if request.rounds {
        trace::rehearse(lines, Strategy::Kleene, 0, &mut budget)?;
    }
    let in_contexts = request.context.map(|_| Rules::new(lines));
    let (speller, rules) = (Speller::new(problem), in_contexts.as_ref().unwrap_or(flat));
    let terms = Terms { rules, flat, speller: &speller };
    let is_single =
        !request.paired && request.context.is_none() && equations::suffice(problem.linked);
    let has_equations = request.equations || request.paired;
    let listed =
        |line: u32| flat.kill_and_gen(lines.all[line].row).iter().flatten().map(Fact::len).sum();
    for line in lines.all.ids() {
        problem.cx.checkpoint();
        budget.spend(count(&lines.solved(line, &solution)) + listed(line))?;
        if has_equations && is_single {
            budget.spend(2 * rules.boundary(line).map_or(0, |fact| fact.len()))?;
            rules
                .sources(Place::input(line))
                .iter()
                .try_for_each(|it| budget.spend(listed(it.line)))?;
        } else if has_equations {
            budget.spend(terms.size(line) + listed(line))?;
        }
    }

    let mut table = outline(name, problem);
    table.rows =
        lines.all.ids().map(|line| row(lines, line, &solution, terms)).collect::<Result<_, _>>()?;
    if has_equations && is_single {
        table.equations = equations::system(terms)?;
    } else if has_equations {
        table.paired_equations = terms.system()?;
    }
    if request.trace {
        table.trace = Some(trace::record(lines, request.strategy, request.seed, &speller)?);
    }
    if request.rounds {
        table.rounds = trace::rounds(lines, &speller, &mut budget)?;
    }
    Ok(table)
}

fn row(
    lines: &Lines<'_>,
    line: u32,
    solution: &Solution<State>,
    terms: Terms<'_>,
) -> Result<Row, Error> {
    let (Problem { cx, linked, .. }, row) = (lines.problem, lines.all[line].row);
    cx.checkpoint();
    let (text, span) = row_text(cx.db, linked, row);
    let (killed, generated) = terms.kill_and_gen(row)?.map(<(_, _)>::from).unzip();
    let sets = lines.sets(line, &lines.solved(line, solution), terms.speller)?;
    let body = linked.rows[row].body;
    let procedure = (body != BodyId::MAIN).then(|| linked.frames[body].name.to_string());
    Ok(Row { text, span, sets, procedure, generated, killed })
}

/// A table without rows.
fn outline(analysis: Analysis, problem: &Problem<'_>) -> Table {
    let Problem { cx, linked, .. } = *problem;

    let label = |row: RowId| linked.rows[row].label;
    let mut edges = flow::edges(linked);
    edges.retain(|edge| edge.kind != EdgeKind::Resumption);
    let pair = |edge: &Flow| edge.from.map(label).zip(edge.to.map(label));
    let calls = flow::calls(linked).into_iter().map(|call| call.map(label));
    Table {
        analysis,
        init: edges[0].to.map(label),
        finals: sorted(
            edges.iter().filter(|edge| edge.to.is_none()).filter_map(|it| it.from.map(label)),
        ),
        flow: sorted(edges.iter().filter_map(pair)),
        interflow: linked.has_procedures().then(|| sorted(calls)),
        rows: Vec::new(),
        equations: Vec::new(),
        paired_equations: Vec::new(),
        trace: None,
        rounds: Vec::new(),
        live_at_end: matches!(analysis, Analysis::Live | Analysis::Needed)
            .then(|| live_at_end(cx.db)),
    }
}

fn live_at_end(db: &dyn Db) -> LiveAtEnd {
    let main = dataflow::context(db, BodyId::MAIN);
    LiveAtEnd {
        variables: sorted(main.outputs().into_iter().map(|var| main.body.name(var).to_owned())),
        rule: main.body.outputs.is_none().then_some(main.options.live_at_exit),
    }
}
