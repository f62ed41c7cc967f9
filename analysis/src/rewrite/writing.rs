//! Carries out a script's changes, as edits of the text.

use super::brackets::expansion_shift;
use super::changes::Changes;
use super::editor::Editor;
use super::margins::Margins;
use super::script::Script;
use super::unwrapping;
use crate::answers::TextEdit;

pub(super) fn write(script: &Script<'_>, changes: &Changes<'_>) -> Vec<TextEdit> {
    let tree = script.tree;
    let mut editor = Editor::new(script);
    let unwrapped = changes.of.iter().filter_map(|(&stmt, change)| {
        let (body, how) = change.unwrapped?;
        unwrapping::shift(tree, stmt, body, how)
    });
    let expanded = changes.expanded.iter().map(|&body| expansion_shift(script, body));
    editor.margins = Margins::new(unwrapped.chain(expanded).collect());
    editor.line_starters =
        changes.expanded.iter().map(|&body| tree.bodies[body].opener + 1).collect();

    for replacement in &script.replacements {
        match replacement.text.as_str() {
            "" => editor.delete_joining(replacement.tokens.clone()),
            text => editor.replace(&replacement.tokens, text),
        }
    }
    // Those inside a statement go with its tokens.
    let is_inside = |offset: u32| {
        let token = tree.tokens.partition_point(|token| token.span.start < offset) as u32;
        let stmt = super::outline::statement_at(tree, token);
        script.removes(stmt)
            && script.removed.range(..=stmt).next_back().is_some_and(|&it| {
                tree.stmts[it].tokens.start < token && token < tree.stmts[it].tokens.end
            })
    };
    editor.holes.extend(script.carried.iter().filter(|comment| !is_inside(comment.start)));

    // An opening bracket comes before what is inserted at the start of its body.
    for &body in changes.bracketed.union(&changes.expanded) {
        if let Some(last) = changes.last_survivor(body) {
            editor.open_and_close(body, last, changes);
        }
    }
    for (&stmt, change) in &changes.of {
        match (change.is_removed, change.before.as_slice()) {
            (true, []) if change.takes_else => {}
            (true, []) => editor.remove(stmt, changes),
            (true, news) => editor.substitute(stmt, news),
            (false, []) => {}
            (false, news) => editor.insert_before(stmt, news),
        }
        if let Some((body, how)) = change.unwrapped {
            editor.unwrap(stmt, body, how, changes);
        }
        if change.loses_else {
            editor.delete_tail(stmt, changes.last_token(stmt));
        }
        if !change.new_else.is_empty() {
            editor.add_else(stmt, &change.new_else, changes);
        }
        if !change.after.is_empty() {
            editor.insert_after(stmt, &change.after, changes);
        }
    }
    script.uninitialised.iter().for_each(|&stmt| editor.remove_initialiser(stmt));
    changes.in_empty.iter().for_each(|(&body, news)| editor.fill(body, news));
    editor.finish()
}
