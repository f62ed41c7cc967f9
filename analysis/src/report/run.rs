//! A run, step by step, under the labels and texts that tables show.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::text::block_text;
use crate::answers::{Assigned, Console, Error, Outcome, RunStep, Tracer};
use crate::dataflow;
use crate::db::Db;
use crate::interpreter::{self, Effects, Origin};

pub(crate) fn trace_run(
    db: &dyn Db,
    values: &[(String, String)],
    tracer: &mut dyn Tracer,
    max_steps: u64,
) -> Result<Outcome, Error> {
    let (labels, tracer) = (dataflow::labels(db), RefCell::new(tracer));
    let mut texts = FxHashMap::default();
    let mut sink = |Origin { body, block, .. }, effects: Effects| {
        let Effects { changes, printed, outcome, depth, is_entering } = effects;
        let second = labels[body].of_return(block).filter(|_| !is_entering);
        let Some(label) = second.or(labels[body].of(block)) else { return Ok(true) };
        let (text, span) = texts.entry((body, block)).or_insert_with(|| {
            let locator = dataflow::locator(db, body);
            (block_text(locator, block), locator.block_span(block))
        });
        let change = |(place, value, is_local)| Assigned { place, value, is_local };
        let changes = changes.into_iter().map(change).collect();
        let step =
            RunStep { label, text: text.clone(), span: *span, depth, changes, printed, outcome };
        tracer.borrow_mut().step(step)
    };
    interpreter::trace(db, values, &mut Shared(&tracer), max_steps, &mut sink)
}

/// The run and its steps take turns at one tracer.
struct Shared<'s, 't>(&'s RefCell<&'t mut dyn Tracer>);

impl Console for Shared<'_, '_> {
    fn read(&mut self) -> Result<Option<String>, String> {
        self.0.borrow_mut().read()
    }

    fn print(&mut self, line: String) -> Result<(), String> {
        self.0.borrow_mut().print(line)
    }
}
