//! Shows the work of an analysis: its table, its equations, its iteration, its graph, and why an
//! element is in a set.
//!
//! All of it comes from the linked program of `dataflow::interprocedural`. `analyses` lists what
//! can be shown. `lines` says which nodes make a line of a table, and `rules` how each set follows
//! from others.

mod analyses;
mod budget;
mod dag;
mod equations;
mod flow;
mod lines;
mod picture;
mod quick;
mod rules;
mod run;
mod spelling;
mod table;
mod terms;
mod text;
mod trace;
mod why;
mod wording;
mod worksheet;

pub(crate) use self::budget::Budget;
pub(crate) use self::dag::dag;
pub(crate) use self::picture::flow_graph;
pub(crate) use self::quick::{is_quick, sets_at};
pub(crate) use self::rules::Place;
pub(crate) use self::run::trace_run;
pub(crate) use self::spelling::{HIDDEN, View, braces};
pub(crate) use self::table::table;
pub(crate) use self::text::block_text;
pub(crate) use self::worksheet::{Worksheet, with_worksheet};
