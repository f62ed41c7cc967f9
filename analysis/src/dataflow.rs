//! What holds at each point of a body.
//!
//! Each analysis is one file that gives the [`solver`] a lattice, a direction and a transfer
//! function, and reads like its definition: start with `live.rs`. That is what tables show. Where
//! findings need a faster route, it lies in the analysis's folder, and a test holds the two equal.
//!
//! A call counts as what its callee's summary says (`summaries.rs`), so each body is analysed alone.
//! Only tables follow calls into their callees, in [`interprocedural`].

pub(crate) mod assignments;
pub(crate) mod available;
pub(crate) mod busy;
pub(crate) mod constants;
pub(crate) mod copies;
pub(crate) mod expressions;
pub(crate) mod facts;
pub(crate) mod foldings;
pub(crate) mod interprocedural;
pub(crate) mod interval;
pub(crate) mod intervals;
pub(crate) mod live;
pub(crate) mod needed;
mod queries;
pub(crate) mod reaching;
pub(crate) mod solver;
pub(crate) mod ssa;
mod summaries;
pub(crate) mod symbolic;
pub(crate) mod tabulate;
pub(crate) mod termination;
pub(crate) mod unset;

pub(crate) use self::queries::{
    body, context, known, labels, liveness, locator, oversized, prepare, program,
    require_within_limits,
};
pub(crate) use self::summaries::{callees, summary};

#[cfg(test)]
mod tests;
