//! The one rewriter. Passes and fixes make a [`Plan`]; only this module knows names, separators,
//! brackets, labels and comments.
//!
//! Plans become a `Script`, which speaks of the tree's statements; that becomes `Changes`, which
//! settle what gets a `skip` or brackets; and the `Editor` turns those into text.
//!
//! Layout or a lone spelling can decide how a file is read, and a lone assignment the scope of a
//! name. So an edit can change the reading of text that it never touched. Every result is parsed
//! again and compared with what the script meant. If they differ, the rewriter starts over with more
//! `Caution`, and at last does without the rewrites that can't be written.
//!
//! Read `plan.rs` first.

mod admission;
mod brackets;
mod changes;
mod check;
mod comments;
mod copies;
mod declarations;
mod draft;
mod editor;
mod emptied;
mod endings;
mod excerpt;
mod expressions;
mod holes;
mod insertion;
mod labels;
mod margins;
mod mentions;
mod names;
mod outline;
mod pending;
mod plan;
mod procedures;
mod removal;
mod scopes;
mod script;
mod selection;
mod separators;
mod spelling;
mod statements;
mod translation;
mod unwrapping;
mod visibility;
mod writing;

use while_ls_syntax::{Span, Tree};

pub(crate) use self::brackets::{enclose, enclose_with_followers};
pub(crate) use self::draft::Draft;
pub(crate) use self::names::temporary_name;
pub(crate) use self::plan::{Place, Plan, Slot, Statement, Temporary, Value};
pub(crate) use self::procedures::remove_procedures;
pub(crate) use self::selection::{edits, write};
pub(crate) use self::visibility::Visibility;
use crate::answers::TextEdit;

/// Adds a name to the `in` list.
pub(crate) fn add_input(tree: &Tree, name: &str) -> Option<Vec<TextEdit>> {
    let inputs = tree.inputs.as_ref()?;
    let separator = match tree.token_text(inputs.last) {
        _ if !inputs.names.is_empty() => ", ",
        "(" => "",
        _ => " ",
    };
    let span = Span::at(tree.tokens[inputs.last].span.end);
    Some(vec![TextEdit { span, text: format!("{separator}{name}") }])
}
