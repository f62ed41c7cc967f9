//! Plans, restated for the statements of the tree and with their values spelled out.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use while_ls_syntax::unstable::{BlockForm, ProcedureId};
use while_ls_syntax::{BodyId, Dialect, Span, StmtId, TokenId, Tree};

use super::draft::Draft;
use super::outline::first_code;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Anchor {
    Before(StmtId),
    After(StmtId),
    /// In the `else` branch that an `if` lacks.
    Else(StmtId),
    /// In a body without code.
    Inside(BodyId),
}

/// A statement to write.
#[derive(Clone, Debug)]
pub(super) enum New {
    /// Its text has no label yet.
    Block {
        text: String,
        form: BlockForm,
    },
    Declaration {
        text: String,
        initialisers: usize,
    },
    /// The text of a removed statement, with its labels, comments and lines.
    Moved {
        stmt: StmtId,
        text: String,
    },
    If {
        test: String,
        then: Vec<New>,
        otherwise: Vec<New>,
    },
    /// One with the comments that stood above it and beside it.
    Commented {
        new: Box<New>,
        above: Vec<Span>,
        beside: Vec<Span>,
    },
}

impl New {
    pub(super) fn skip(dialect: &Dialect) -> Self {
        Self::Block { text: dialect.keyword("skip"), form: BlockForm::Skip }
    }

    pub(super) fn without_comments(&self) -> &Self {
        if let Self::Commented { new, .. } = self { new } else { self }
    }
}

#[derive(Clone)]
pub(super) struct Replacement {
    pub(super) stmt: StmtId,
    pub(super) tokens: Range<TokenId>,
    /// Empty for an operand of `and` or `or` that goes with its operator.
    pub(super) text: String,
}

#[derive(Clone)]
pub(super) struct Script<'t> {
    pub(super) tree: &'t Tree,
    pub(super) dialect: &'t Dialect,
    /// None is in a removed statement.
    pub(super) replacements: Vec<Replacement>,
    /// None is in another.
    pub(super) removed: BTreeSet<StmtId>,
    /// The declarators that lose their initialisers.
    pub(super) uninitialised: BTreeSet<StmtId>,
    /// Each `if`, with the body that takes its place.
    pub(super) unwrapped: BTreeMap<StmtId, BodyId>,
    pub(super) inserted: BTreeMap<Anchor, Vec<New>>,
    /// The comments that new statements carry.
    pub(super) carried: BTreeSet<Span>,
    /// The statements whose findings a comment silences.
    pub(super) frozen: BTreeSet<StmtId>,
}

impl<'t> Script<'t> {
    pub(super) fn empty(draft: Draft<'t>) -> Self {
        Self {
            tree: draft.locator.tree,
            dialect: draft.dialect,
            replacements: Vec::new(),
            removed: BTreeSet::new(),
            uninitialised: BTreeSet::new(),
            unwrapped: BTreeMap::new(),
            inserted: BTreeMap::new(),
            carried: BTreeSet::new(),
            frozen: BTreeSet::new(),
        }
    }

    /// Whether a statement is removed, or lies in one that is.
    pub(super) fn removes(&self, stmt: StmtId) -> bool {
        self.removed
            .range(..=stmt)
            .next_back()
            .is_some_and(|&outer| stmt < self.tree.stmts[outer].end)
    }

    /// Declares a name ahead of all the code of a procedure, or of the main program.
    pub(super) fn declare(&mut self, procedure: Option<ProcedureId>, text: String) {
        let Some(first) = first_code(self.tree, procedure) else { return };
        let news = self.inserted.entry(Anchor::Before(first)).or_default();
        let at = news
            .iter()
            .take_while(|new| matches!(new, New::Declaration { initialisers: 0, .. }))
            .count();
        news.insert(at, New::Declaration { text, initialisers: 0 });
    }
}
