//! What a call of a procedure does, as far as its caller can tell.

use crate::collections::BitSet;
use crate::db::Name;

/// The sets hold globals. The default is that of a procedure that does nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    /// Some path reads them before it assigns them.
    pub(crate) reads: BitSet<Name>,
    /// Every path that returns assigns them.
    pub(crate) writes: BitSet<Name>,
    /// Some path assigns them, or an element of them.
    pub(crate) changes: BitSet<Name>,
    /// It may read input or print.
    pub(crate) has_io: bool,
    pub(crate) has_assertion: bool,
    /// Nothing shows that it ends.
    pub(crate) may_loop: bool,
    /// It has, or leads to, a statement with an error. So it may read and assign any global.
    pub(crate) is_unfinished: bool,
}

impl Summary {
    /// Whether two calls with equal arguments and globals give the same, and change nothing.
    pub(crate) fn is_pure(&self) -> bool {
        !self.has_io && !self.is_unfinished && self.changes.is_empty()
    }
}
