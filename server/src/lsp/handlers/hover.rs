//! Lays a hover out, in Markdown or as plain text.

use lsp_types::{HoverContents, MarkupContent, MarkupKind, Position};
use unicode_width::UnicodeWidthStr as _;
use while_ls_analysis::{FactRow, Hover};

use crate::lsp::view::View;

/// Terminal editors show a table as its source, which is unreadable once it wraps.
const MAX_TABLE_WIDTH: usize = 76;

pub(crate) fn hover(view: &View<'_>, position: Position) -> Option<lsp_types::Hover> {
    let mut hover = view.snapshot.hover(view.positions.offset(position))?;
    hover.notes.extend(hover.reason.take());
    let (kind, paragraphs) = match view.support.reads_markdown {
        true => (MarkupKind::Markdown, markdown(&hover)),
        false => (MarkupKind::PlainText, plain(&hover)),
    };
    let paragraphs: Vec<String> = paragraphs.into_iter().filter(|text| !text.is_empty()).collect();
    Some(lsp_types::Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: paragraphs.join("\n\n") }),
        range: Some(view.positions.range(hover.span)),
    })
}

fn plain(hover: &Hover) -> [String; 3] {
    let block = hover.block.as_ref().map(|(label, text)| format!("Block {label}: {text}"));
    let facts = fact_lines(&hover.facts, |name, side, set| format!("{name} on {side}: {set}"));
    [hover.notes.join("\n"), block.unwrap_or_default(), facts]
}

fn markdown(hover: &Hover) -> [String; 3] {
    let notes: Vec<String> = hover.notes.iter().map(|note| prose(note)).collect();
    let notes = notes.join("  \n");
    let Some((label, text)) = &hover.block else { return [notes, String::new(), String::new()] };
    // Editors cut a tall hover, so a table takes the label in its corner.
    if let Some(table) = table(*label, &hover.facts) {
        return [notes, table, String::new()];
    }
    let facts =
        fact_lines(&hover.facts, |name, side, set| format!("- {name} on {side}: {}", code(set)));
    [notes, format!("**Block {label}** {}", code(text)), facts]
}

fn fact_lines(facts: &[FactRow], line: impl Fn(&str, &str, &str) -> String) -> String {
    let sides = facts.iter().flat_map(|row| {
        [("entry", &row.entry), ("exit", &row.exit)]
            .map(|(side, set)| line(row.name, side, &set.to_string()))
    });
    sides.collect::<Vec<String>>().join("\n")
}

/// `None` if it is empty or too wide.
fn table(label: u32, facts: &[FactRow]) -> Option<String> {
    let mut rows = vec![[format!("Block {label}"), "on entry".to_owned(), "on exit".to_owned()]];
    // Terminal editors hide the backticks.
    let shown = |cell: &str| cell.replace('`', "").width();
    rows.extend(facts.iter().map(|row| {
        let [entry, exit] =
            [&row.entry, &row.exit].map(|set| code(&set.to_string()).replace('|', r"\|"));
        [row.name.to_owned(), entry, exit]
    }));
    let widths = [0, 1, 2].map(|at| rows.iter().map(|row| shown(&row[at])).fold(3, usize::max));
    rows.insert(1, widths.map(|width| format!(":{}", "-".repeat(width - 1))));
    let lines = rows.iter().map(|row| {
        let [name, entry, exit] =
            [0, 1, 2].map(|at| format!("{}{}", row[at], " ".repeat(widths[at] - shown(&row[at]))));
        format!("| {name} | {entry} | {exit} |")
    });
    let lines: Vec<String> = lines.collect();
    (!facts.is_empty() && lines[0].width() <= MAX_TABLE_WIDTH).then(|| lines.join("\n"))
}

/// Keeps the code between backticks as code, and lets nothing else act as markup.
fn prose(text: &str) -> String {
    let mut markdown = String::new();
    for (index, part) in text.split('`').enumerate() {
        if index % 2 == 1 && !part.is_empty() {
            // Two code spans that touch would read as other fences.
            if markdown.ends_with('`') {
                markdown.push(' ');
            }
            markdown.push_str(&code(part));
            continue;
        }
        for character in part.chars() {
            if r"\*_[]<>&~|#$".contains(character) {
                markdown.push('\\');
            }
            markdown.push(if character.is_control() { ' ' } else { character });
        }
    }
    markdown
}

/// A code span that no text can end early.
fn code(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{gap}{}{gap}{fence}", text.replace(char::is_control, " "))
}
