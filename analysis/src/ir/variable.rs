//! What a body knows about each of its variables.

use crate::db::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The same variable in every body. Those of the main program are global too.
    Global,
    /// A parameter, a result or a local of a procedure.
    Procedure,
    /// It lasts to the end of a `let`, a body or brackets.
    Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    pub(crate) scope: Scope,
    /// What summaries call a global. `Name::NONE` in a file without procedures, and for others.
    pub(crate) global: Name,
    pub(crate) is_array: bool,
    /// The text has it where no pass can follow: in an annotation, a loop's head, a `let` or
    /// another body. So its occurrences can't be given another name.
    pub(crate) keeps_name: bool,
}

impl Variable {
    pub(crate) const NUMBER: Self =
        Self { scope: Scope::Global, global: Name::NONE, is_array: false, keeps_name: false };
}
