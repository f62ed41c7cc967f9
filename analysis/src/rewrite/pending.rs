//! What the editor holds back until all else is written: comments that travel, and what follows the
//! end of a statement.

use while_ls_syntax::{Span, StmtId, TokenId};

/// A character that is reserved for a program's own use. If a file has it, no comment travels.
pub(super) const MARK: char = '\u{fdd0}';

pub(super) struct Luggage {
    pub(super) above: Vec<Span>,
    pub(super) beside: Vec<Span>,
}

pub(super) struct Ending {
    pub(super) token: TokenId,
    pub(super) stmt: StmtId,
    pub(super) kind: EndingKind,
    pub(super) text: String,
    pub(super) ends_with_closer: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum EndingKind {
    Else,
    Statements,
    Closer,
    /// A `;` before the next old token, if nothing else parts the two.
    Separator,
}
