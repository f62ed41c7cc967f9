//! Keeps answers about the same thing when the program is formatted, or a name changes.

use rustc_hash::FxHashMap;
use while_ls_syntax::{TokenId, TokenKind};

use super::elements::names;
use super::notation::{Answer, Value};
use super::sheet;
use crate::answers::{Analysis, Span, TextEdit};
use crate::dataflow;
use crate::dataflow::interprocedural::Home;
use crate::db::{self, Database, Db};
use crate::ir::Var;
use crate::lower;
use crate::report::{HIDDEN, View, Worksheet, with_worksheet};

/// Writes the label into each answer that formatting has moved off its block's line.
pub(crate) fn keep_labels(db: &dyn Db, formatted: String) -> String {
    if sheet::written(db).iter().all(|answer| answer.label.is_some()) {
        return formatted;
    }
    let new = Database::new(formatted, db::options(db));
    let labels = sheet::labels(db).iter().zip(sheet::labels(&new));
    let edits = labels.zip(sheet::written(&new)).filter(|((old, new), _)| old != new);
    let edits = edits.filter_map(|((&old, _), answer)| {
        Some(TextEdit { span: Span::at(answer.name.end), text: format!("({})", old?) })
    });
    TextEdit::apply_all(&Vec::from_iter(edits), new.text())
}

/// Adds to the edits that rename something in the program those that rename it in answers.
pub(crate) fn rename(db: &dyn Db, mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    let tree = db::tree(db);
    let Some(first) = edits.first().filter(|_| !sheet::written(db).is_empty()).cloned() else {
        return edits;
    };
    let token = tree.tokens.partition_point(|token| token.span.start < first.span.start) as TokenId;
    let (old, new) = (tree.slice(first.span), first.text.as_str());
    let is_function = tree.tokens[token].kind == TokenKind::Function;
    let by_text = |word: &str| (word == old).then(|| new.to_owned());
    if is_function || tree.first_error().is_some() || dataflow::require_within_limits(db).is_err() {
        sheet::written(db)
            .iter()
            .for_each(|it| edits.extend(renamed_in(db, it, is_function, &by_text)));
    } else {
        _ = with_worksheet(db, Analysis::Live, |worksheet| {
            let body = lower::body_of(tree.procedure_at(token));
            let var = dataflow::locator(db, body).find_variable(token);
            let var = var.map(|var| worksheet.linked.frames[body].variables[var]);
            let mut by_view = FxHashMap::default();
            for (answer, label) in sheet::written(db).iter().zip(sheet::labels(db)) {
                let place = label.and_then(|label| worksheet.place(label, answer.side));
                edits.extend(match place.map(|place| worksheet.view(place)).zip(var) {
                    Some((view, var)) => {
                        let changes = by_view
                            .entry(view)
                            .or_insert_with(|| new_names(worksheet, view, var, new));
                        renamed_in(db, answer, false, &|word| changes.get(word).cloned())
                    }
                    None => renamed_in(db, answer, false, &by_text),
                });
            }
        });
    }
    edits.sort_by_key(|edit| edit.span.start);
    edits
}

fn renamed_in(
    db: &dyn Db,
    answer: &Answer,
    is_function: bool,
    new_name: &dyn Fn(&str) -> Option<String>,
) -> Vec<TextEdit> {
    let (text, start) = (db::tree(db).slice(answer.value_span), answer.value_span.start);
    let words = if matches!(answer.value, Value::Set(_) | Value::Unreadable(_)) {
        names(text)
    } else {
        Vec::new()
    };
    let words = words
        .into_iter()
        .filter(|word| text[word.end..].trim_start().starts_with('(') == is_function);
    let edit = |word: std::ops::Range<usize>| {
        let span = Span::new(start + word.start as u32, start + word.end as u32);
        Some(TextEdit { span, text: new_name(&text[word])? })
    };
    words.filter_map(edit).collect()
}

/// The names that change at a point. A variable may stop hiding another, or start to.
fn new_names(
    worksheet: &Worksheet<'_>,
    view: View,
    renamed: Var,
    new: &str,
) -> FxHashMap<String, String> {
    let (linked, variables) = (worksheet.linked, worksheet.variables(view));
    let Some((own, _)) = variables.iter().find(|it| it.1 == renamed) else {
        return FxHashMap::default();
    };
    let is_global = linked.homes[renamed] == Home::Global;
    let namesakes = variables.iter().filter(|it| linked.body.name(it.1) == new).count();
    let change = |(name, var): &(String, Var)| match linked.body.name(*var) {
        _ if *var == renamed => {
            Some(new.to_owned() + &HIDDEN.repeat(if is_global { namesakes } else { 0 }))
        }
        base if base == new && !is_global => Some(format!("{name}{HIDDEN}")),
        base if base == linked.body.name(renamed) && name.len() > own.len() => {
            name.strip_suffix(HIDDEN).map(str::to_owned)
        }
        _ => None,
    };
    variables.iter().filter_map(|variable| Some((variable.0.clone(), change(variable)?))).collect()
}
