//! What `analyze` says, and in which order. A [`Notation`] decides how it is written.

use std::borrow::Cow;

use while_ls_analysis::{LiveAtExit, Row, Sets, Strategy, Table, Trace};

use super::counted;
use super::equations::{equation_sides, paired_sides};
use super::grid::{Cell, Grid, display_width};
use super::notation::Notation;

/// A wider column of the rounds is wrapped.
const MAX_ROUND_WIDTH: usize = 20;

pub(super) fn write<N: Notation>(notation: &N, tables: &[Table]) -> String {
    let Some(first) = tables.first().filter(|table| !table.rows.is_empty()) else {
        return notation.sentence("This program has no blocks to analyse.");
    };
    let mut out = outline(notation, first);
    let mut add = |paragraph: String| {
        out.push('\n');
        out.push_str(&paragraph);
    };
    for table in tables {
        let (analysis, name) = (table.analysis, table.analysis.symbol());
        let side = if analysis.is_backward() { "exit from" } else { "entry to" };
        add(notation.heading(analysis.title()));
        add(notation.grid(&solution(table)));
        if let Some(rule) = table.live_at_end.as_ref().and_then(|it| it.rule) {
            add(notation.sentence(live_at_end(rule)));
        }
        if !table.equations.is_empty() {
            add(notation.sentence(&format!("Equations, for {name} on {side} each block:")));
            let all = table.equations.iter().map(|it| equation_sides(notation, analysis, it));
            add(notation.equations(&Vec::from_iter(all)));
        }
        if !table.paired_equations.is_empty() {
            add(notation.sentence("Equations, for the entry and the exit of each block:"));
            let all = table.paired_equations.iter().map(|it| paired_sides(notation, analysis, it));
            add(notation.equations(&Vec::from_iter(all)));
        }
        if let Some(trace) = &table.trace {
            let unit = if trace.strategy == Strategy::Kleene { "round" } else { "step" };
            let strategy = trace.strategy.name();
            add(notation.sentence(&format!("Iteration ({strategy}), from the initial sets:")));
            add(notation.grid(&iteration(trace, unit)));
            add(notation.sentence(&format!("Stable after {}.", counted(trace.steps.len(), unit))));
        }
        if !table.rounds.is_empty() {
            add(notation.sentence(&format!("Kleene's iteration, for {name} on {side} each block:")));
            rounds(table, N::PAGE_WIDTH).iter().for_each(|grid| add(notation.grid(grid)));
        }
    }
    out
}

fn outline(notation: &impl Notation, table: &Table) -> String {
    let finals: Vec<String> = table.finals.iter().map(u32::to_string).collect();
    let calls = table.interflow.iter().flatten();
    let mut across = Vec::from_iter(calls.clone().flat_map(|it| [(it[0], it[1]), (it[2], it[3])]));
    across.sort_unstable();
    // The book writes an edge into a procedure, or out of one, with a semicolon.
    let edge = |edge: &(u32, u32)| {
        let separator = if across.binary_search(edge).is_ok() { ';' } else { ',' };
        format!("({}{separator} {})", edge.0, edge.1)
    };
    let flow: Vec<String> = table.flow.iter().map(edge).collect();
    let interflow =
        Vec::from_iter(calls.map(|call| format!("({})", call.map(|it| it.to_string()).join(", "))));
    let mut definitions = Vec::from_iter(table.init.map(|it| ("init", Cell::Number(it as usize))));
    definitions.extend([("final", Cell::Set(Some(&finals))), ("flow", Cell::Set(Some(&flow)))]);
    definitions
        .extend(table.interflow.as_ref().map(|_| ("interflow", Cell::Set(Some(&interflow)))));
    notation.definitions(&definitions)
}

fn live_at_end(rule: LiveAtExit) -> &'static str {
    match rule {
        LiveAtExit::None => {
            "Nothing is live at the end. To change that, declare `out` or pass `--live-at-exit all`."
        }
        _ => {
            "The program has no `out`, so every variable is live at the end, unless its name starts with `_`.\n\
             To change that, declare `out`, or pass `--live-at-exit none` for the book's rule."
        }
    }
}

fn solution(table: &Table) -> Grid<'_> {
    let has_gen_and_kill = table.rows.iter().any(|row| row.killed.is_some());
    let mut headings = place_headings(table.rows.first().map(|row| &row.sets));
    headings.push("block");
    if has_gen_and_kill {
        headings.extend(["kill", "gen"]);
    }
    headings.extend(["entry", "exit"]);
    let mut rows = Vec::with_capacity(table.rows.len());
    for Row { text, sets, killed, generated, .. } in &table.rows {
        let mut row = Vec::from_iter(place_cells(sets).chain([Cell::Code(text)]));
        if has_gen_and_kill {
            row.extend([Cell::Set(killed.as_deref()), Cell::Set(generated.as_deref())]);
        }
        row.extend(set_cells(sets));
        rows.push(row);
    }
    Grid { headings: headings.into_iter().map(Cow::from).collect(), rows }
}

/// A row for each block that a step changed. The initial sets are step 0.
fn iteration<'a>(trace: &'a Trace, unit: &'static str) -> Grid<'a> {
    const BLANK: Cell<'_> = Cell::Words("");
    let has_worklist = trace.steps.iter().any(|step| !step.worklist.is_empty());
    let place = place_headings(trace.initial.first());
    let mut headings = [&[unit], &place[..], &["entry", "exit"]].concat();
    headings.extend(has_worklist.then_some("worklist"));

    let mut rows = Vec::new();
    let mut add = |number: usize, blocks: Vec<Vec<Cell<'a>>>, worklist: Cell<'a>| {
        let mut margins = [Cell::Number(number), worklist];
        for cells in blocks {
            let [number, worklist] = std::mem::replace(&mut margins, [BLANK; 2]);
            let worklist = has_worklist.then_some(worklist);
            rows.push([number].into_iter().chain(cells).chain(worklist).collect());
        }
    };
    let cells = |sets: &'a Sets| Vec::from_iter(place_cells(sets).chain(set_cells(sets)));
    add(0, trace.initial.iter().map(cells).collect(), BLANK);
    for (number, step) in (1..).zip(&trace.steps) {
        let mut blocks = Vec::new();
        if !step.changes.iter().any(|sets| step.label.is_none_or(|label| label == sets.label)) {
            let mut row = vec![BLANK; place.len() + 2];
            row[0] = step.label.map_or(Cell::Words("all"), |label| Cell::Number(label as usize));
            row[place.len()] = Cell::Words("no change");
            blocks.push(row);
        }
        blocks.extend(step.changes.iter().map(cells));
        add(number, blocks, Cell::Labels(&step.worklist));
    }
    Grid { headings: headings.into_iter().map(Cow::from).collect(), rows }
}

/// A row for each round and a column for each unknown, in as many grids as it takes to fit a page.
fn rounds(table: &Table, page_width: usize) -> Vec<Grid<'_>> {
    const GAP: usize = 3;
    let (mut grids, mut used): (Vec<Grid<'_>>, usize) = (Vec::new(), page_width);
    for (at, Row { sets, .. }) in table.rows.iter().enumerate() {
        let context = sets.context.as_ref().map(|it| format!(" {}", Cell::Labels(it).text()));
        let heading =
            format!("{}{}{}", table.analysis.symbol(), sets.label, context.unwrap_or_default());
        let cells = table.rounds.iter().map(|round| Cell::Set(round[at].as_deref()));
        let widths = cells.clone().map(|cell| display_width(&cell.text()).min(MAX_ROUND_WIDTH));
        let width = GAP + widths.fold(heading.len(), usize::max);
        used += width;
        if used > page_width {
            let rows = (0..table.rounds.len()).map(|round| vec![Cell::Number(round)]).collect();
            grids.push(Grid { headings: vec!["round".into()], rows });
            used = "round".len() + width;
        }
        if let Some(grid) = grids.last_mut() {
            grid.headings.push(heading.into());
            grid.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
    }
    grids
}

fn place_headings(any: Option<&Sets>) -> Vec<&'static str> {
    ["label"].into_iter().chain(any.and_then(|it| it.context.as_ref()).map(|_| "context")).collect()
}

fn place_cells(sets: &Sets) -> impl Iterator<Item = Cell<'_>> {
    [Cell::Number(sets.label as usize)].into_iter().chain(sets.context.as_deref().map(Cell::Labels))
}

fn set_cells(sets: &Sets) -> [Cell<'_>; 2] {
    [Cell::Set(sets.entry.as_deref()), Cell::Set(sets.exit.as_deref())]
}
