//! The analysis's answers in the protocol's terms, where several parts of the server need them.

pub(super) mod diagnostics;
pub(super) mod edits;
