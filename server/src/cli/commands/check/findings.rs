//! The diagnostics of one file, in each format of `check`.

use clap::ValueEnum;
use serde::Serialize;
use while_ls_analysis::{Diagnostic, Severity};

use crate::cli::flags;
use crate::cli::source::Source;
use crate::host::Stream;
use crate::render::{Lines, json_line, visible};

/// Naming a fix means building it, which can take a look at the whole program. So fixes are named
/// only while the findings times the bytes of the file stay below this.
const MAX_FIX_WORK: usize = 10_000_000;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[value(aliases = flags::aliases("text"))]
    Text,
    Json,
    Github,
}

#[derive(Serialize)]
struct Finding<'a> {
    path: &'a str,
    code: &'static str,
    severity: &'static str,
    message: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    fixable: bool,
}

/// In JSON, these are the elements of an array: one a line, with commas between them.
pub(super) fn render(source: &Source, format: Format, stream: Stream) -> String {
    let lines = Lines::of(&source.snapshot);
    let diagnostics = source.diagnostics();
    let finding = |diagnostic| Finding::new(&source.name, &lines, diagnostic);
    match format {
        Format::Text => text(source, stream),
        Format::Json => {
            let element = |diagnostic| json_line(&finding(diagnostic)).trim_end().to_owned();
            diagnostics.map(element).collect::<Vec<_>>().join(",\n")
        }
        Format::Github => diagnostics.map(|diagnostic| finding(diagnostic).annotation()).collect(),
    }
}

fn text(source: &Source, stream: Stream) -> String {
    let snapshot = &source.snapshot;
    let diagnostics = source.diagnostics();
    let excerpts = source.excerpts(stream);
    let names_fixes =
        diagnostics.clone().count().saturating_mul(snapshot.text().len()) <= MAX_FIX_WORK;
    let show = |found: &Diagnostic| {
        let fixes = if names_fixes { snapshot.fixes(found) } else { Vec::new() };
        excerpts.diagnostic(found, &fixes.into_iter().map(|fix| fix.title).collect::<Vec<_>>())
    };
    let note = |notice| format!("note: {}: {notice}\n\n", visible(&source.name));
    diagnostics.map(show).chain(snapshot.diagnostics_left_out().map(note)).collect()
}

impl<'a> Finding<'a> {
    fn new(path: &'a str, lines: &Lines<'_>, diagnostic: &'a Diagnostic) -> Self {
        let start = lines.position(diagnostic.span.start);
        let end = lines.position(diagnostic.span.end);
        Self {
            path,
            code: diagnostic.code.name(),
            severity: diagnostic.severity.name(),
            message: &diagnostic.message,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            fixable: diagnostic.is_fixable,
        }
    }

    /// A workflow command of GitHub Actions.
    fn annotation(&self) -> String {
        let Self { code, line, column, end_line, end_column, .. } = self;
        let escape = |text: &str| {
            let text = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
            visible(&text).into_owned()
        };
        let level = if self.severity == Severity::Hint.name() { "notice" } else { self.severity };
        let file = escape(self.path).replace(':', "%3A").replace(',', "%2C");
        // GitHub takes columns only within one line.
        let columns = if line == end_line {
            format!(",col={column},endColumn={end_column}")
        } else {
            String::new()
        };
        let message = escape(self.message);
        format!(
            "::{level} file={file},line={line},endLine={end_line}{columns},title={code}::{message}\n"
        )
    }
}
