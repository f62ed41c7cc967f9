//! Tables as LaTeX to `\input` into an article or a slide. It needs no package.

mod characters;

use super::grid::{Cell, Column, Grid};
use super::notation::{Notation, Symbols};
use super::order::in_reading_order;
pub(super) use characters::{set_width, typewriter};

/// The characters of `\small\ttfamily` across a page of the `article` class.
const PAGE_WIDTH: usize = 74;
const GAP: usize = 3;
const EM_PER_CHARACTER: f64 = 0.515;
/// A `tabular` can't break across pages, so a longer table is set as several.
const PAGE_LINES: usize = 36;

pub(super) struct Latex;

impl Notation for Latex {
    const SYMBOLS: Symbols = Symbols {
        bottom: "\\bot",
        union: " \\cup ",
        intersection: " \\cap ",
        join: " \\sqcup ",
        minus: " \\setminus ",
    };

    const PAGE_WIDTH: usize = PAGE_WIDTH;

    fn heading(&self, title: &str) -> String {
        format!("\\bigbreak\\noindent\\textbf{{{title}}}\\par\\nopagebreak\\smallskip\n")
    }

    fn sentence(&self, words: &str) -> String {
        let part = |(at, part): (usize, &str)| {
            if at % 2 == 1 { typewriter(part) } else { part.to_owned() }
        };
        let words: String = words.split('`').enumerate().map(part).collect();
        format!("\\medskip\\noindent {words}\\par\\nopagebreak\\smallskip\n")
    }

    fn definitions(&self, definitions: &[(&str, Cell<'_>)]) -> String {
        let line = |(name, value): &(&str, Cell<'_>)| {
            let value = match value {
                Cell::Set(Some(labels)) => set(labels, str::to_owned),
                _ => value.text(),
            };
            format!("$\\mathsf{{{name}}} = {value}$")
        };
        let lines = hanging_lines(definitions.iter().map(line));
        format!("% To \\input into a document. It needs no package.\n{lines}")
    }

    fn grid(&self, grid: &Grid<'_>) -> String {
        let columns = grid.columns(PAGE_WIDTH, GAP);
        let layout: String = columns.iter().map(column_type).collect();
        let headings = grid.headings.join(" & ");
        let begin = format!(
            "\\noindent{{\\small\\begin{{tabular}}{{@{{}}{layout}@{{}}}}\n\
             \\hline\n{headings} \\\\\n\\hline\n"
        );
        let end = "\\hline\n\\end{tabular}}\\par\\smallskip\n";

        let mut out = begin.clone();
        let mut lines = 0;
        for row in &grid.rows {
            let parts: Vec<Vec<Part>> =
                row.iter().zip(&columns).map(|(&cell, column)| parts(cell, column)).collect();
            for index in 0..parts.iter().map(Vec::len).max().unwrap_or(0) {
                let cells = parts.iter().map(|parts| parts.get(index));
                let height = cells.clone().flatten().map(|part| part.lines).max().unwrap_or(1);
                if lines > 0 && lines + height > PAGE_LINES {
                    out.extend([end, &begin]);
                    lines = 0;
                }
                lines += height;
                let cells: Vec<&str> = cells.map(|part| part.map_or("", |it| &it.latex)).collect();
                // In a last column that wraps, `\raggedright` has taken over `\\`.
                out.extend([&cells.join(" & "), " \\tabularnewline\n"]);
            }
        }
        out + end
    }

    fn equations(&self, equations: &[Vec<String>]) -> String {
        hanging_lines(equations.iter().map(|sides| format!("${}$", sides.join(" = "))))
    }

    fn subscripted(&self, name: &str, subscript: &str) -> String {
        let name = match name {
            "ϕ" => "\\varphi".to_owned(),
            "Φ" => return format!("\\Phi_{{{}}}", typewriter(subscript)),
            _ => format!("\\mathsf{{{name}}}"),
        };
        match subscript.starts_with(char::is_alphabetic) {
            true => format!("{name}_{{\\mathit{{{subscript}}}}}"),
            false => format!("{name}_{{{subscript}}}"),
        }
    }

    fn set(&self, elements: &[String]) -> String {
        set(elements, |text| element(text, PAGE_WIDTH / 2))
    }
}

/// Paragraphs rather than displayed formulas, so that TeX breaks long lines and pages.
fn hanging_lines(lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines.map(|line| format!("\\hangindent=3em {line}\\par\n")).collect();
    format!("\\par{{\\raggedright\n{lines}}}\n")
}

fn column_type(column: &Column) -> String {
    if column.is_wrapped {
        format!("p{{{:.1}em}}", column.width as f64 * EM_PER_CHARACTER)
    } else {
        "l".to_owned()
    }
}

/// What one row of a `tabular` holds of a cell.
struct Part {
    latex: String,
    lines: usize,
}

/// A row can't break across pages either, so a cell that is taller than a page gets a row for each
/// of its lines.
fn parts(content: Cell<'_>, column: &Column) -> Vec<Part> {
    let lines = content.lines(column.width);
    let height = lines.iter().map(|line| set_width(line).div_ceil(column.width).max(1)).sum();
    if !column.is_wrapped || height <= PAGE_LINES {
        let lines = if column.is_wrapped { height } else { 1 };
        return vec![Part { latex: cell(content, column), lines }];
    }
    // Without the space that starts them, the lines have room for one more character.
    let lines = content.lines(column.width + 1);
    let pieces = lines.iter().flat_map(|line| pieces(line.trim_start(), column.width));
    pieces.map(|piece| Part { latex: typewriter(piece), lines: 1 }).collect()
}

fn cell(cell: Cell<'_>, column: &Column) -> String {
    let content = match cell {
        Cell::Words(_) | Cell::Number(_) | Cell::Labels(_) => cell.text(),
        Cell::Code(code) => breakable(code, column.width),
        Cell::Set(None) => "$\\bot$".to_owned(),
        Cell::Set(Some(elements)) => {
            format!("${}$", set(elements, |text| element(text, column.width)))
        }
    };
    if column.is_wrapped { format!("\\raggedright {content}") } else { content }
}

/// An element of a set. One that does not fit in `width` with its comma leaves math mode, where
/// it could not break. The empty group keeps the space after the comma before it.
fn element(text: &str, width: usize) -> String {
    let room = width.saturating_sub(1);
    if set_width(text) <= room {
        typewriter(text)
    } else {
        format!("{{}}${}$", breakable(text, room))
    }
}

/// Text that may break between its words, and inside one that is wider than `width`.
fn breakable(text: &str, width: usize) -> String {
    if text.split(' ').all(|word| set_width(word) <= width) {
        return typewriter(text);
    }
    text.split(' ').map(|word| chopped(word, width)).collect::<Vec<_>>().join("\\texttt{ }")
}

/// Text that may break after every `width` characters.
fn chopped(text: &str, width: usize) -> String {
    pieces(text, width).into_iter().map(typewriter).collect::<Vec<_>>().join("\\allowbreak")
}

fn pieces(text: &str, width: usize) -> Vec<&str> {
    let (mut pieces, mut start, mut used) = (Vec::new(), 0, 0);
    for (at, character) in text.char_indices() {
        let needed = set_width(character.encode_utf8(&mut [0; 4]));
        if used > 0 && used + needed > width {
            pieces.push(&text[start..at]);
            (start, used) = (at, 0);
        }
        used += needed;
    }
    pieces.push(&text[start..]);
    pieces
}

/// In math mode, where a line does not break after a comma unless it is allowed to.
fn set(elements: &[String], write: impl Fn(&str) -> String) -> String {
    if elements.is_empty() {
        return "\\emptyset".to_owned();
    }
    let elements: Vec<String> = in_reading_order(elements).into_iter().map(write).collect();
    format!("\\{{{}\\}}", elements.join(",\\allowbreak "))
}
