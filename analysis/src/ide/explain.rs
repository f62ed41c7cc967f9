//! The sentences of a hover: what is known about a variable or an expression, and why.
//!
//! A block with an error may turn out to do anything, so no sentence rests on one.

use dashu_int::IBig;

use super::facts::{Facts, shorten};
use super::reach::{assignments, reaching};
use crate::dataflow;
use crate::dataflow::constants::{Constants, Value};
use crate::dataflow::interval::Interval;
use crate::dataflow::intervals::{self, Intervals};
use crate::dataflow::solver::solve;
use crate::ir::{BlockId, BlockKind, BodyKind, Context, ExprId, NodeId, Scope, Traits, Var};
use crate::lower::{Labels, Locator};
use crate::report::block_text;
use crate::terms::output_term;

/// A note names at most this many blocks.
const MAX_PLACES: usize = 4;
/// Ranges are solved for this many blocks and nodes, counting each again for every loop around it.
const MAX_EFFORT: usize = 20_000;

const ENTRY: usize = 0;
const EXIT: usize = 1;

pub(super) struct Explainer<'s> {
    locator: Locator<'s>,
    labels: &'s Labels,
    cx: Context<'s>,
    pub(super) facts: Facts<'s>,
    pub(super) notes: Vec<String>,
}

impl<'s> Explainer<'s> {
    pub(super) fn new(facts: Facts<'s>) -> Self {
        let (cx, id) = (facts.cx, facts.id);
        let (locator, labels) = (dataflow::locator(cx.db, id), &dataflow::labels(cx.db)[id]);
        Self { locator, labels, cx, facts, notes: Vec::new() }
    }

    pub(super) fn is_declared_by_block(&self, var: Var) -> bool {
        let variable = self.cx.body.variables[var];
        variable.is_array || variable.scope == Scope::Block
    }

    /// A variable that a block assigns.
    pub(super) fn target(&mut self, block: BlockId, var: Var) {
        self.value(block, EXIT, var);
        if self.cx.body.assignment(block).is_some() && self.is_final_value(block, var) {
            self.term(var);
        }
        self.liveness(Some(block), var);
        self.reaching(block, var, "on entry");
    }

    /// A variable that a block uses.
    pub(super) fn operand(&mut self, block: BlockId, var: Var) {
        self.value(block, ENTRY, var);
        // After `x := x + 1`, what is live is another value.
        if !self.cx.body.changes(block).contains(&var) {
            self.liveness(Some(block), var);
        }
        self.reaching(block, var, "on entry");
    }

    pub(super) fn at_start(&mut self, var: Var) {
        self.liveness(None, var);
    }

    pub(super) fn at_end(&mut self, var: Var) {
        let end = self.cx.body.end();
        let finals = self.cx.graph.steps_before(end);
        let values: Vec<Option<IBig>> =
            finals.map(|block| self.facts.known(block)[EXIT].get(var).cloned()).collect();
        if let [Some(value), others @ ..] = &values[..]
            && others.iter().all(|other| other.as_ref() == Some(value))
        {
            let value = shorten(value.to_string());
            self.notes.push(format!("`{} = {value}` at the end.", self.name(var)));
        }
        self.term(var);
        self.reaching(end, var, "at the end");
    }

    pub(super) fn operation(&mut self, block: BlockId, node: NodeId) {
        let expr = self.cx.body.nodes[node];
        let (text, known) = (self.show(expr), self.facts.known(block));
        if let Some(Value::Number(value)) =
            Constants::textbook(self.cx).evaluate(expr, &known[ENTRY])
        {
            self.notes.push(format!("`{text} = {}` here.", shorten(value.to_string())));
        }
        let note = self.availability(block, expr);
        let body = self.cx.body;
        let is_known = body.kind == BodyKind::Main && !body.traits.has(Traits::UNFINISHED);
        self.notes.extend(note.or_else(|| {
            let absent = "is not available: some path gets here without computing it";
            is_known.then(|| format!("`{text}` {absent}."))
        }));
    }

    /// The availability of the operation around a variable, if another block has a part in it.
    pub(super) fn reuse(&mut self, block: BlockId, node: NodeId) {
        let note = self.availability(block, self.cx.body.nodes[node]);
        self.notes.extend(note);
    }

    fn value(&mut self, block: BlockId, side: usize, var: Var) {
        let fact = match self.facts.known(block)[side].get(var) {
            Some(value) => format!("= {}", shorten(value.to_string())),
            None => match self.range(block, side, var) {
                Some(range) => format!("in {}", shorten(range.to_string())),
                None => return,
            },
        };
        self.notes.push(format!("`{} {fact}` on {}.", self.name(var), ["entry", "exit"][side]));
    }

    fn range(&self, block: BlockId, side: usize, var: Var) -> Option<Interval> {
        if !intervals::is_affordable(self.cx.body, MAX_EFFORT) {
            return None;
        }
        let intervals = Intervals::new(self.cx);
        let facts = solve(self.cx, &intervals).around(self.cx.graph, &intervals, block)?;
        <[_; 2]>::from(facts)[side].as_ref()?.get(var).cloned()
    }

    fn is_final_value(&self, block: BlockId, var: Var) -> bool {
        let body = self.cx.body;
        body.outputs.as_ref().is_some_and(|outputs| outputs.contains(&var))
            && body.blocks.ids().filter(|&it| it > block).all(|it| !body.changes(it).contains(&var))
    }

    fn term(&mut self, var: Var) {
        let is_sound = !self.cx.body.traits.has(Traits::UNFINISHED);
        if let Some(term) = is_sound.then(|| output_term(self.cx.body, var)).flatten() {
            self.notes.push(format!("As a term over the inputs: `{} = {term}`.", self.name(var)));
        }
    }

    /// Why a variable is live after a block, or without a block at the start.
    fn liveness(&mut self, block: Option<BlockId>, var: Var) {
        let body = self.cx.body;
        let reads = |block: &BlockId| body.reads(*block).contains(&var);
        let mentions = |block: &BlockId| reads(block) || body.writes(*block).contains(&var);
        let events: Vec<BlockId> = body.blocks.ids().filter(mentions).collect();
        let (next, reaches_end) = match block {
            None if body.blocks.is_empty() => (Vec::new(), true),
            None if events.first() == Some(&BlockId::FIRST) => (vec![BlockId::FIRST], false),
            _ => {
                let start = block.unwrap_or(BlockId::FIRST);
                let nearest = self.cx.nearest_after(start, &events, usize::MAX);
                (nearest.events, nearest.escapes)
            }
        };
        let readers = next.iter().copied().filter(|it| reads(it) && !self.is_unfinished(*it));
        let is_read_at_end = reaches_end && body.read_at_end.contains(&var);
        let is_output = reaches_end && self.cx.outputs().contains(&var);
        let (state, reason) = match (readers.min_by_key(|&it| Some(it) <= block), next.first()) {
            (Some(reader), _) => ("live", format!("{} reads it", self.quote(reader))),
            // Whether a caller reads it is in the sets.
            _ if is_output && body.kind != BodyKind::Main => return,
            _ if is_read_at_end && body.traits.has(Traits::UNFINISHED) => return,
            _ if is_output => ("live", "its value reaches the end as an output".to_owned()),
            _ if is_read_at_end => ("live", "a postcondition reads it".to_owned()),
            _ if next.iter().any(|&it| self.is_unfinished(it)) => return,
            (None, Some(&writer)) if next.len() == 1 && !reaches_end => {
                ("dead", format!("{} overwrites it", self.quote(writer)))
            }
            _ => ("dead", "no path reads this value".to_owned()),
        };
        let place = if block.is_some() { "on exit" } else { "at the start" };
        self.notes.push(format!("`{}` is {state} {place}: {reason}.", self.name(var)));
    }

    fn reaching(&mut self, block: BlockId, var: Var, place: &str) {
        let (body, name) = (self.cx.body, self.name(var));
        let passes = |it: BlockId| !body.writes(it).contains(&var) && !self.is_unfinished(it);
        let nearest = reaching(self.cx, block, var, MAX_PLACES + 1, passes);
        let assigned = nearest.events.iter().map(|&block| match self.labels.of(block) {
            _ if self.is_unfinished(block) => format!("whatever line {} leaves", self.line(block)),
            Some(_) if !body.targets(block).iter().any(|it| it.var == var) => {
                format!("the call at line {}", self.line(block))
            }
            Some(label) => {
                let label = self.labels.of_return(block).unwrap_or(label);
                format!("`({name}, {label})` at line {}", self.line(block))
            }
            None => format!("the declaration at line {}", self.line(block)),
        });
        let is_passed = body.variables[var].scope == Scope::Global
            || body.inputs.iter().flatten().any(|&it| it == var);
        let initial = nearest.escapes.then(|| match body.kind != BodyKind::Main && is_passed {
            true => "the caller's value".to_owned(),
            false => format!("`({name}, ?)` from the start"),
        });
        let definitions = list(initial.into_iter().chain(assigned));
        self.notes.push(format!("Reaching definitions {place}: {definitions}."));
    }

    /// Where an expression was computed, or what killed it. `None` if neither happened.
    fn availability(&mut self, block: BlockId, expr: ExprId) -> Option<String> {
        let Self { cx, .. } = *self;
        let (body, text) = (cx.body, self.show(expr));
        let computes = |it: &BlockId| body.nodes.slice(body.nodes_of(*it)).contains(&expr);
        let sources: Vec<BlockId> = body.blocks.ids().filter(computes).collect();
        if self.facts.is_available(block, expr) {
            let nearest = cx.nearest_before(block, &sources, MAX_PLACES + 1).events;
            let places = list(nearest.into_iter().map(|source| self.place(source)));
            return Some(format!("`{text}` is available: computed in {places}."));
        }
        if self.facts.is_available_across_calls(block, expr) {
            return Some(format!("`{text}` is available: a caller or a callee has computed it."));
        }
        let kills = assignments(body, &body.variables_of(expr));
        let mut events = [&kills[..], &sources[..]].concat();
        events.sort();
        let nearest = cx.nearest_before(block, &events, usize::MAX).events;
        // An assignment before any computation has nothing to kill.
        let killer = nearest.into_iter().rev().find(|it| {
            kills.binary_search(it).is_ok()
                && !self.is_unfinished(*it)
                && (computes(it) || !cx.nearest_before(*it, &sources, 1).events.is_empty())
        })?;
        Some(format!("`{text}` is not available: {} kills it.", self.quote(killer)))
    }

    fn is_unfinished(&self, block: BlockId) -> bool {
        self.cx.body.has(block, Traits::UNFINISHED)
    }

    fn name(&self, var: Var) -> String {
        shorten(self.cx.body.name(var).to_owned())
    }

    fn show(&self, expr: ExprId) -> String {
        shorten(self.cx.body.show(expr))
    }

    fn line(&self, block: BlockId) -> u32 {
        self.locator.tree.line_of(self.locator.block_span(block).start) + 1
    }

    fn place(&self, block: BlockId) -> String {
        let line = format!("line {}", self.line(block));
        self.labels
            .of(block)
            .map_or_else(|| line.clone(), |label| format!("block {label} ({line})"))
    }

    fn quote(&self, block: BlockId) -> String {
        if self.locator.syntax_block(block).is_none() {
            let is_declaration = self.cx.body.blocks[block].kind == BlockKind::Declare;
            let what = if is_declaration { "the declaration" } else { "an annotation" };
            return format!("{what} at line {}", self.line(block));
        }
        // A backtick in a string would end the code.
        let text = shorten(block_text(self.locator, block)).replace('`', "'");
        format!("`{text}` in {}", self.place(block))
    }
}

fn list(mut items: impl Iterator<Item = String>) -> String {
    let shown: Vec<String> = items.by_ref().take(MAX_PLACES).collect();
    shown.join(", ") + if items.next().is_some() { " and more" } else { "" }
}
