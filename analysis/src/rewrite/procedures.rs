//! Removes whole definitions. Their comments stay, each on a line of its own.

use std::sync::Arc;

use while_ls_syntax::unstable::ProcedureId;
use while_ls_syntax::{Stmt, StmtKind, Tree};

use crate::answers::TextEdit;

/// The procedures are ascending. `None` if the rest would be read differently without them.
pub(crate) fn remove_procedures(
    tree: &Tree,
    newline: &str,
    ids: &[ProcedureId],
) -> Option<Vec<TextEdit>> {
    let mut edits: Vec<TextEdit> = Vec::new();
    for &id in ids {
        let edit = removal(tree, newline, id);
        match edits.last_mut().filter(|last| last.span.end >= edit.span.start) {
            Some(last) => {
                (last.span.end, last.text) = (edit.span.end, last.text.clone() + &edit.text)
            }
            None => edits.push(edit),
        }
    }
    let new = Tree::parse(Arc::new(TextEdit::apply_all(&edits, &tree.text)));
    let stays =
        |token: u32| tree.procedure_at(token).is_none_or(|id| ids.binary_search(&id).is_err());
    let kept = tree.stmts.iter().filter(|stmt| stays(stmt.tokens.start));
    // Only a wrapper, which held them, gets shorter.
    let shape = |stmt: &Stmt| (!matches!(stmt.kind, StmtKind::Group(_))).then(|| stmt.tokens.len());
    let is_same = new.first_error().is_none()
        && new.procedures.len() + ids.len() == tree.procedures.len()
        && new.comments.len() == tree.comments.len()
        && kept.map(shape).eq(new.stmts.iter().map(shape));
    is_same.then_some(edits)
}

fn removal(tree: &Tree, newline: &str, id: ProcedureId) -> TextEdit {
    let tokens = &tree.stmts[tree.procedures[id].stmt].tokens;
    let mut span = tree.span(&(tokens.start..tree.skip_separators(tokens.end)));
    let line_break = [newline, tree.margin(span.start)].concat();
    let text =
        tree.comments_in(span).iter().flat_map(|&it| [tree.slice(it), &line_break]).collect();
    // What follows moves up into its place.
    span.end = (tree.text.len() - tree.text[span.end as usize..].trim_start().len()) as u32;
    TextEdit { span, text }
}
