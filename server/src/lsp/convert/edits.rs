//! Edits for the client: small ones, so that its cursor, marks and folds stay where they are.

use std::collections::HashMap;

use lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};
use while_ls_analysis::Span;

use crate::lsp::view::View;
use crate::render::{self, Change};

pub(crate) fn convert(view: &View<'_>, edits: Vec<while_ls_analysis::TextEdit>) -> Vec<TextEdit> {
    let edits = edits.into_iter();
    edits.map(|edit| TextEdit::new(view.positions.range(edit.span), edit.text)).collect()
}

/// The edits that turn the document into another text.
pub(crate) fn towards(view: &View<'_>, new: &str) -> Vec<TextEdit> {
    let edits = diff(view.snapshot.text(), new).into_iter();
    edits.map(|(span, text)| TextEdit::new(view.positions.range(span), text.to_owned())).collect()
}

pub(crate) fn for_workspace(view: &View<'_>, edits: Vec<TextEdit>) -> WorkspaceEdit {
    let uri = view.uri.clone();
    if !view.support.versions_edits {
        return WorkspaceEdit::new(HashMap::from([(uri, edits)]));
    }
    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, view.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    let document_changes = Some(DocumentChanges::Edits(vec![edit]));
    WorkspaceEdit { document_changes, ..Default::default() }
}

fn diff<'a>(old: &str, new: &'a str) -> Vec<(Span, &'a str)> {
    let (old_starts, new_starts) = (line_bounds(old), line_bounds(new));
    let old_lines: Vec<&str> = old_starts.windows(2).map(|at| &old[at[0]..at[1]]).collect();
    let new_lines: Vec<&str> = new_starts.windows(2).map(|at| &new[at[0]..at[1]]).collect();
    let [old_bytes, new_bytes] = [&old_lines, &new_lines]
        .map(|lines| Vec::from_iter(lines.iter().map(|line| line.as_bytes())));
    let mut edits = Vec::new();
    for Change { old: from, new: to } in render::changes(&old_bytes, &new_bytes) {
        if from.len() == to.len() {
            edits.extend(from.zip(to).filter_map(|(from, to)| {
                trimmed(old_starts[from], old_lines[from], new_lines[to])
            }));
        } else {
            let removed = &old[old_starts[from.start]..old_starts[from.end]];
            let added = &new[new_starts[to.start]..new_starts[to.end]];
            edits.extend(trimmed(old_starts[from.start], removed, added));
        }
    }
    edits
}

/// The start of each line that holds something, and the end of the text.
fn line_bounds(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
    let inner = ends.filter(|&end| end < text.len() && can_cut(text, end));
    [0].into_iter().chain(inner).chain([text.len()]).collect()
}

/// The replacement of `old`, which is at `start`, without what both texts begin and end with.
fn trimmed<'a>(start: usize, old: &str, new: &'a str) -> Option<(Span, &'a str)> {
    if old == new {
        return None;
    }
    let mut head = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    while !(can_cut(old, head) && can_cut(new, head)) {
        head -= 1;
    }
    let (old, new) = (&old[head..], &new[head..]);
    let backwards = old.bytes().rev().zip(new.bytes().rev());
    let mut tail = backwards.take_while(|(old, new)| old == new).count();
    while !(can_cut(old, old.len() - tail) && can_cut(new, new.len() - tail)) {
        tail -= 1;
    }
    let span = Span::new((start + head) as u32, (start + head + old.len() - tail) as u32);
    Some((span, &new[..new.len() - tail]))
}

/// No position names the middle of a character, or of a CRLF.
fn can_cut(text: &str, at: usize) -> bool {
    text.split_at_checked(at)
        .is_some_and(|(before, after)| !(before.ends_with('\r') && after.starts_with('\n')))
}
