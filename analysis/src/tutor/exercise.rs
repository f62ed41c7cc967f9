//! Gives a file an answer for each entry and exit, on a line above its block.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use while_ls_syntax::Tree;

use super::{notation, sheet};
use crate::answers::{Analysis, Error, Filling, Fix, Side, Span, TextEdit};
use crate::dataflow::{self, interprocedural::link};
use crate::db::{self, Db};
use crate::report::{Budget, braces, with_worksheet};

const BLANK: &str = "?";

pub(crate) fn exercise(db: &dyn Db, analysis: Analysis, filling: Filling) -> Result<Fix, Error> {
    if !analysis.has_answers() {
        return Err(Error::new(format!("there are no exercises for `{}`", analysis.name())));
    }
    let edits = match filling {
        Filling::Solution => with_worksheet(db, analysis, |worksheet| {
            let mut budget = Budget::default();
            edits(db, analysis, filling, &mut |label, side| {
                let Some(place) = worksheet.place(label, side) else { return Ok(BLANK.to_owned()) };
                let set = worksheet.spell(
                    worksheet.right(place).as_ref(),
                    worksheet.view(place),
                    &mut budget,
                )?;
                Ok(braces(set.as_deref()))
            })
        })?,
        _ => edits(db, analysis, filling, &mut |_, _| Ok(BLANK.to_owned())),
    }?;
    Ok(Fix { title: format!("Insert blanks for {}", analysis.title().to_lowercase()), edits })
}

fn edits(
    db: &dyn Db,
    analysis: Analysis,
    filling: Filling,
    value: &mut dyn FnMut(u32, Side) -> Result<String, Error>,
) -> Result<Vec<TextEdit>, Error> {
    let tree = db::tree(db);
    let (mut edits, mut answered) = (Vec::new(), FxHashSet::default());
    for (answer, &label) in sheet::written(db).iter().zip(sheet::labels(db)) {
        let Some(label) = label.filter(|_| answer.analysis == analysis) else { continue };
        answered.insert((label, answer.side));
        if filling != Filling::NewBlanks {
            let gap = if answer.value_span.start == answer.value_span.end { " " } else { "" };
            edits.push(TextEdit {
                span: answer.value_span,
                text: format!("{gap}{}", value(label, answer.side)?),
            });
        }
    }
    let mut insertions: BTreeMap<u32, String> = BTreeMap::new();
    for row in link(db).rows.iter() {
        let mut answers = Vec::new();
        for &side in Side::ALL.iter().filter(|&&side| !answered.contains(&(row.label, side))) {
            answers.push(format!(
                "{}({}) = {}",
                notation::name(analysis, side),
                row.label,
                value(row.label, side)?
            ));
        }
        if !answers.is_empty() {
            let offset =
                line_above(tree, dataflow::locator(db, row.body).block_span(row.block).start);
            let line = [tree.margin(offset), "// ", &answers.join("; "), db::dialect(db).newline];
            insertions.entry(offset).or_default().extend(line);
        }
    }
    edits.extend(
        insertions.into_iter().map(|(offset, text)| TextEdit { span: Span::at(offset), text }),
    );
    edits.sort_by_key(|edit| edit.span.start);
    Ok(edits)
}

/// The nearest start of a line before an offset that is in no comment.
fn line_above(tree: &Tree, mut offset: u32) -> u32 {
    loop {
        let start = tree.line_starts[tree.line_of(offset)];
        let before = tree.comments[..tree.comments.partition_point(|it| it.start < start)].last();
        match before.filter(|comment| comment.end > start) {
            Some(comment) => offset = comment.start,
            None if start == 0 && tree.text.starts_with('\u{feff}') => {
                return '\u{feff}'.len_utf8() as u32;
            }
            None => return start,
        }
    }
}
