//! Tables, graphs and reports as text, for the command line and for the server's own requests. It
//! knows neither clap nor LSP.

mod diff;
mod dot;
mod equations;
mod escape;
mod excerpt;
mod explanation;
mod formats;
mod grid;
mod json;
mod latex;
mod layout;
mod lines;
mod markdown;
mod marks;
mod mermaid;
mod node;
mod notation;
mod order;
mod plain;
mod report;
mod steps;
mod svg;
mod tikz;

use while_ls_analysis::{Picture, Table};

pub(crate) use diff::{Change, changes, patch, readable_hunks};
pub(crate) use escape::{visible, visible_lines};
pub(crate) use excerpt::{Excerpts, Palette, title};
pub(crate) use explanation::explanation;
pub(crate) use formats::{GraphFormat, GraphKind, MarkFormat, TableFormat};
pub(crate) use json::{json_line, outcome_json, pairs_json, table_json};
pub(crate) use lines::Lines;
pub(crate) use marks::MarkedFile;
pub(crate) use steps::{Steps, step_line, with_steps};

/// What `analyze` prints for tables of one program. In JSON, one table is an object and any other
/// number an array.
pub(crate) fn tables(tables: &[Table], line_starts: &[u32], format: TableFormat) -> String {
    match (format, tables) {
        (TableFormat::Text, _) => report::write(&plain::Plain, tables),
        (TableFormat::Markdown, _) => report::write(&markdown::Markdown, tables),
        (TableFormat::Latex, _) => report::write(&latex::Latex, tables),
        (TableFormat::Json, [table]) => json_line(&table_json(table, line_starts)),
        (TableFormat::Json, _) => json_line(
            &tables.iter().map(|table| table_json(table, line_starts)).collect::<Vec<_>>(),
        ),
    }
}

pub(crate) fn picture(picture: &Picture, format: GraphFormat) -> String {
    match format {
        GraphFormat::Dot => dot::write(picture),
        GraphFormat::Mermaid => mermaid::write(picture),
        GraphFormat::Svg => svg::write(picture),
        GraphFormat::Tikz => tikz::write(picture),
    }
}

/// Why the program that draws this format may refuse the picture.
pub(crate) fn picture_warning(
    picture: &Picture,
    format: GraphFormat,
    text: &str,
) -> Option<String> {
    match format {
        GraphFormat::Mermaid => mermaid::warning(picture, text),
        GraphFormat::Tikz => tikz::warning(picture),
        GraphFormat::Dot | GraphFormat::Svg => None,
    }
}

/// `1 step`, `2 steps`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The line of an offset, counting from 1.
pub(crate) fn line_of(line_starts: &[u32], offset: u32) -> usize {
    line_starts.partition_point(|&start| start <= offset).max(1)
}
