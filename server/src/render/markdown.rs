//! Tables as GitHub Flavored Markdown.

use super::grid::{Cell, Grid};
use super::notation::{Notation, Symbols};
use super::plain::Plain;

pub(super) struct Markdown;

impl Notation for Markdown {
    const SYMBOLS: Symbols = Plain::SYMBOLS;
    const PAGE_WIDTH: usize = Plain::PAGE_WIDTH;

    fn heading(&self, title: &str) -> String {
        format!("## {title}\n")
    }

    fn definitions(&self, definitions: &[(&str, Cell<'_>)]) -> String {
        definitions.iter().map(|(name, value)| format!("- {name} = {}\n", value.text())).collect()
    }

    fn grid(&self, grid: &Grid<'_>) -> String {
        let rule = "---|".repeat(grid.headings.len());
        let mut out = format!("| {} |\n|{rule}\n", grid.headings.join(" | "));
        for row in &grid.rows {
            for &content in row {
                out.extend(["| ", &cell(content), " "]);
            }
            out += "|\n";
        }
        out
    }

    fn equations(&self, equations: &[Vec<String>]) -> String {
        format!("```text\n{}```\n", Plain.equations(equations))
    }

    fn subscripted(&self, name: &str, subscript: &str) -> String {
        Plain.subscripted(name, subscript)
    }

    fn set(&self, elements: &[String]) -> String {
        Plain.set(elements)
    }
}

fn cell(cell: Cell<'_>) -> String {
    match cell {
        Cell::Code(_) | Cell::Set(Some([_, ..])) => code(&cell.text()),
        _ => cell.text(),
    }
}

fn code(text: &str) -> String {
    if !text.contains(['`', '\\']) {
        return format!("`{}`", text.replace('|', "\\|"));
    }
    // Renderers disagree about these two in a code span inside a table, but not about escapes.
    let mut out = String::new();
    for character in text.chars() {
        out.extend(character.is_ascii_punctuation().then_some('\\'));
        out.push(character);
    }
    out
}
