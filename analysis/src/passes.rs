//! The passes, one to a file. A pass reads a [`Draft`](crate::rewrite::Draft) of one body and returns
//! a [`Plan`](crate::rewrite::Plan). The `optimize` layer says in which order they run, and how often.

pub(crate) mod branches;
pub(crate) mod cf;
pub(crate) mod coalesce;
pub(crate) mod cp;
pub(crate) mod cse;
pub(crate) mod dag;
pub(crate) mod dce;
pub(crate) mod formula;
pub(crate) mod gvn;
mod hoisting;
pub(crate) mod loops;
pub(crate) mod pre;
pub(crate) mod rc;
mod renaming;
mod sharing;
pub(crate) mod simplify;
pub(crate) mod sinking;
mod skeleton;
pub(crate) mod ssa;
pub(crate) mod survey;

pub(crate) use self::cf::{Pruning, fold, prune};
pub(crate) use self::renaming::first_obstacle;
pub(crate) use self::sharing::{Sharing, remove_unserved};
