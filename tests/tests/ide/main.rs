//! Tables, traces, graphs and the editor's features, through the public API.

mod broken;
mod completion;
mod hover;
mod intervals;
mod navigation;
mod procedures;
mod rewrites;
mod sets;
mod structure;
mod tables;
mod traces;

use while_ls_analysis::{Analysis, Document, Options, Snapshot, Span, Table, TableRequest};

const AVAILABLE_EXAMPLE: &str = "\
[x := a+b]1;
[y := a*b]2;
while [y > a+b]3 do
  [a := a+1]4;
  [x := a+b]5
";

const LIVE_EXAMPLE: &str = "\
[x := 2]1; [y := 4]2;
[x := 1]3;
if [y > 0]4 then
  [z := x]5
else
  [z := y*y]6;
[x := z]7
";

fn open(text: &str) -> Snapshot {
    Document::new(text.to_owned(), Options::default()).snapshot()
}

fn table(text: &str, analysis: Analysis) -> Table {
    open(text).table(analysis, TableRequest::default()).unwrap()
}

fn braces(set: &Option<Vec<String>>) -> String {
    set.as_ref().map_or("⊥".to_owned(), |set| format!("{{{}}}", set.join(", ")))
}

fn entries(table: &Table) -> Vec<String> {
    table.rows.iter().map(|row| braces(&row.sets.entry)).collect()
}

fn exits(table: &Table) -> Vec<String> {
    table.rows.iter().map(|row| braces(&row.sets.exit)).collect()
}

/// Opens a text in which `$` marks the cursor.
fn at_cursor(marked: &str) -> (Snapshot, u32) {
    (open(&marked.replacen('$', "", 1)), marked.find('$').unwrap() as u32)
}

fn everything(snapshot: &Snapshot) -> Span {
    Span::new(0, snapshot.text().len() as u32)
}

/// The text with each of some ascending spans between `«` and `»`.
fn marked(text: &str, spans: impl DoubleEndedIterator<Item = Span>) -> String {
    let mut text = text.to_owned();
    for span in spans.rev() {
        text.insert(span.end as usize, '»');
        text.insert(span.start as usize, '«');
    }
    text
}
