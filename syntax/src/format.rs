//! The formatter. It changes only the white space between tokens, so the dialect stays.

mod lines;
mod printer;

use std::sync::Arc;

use crate::Tree;
use lines::Lines;

/// The text with one statement a line. Its author's line breaks stay, and so do the layout of an
/// ambiguous body and the line of an ignore comment. `None` if it has an error, or if the new
/// layout would be read differently or be too large.
pub fn format(tree: &Tree) -> Option<String> {
    if tree.first_error().is_some() {
        return None;
    }
    let attempt = |lines: Lines| {
        let formatted = Tree::parse(Arc::new(printer::print(tree, &lines)?));
        Some(reads_the_same(tree, &formatted).then(|| Arc::unwrap_or_clone(formatted.text)))
    };
    // A line that must stay whole can rule out every layout but its author's.
    attempt(Lines::tidy(tree))?.or_else(|| attempt(Lines::as_written(tree))?)
}

fn reads_the_same(old: &Tree, new: &Tree) -> bool {
    let ambiguities = |tree: &Tree| tree.ambiguities().map(|it| it.kind).collect::<Vec<_>>();
    new.first_error().is_none()
        && old.comments.len() == new.comments.len()
        && old.tokens.iter().map(|token| token.kind).eq(new.tokens.iter().map(|token| token.kind))
        && old
            .stmts
            .iter()
            .map(|it| (&it.tokens, it.parent))
            .eq(new.stmts.iter().map(|it| (&it.tokens, it.parent)))
        && ambiguities(old) == ambiguities(new)
}
