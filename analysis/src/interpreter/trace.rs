//! Collects what each block of a run changes.

use super::code::Origin;
use super::machine::{Event, Observer, Stop};
use super::meter::Meter;

/// What writing the values of a trace may cost: some seconds.
const MAX_WORK: u64 = 5_000_000_000;

/// A block that has ended, or the first half of a call statement.
#[derive(Default)]
pub(crate) struct Effects {
    /// Each variable or element with its new value, and whether it is local to the call.
    pub(crate) changes: Vec<(String, String, bool)>,
    pub(crate) printed: Option<String>,
    pub(crate) outcome: Option<bool>,
    /// How many calls are under way.
    pub(crate) depth: u32,
    /// It is a call statement that is about to enter its callee.
    pub(crate) is_entering: bool,
}

/// Takes each step, and says whether it wants more. An `Err` stops the run.
pub(crate) type Sink<'s> = dyn FnMut(Origin, Effects) -> Result<bool, String> + 's;

pub(super) struct Tracer<'s> {
    sink: Option<&'s mut Sink<'s>>,
    current: Effects,
    /// Those of the blocks that wait for a call.
    waiting: Vec<Effects>,
    /// Its own, so that a run ends alike with and without a trace.
    meter: Meter,
}

impl<'s> Tracer<'s> {
    pub(super) fn new(sink: &'s mut Sink<'s>) -> Self {
        let (current, waiting) = Default::default();
        Self { sink: Some(sink), current, waiting, meter: Meter::new(MAX_WORK) }
    }

    fn report(&mut self, origin: Origin, effects: Effects) -> Result<(), Stop> {
        let effects = Effects { depth: self.waiting.len() as u32, ..effects };
        if let Some(sink) = &mut self.sink
            && !sink(origin, effects).map_err(Stop::Console)?
        {
            self.sink = None;
        }
        Ok(())
    }
}

impl Observer for Tracer<'_> {
    fn see(&mut self, event: Event<'_>) -> Result<(), Stop> {
        match event {
            _ if self.sink.is_none() => {}
            Event::Assigned { name, is_local, indices, value } => {
                let mut place = name.to_owned();
                for index in indices {
                    place.extend(["[", &index.show(&mut self.meter)?, "]"]);
                }
                self.current.changes.push((place, value.show(&mut self.meter)?, is_local));
            }
            Event::Printed(line) => self.current.printed = Some(line.to_owned()),
            Event::Called { origin, is_statement } => {
                if is_statement {
                    self.report(origin, Effects { is_entering: true, ..Effects::default() })?;
                }
                self.waiting.push(std::mem::take(&mut self.current));
            }
            Event::Returned => self.current = self.waiting.pop().unwrap_or_default(),
            Event::Ended(origin, outcome) => {
                let effects = Effects { outcome, ..std::mem::take(&mut self.current) };
                self.report(origin, effects)?;
            }
        }
        Ok(())
    }
}
