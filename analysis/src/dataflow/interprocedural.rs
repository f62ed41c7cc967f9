//! Analysis of the whole program over valid paths, after Nielson, Nielson and Hankin, "Principles
//! of Program Analysis", section 2.5.
//!
//! 1. `linker` copies all bodies into one, [`Linked`], in which a call is a few plain assignments.
//!    So each analysis keeps the transfer function that it has for one body.
//! 2. A [`System`] has a copy of a body's steps for each context in which it is called.
//! 3. [`Across`] lifts an analysis to a system, for the one solver. At a call, what is known of the
//!    caller's locals is set aside, and at the return it is united with what the callee gives.
//! 4. [`Problem`] picks the contexts. Kill and gen analyses need none: what a procedure does to the
//!    empty and to the full set says what it does to any.

mod across;
mod framework;
mod linked;
mod linker;
mod problem;
mod system;

pub(crate) use self::across::{Across, State};
pub(crate) use self::framework::{Fact, Framework};
pub(crate) use self::linked::{Home, Linked, RowId, StepId, StepKind};
pub(crate) use self::linker::link;
pub(crate) use self::problem::Problem;
pub(crate) use self::system::{InstanceId, System};
