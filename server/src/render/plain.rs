//! Tables as aligned text.

use std::iter::repeat_n;

use super::grid::{Cell, Column, Grid, display_width};
use super::notation::{Notation, Symbols};

const PAGE_WIDTH: usize = 100;
const GAP: usize = 2;

pub(super) struct Plain;

impl Notation for Plain {
    const SYMBOLS: Symbols =
        Symbols {
            bottom: "⊥", union: " ∪ ", intersection: " ∩ ", join: " ⊔ ", minus: " \\ "
        };

    const PAGE_WIDTH: usize = PAGE_WIDTH;

    fn heading(&self, title: &str) -> String {
        format!("{title}\n")
    }

    fn definitions(&self, definitions: &[(&str, Cell<'_>)]) -> String {
        let mut out = String::new();
        for (name, value) in definitions {
            let start = format!("{name:5} = ");
            let line_break = format!("\n{}", " ".repeat(start.len()));
            out += &format!("{start}{}\n", value.lines(PAGE_WIDTH - start.len()).join(&line_break));
        }
        out
    }

    fn grid(&self, grid: &Grid<'_>) -> String {
        let columns = grid.columns(PAGE_WIDTH, GAP);
        let mut out = String::new();
        let headings = grid.headings.iter().map(|heading| vec![heading.to_string()]);
        write_row(&mut out, &columns, headings.collect());
        let rules = columns.iter().map(|column| vec!["-".repeat(column.width)]);
        write_row(&mut out, &columns, rules.collect());
        for row in &grid.rows {
            let cells = row.iter().zip(&columns).map(|(cell, column)| cell.lines(column.width));
            write_row(&mut out, &columns, cells.collect());
        }
        out
    }

    fn equations(&self, equations: &[Vec<String>]) -> String {
        let mut out = String::new();
        for sides in equations {
            let mut line = sides.join(" = ");
            if let ([unknown, rest @ ..], true) = (&sides[..], display_width(&line) > PAGE_WIDTH) {
                let line_break = format!("\n{} = ", " ".repeat(unknown.len()));
                line = format!("{unknown} = {}", rest.join(&line_break));
            }
            out += &line;
            out.push('\n');
        }
        out
    }

    fn subscripted(&self, name: &str, subscript: &str) -> String {
        let is_word = subscript.starts_with(|it: char| !it.is_ascii_digit());
        [name, if is_word { "_" } else { "" }, subscript].concat()
    }

    fn set(&self, elements: &[String]) -> String {
        Cell::Set(Some(elements)).text()
    }
}

/// Each cell is its lines. One that overflows its column pushes the next ones to the right.
fn write_row(out: &mut String, columns: &[Column], cells: Vec<Vec<String>>) {
    for index in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let (mut used, mut column_start) = (0, 0);
        for (lines, column) in cells.iter().zip(columns) {
            if let Some(line) = lines.get(index).filter(|line| !line.is_empty()) {
                let start = if used == 0 { column_start } else { column_start.max(used + GAP) };
                out.extend(repeat_n(' ', start - used));
                out.push_str(line);
                used = start + display_width(line);
            }
            column_start += column.width + GAP;
        }
        out.push('\n');
    }
}
