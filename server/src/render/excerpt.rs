//! Diagnostics and errors with the lines that they are about.
//!
//! Written by hand, because annotate-snippets takes time for all the text between two marks and
//! for the whole of a long line. Here a finding costs the same in any file.

use std::borrow::Cow;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;
use while_ls_analysis::{Code, Diagnostic, Error, Related, Severity, Snapshot, Span};

use super::lines::Lines;
use super::{counted, visible};

/// A longer line is cut to this many bytes around its mark.
const WINDOW_BYTES: usize = 120;
const BYTES_BEFORE_MARK: usize = 30;
const MAX_RELATED: usize = 4;

const MARGIN: Style = AnsiColor::BrightBlue.on_default().bold();

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Palette {
    Plain,
    Colored,
}

impl Palette {
    fn paint(self, style: Style, text: String) -> String {
        match self {
            Self::Plain => text,
            Self::Colored => format!("{style}{text}{style:#}"),
        }
    }
}

pub(crate) struct Excerpts<'a> {
    name: Cow<'a, str>,
    lines: Lines<'a>,
    palette: Palette,
}

struct Mark<'a> {
    line: usize,
    span: Span,
    underline: &'static str,
    style: Style,
    label: Cow<'a, str>,
}

/// `warning[code]: message`, with its line end.
pub(crate) fn title(
    palette: Palette,
    severity: Severity,
    code: Option<Code>,
    message: &str,
) -> String {
    let code = code.map(|code| format!("[{}]", code.name())).unwrap_or_default();
    let kind = palette.paint(style(severity), format!("{}{code}", severity.name()));
    format!("{kind}: {}\n", palette.paint(Style::new().bold(), visible(message).into_owned()))
}

fn style(severity: Severity) -> Style {
    let color = match severity {
        Severity::Error => AnsiColor::BrightRed,
        Severity::Warning => AnsiColor::Yellow,
        _ => AnsiColor::Cyan,
    };
    color.on_default().bold()
}

impl<'a> Excerpts<'a> {
    pub(crate) fn new(name: &'a str, snapshot: &'a Snapshot, palette: Palette) -> Self {
        Self { name: visible(name), lines: Lines::of(snapshot), palette }
    }

    /// Ends with an empty line.
    pub(crate) fn diagnostic(&self, diagnostic: &Diagnostic, fixes: &[String]) -> String {
        let Diagnostic { severity, code, message, span, related, .. } = diagnostic;
        let (shown, hidden) = related.split_at(related.len().min(MAX_RELATED));
        let mut notes = Vec::new();
        if !hidden.is_empty() {
            notes.push(format!("and {}", counted(hidden.len(), "more place")));
        }
        notes.extend(fixes.iter().map(|title| format!("fix: {}", visible(title))));
        title(self.palette, *severity, Some(*code), message)
            + &self.excerpt(*span, style(*severity), shown, &notes)
            + "\n"
    }

    pub(crate) fn error(&self, error: &Error) -> String {
        let place = match error.span {
            Some(span) => self.excerpt(span, style(Severity::Error), &[], &[]),
            None => format!(" {} {}\n", self.palette.paint(MARGIN, "-->".to_owned()), self.name),
        };
        title(self.palette, Severity::Error, error.code, &error.message) + &place
    }

    fn excerpt(&self, span: Span, style: Style, related: &[Related], notes: &[String]) -> String {
        let position = self.lines.position(span.start);
        let last_line = self.lines.line(span.end.saturating_sub(1));
        let is_longer = last_line > position.line;
        let label = if is_longer { format!("through line {last_line}").into() } else { "".into() };
        let mut marks = vec![Mark { line: position.line, span, underline: "^", style, label }];
        marks.extend(related.iter().map(|&Related { span, message, .. }| {
            let line = self.lines.line(span.start);
            Mark { line, span, underline: "-", style: MARGIN, label: message.into() }
        }));
        marks.sort_by_key(|mark| mark.line);

        let digits = marks.last().map_or(1, |mark| mark.line.to_string().len());
        let margin =
            |left: &str, rule: &str| self.palette.paint(MARGIN, format!("{left:>digits$}{rule}"));
        let (arrow, bar) = (margin("", "-->"), margin("", " |"));
        let mut out =
            format!("{arrow} {}:{}:{}\n{bar}\n", self.name, position.line, position.column);
        let mut shown: Option<(usize, Range<usize>)> = None;
        for mark in marks {
            let whole = self.lines.range(mark.line);
            let start = (mark.span.start as usize).min(whole.end);
            let window = match shown {
                Some((line, window)) if line == mark.line && window.contains(&start) => window,
                _ => {
                    if shown.is_some_and(|(line, _)| line + 1 < mark.line) {
                        out.extend([&margin("", " :"), "\n"]);
                    }
                    let window = self.window(&whole, start);
                    let after = if window.end < whole.end { "…" } else { "" };
                    let text = self.show(&whole, &window, window.end);
                    let number = margin(&mark.line.to_string(), " |");
                    out.extend([format!("{number} {text}{after}").trim_end(), "\n"]);
                    window
                }
            };
            out.extend([&bar, " ", &self.underline(&whole, &window, &mark), "\n"]);
            shown = Some((mark.line, window));
        }
        for note in notes {
            out.extend([&margin("", " ="), " ", note, "\n"]);
        }
        out
    }

    fn underline(&self, line: &Range<usize>, window: &Range<usize>, mark: &Mark<'_>) -> String {
        let column = |offset: u32| match self.show(line, window, offset as usize) {
            text if text.is_ascii() => text.len(),
            text => text.width(),
        };
        let (start, end) = (column(mark.span.start), column(mark.span.end));
        let mut text = mark.underline.repeat(end.saturating_sub(start).max(1));
        if !mark.label.is_empty() {
            text.extend([" ", &mark.label]);
        }
        " ".repeat(start) + &self.palette.paint(mark.style, text)
    }

    /// The window's text up to `end`, as it is shown.
    fn show(&self, line: &Range<usize>, window: &Range<usize>, end: usize) -> Cow<'a, str> {
        let end = self.lines.text.floor_char_boundary(end).clamp(window.start, window.end);
        let text = &self.lines.text[window.start..end];
        let text = match text.contains('\t') {
            true => visible(&text.replace('\t', "    ")).into_owned().into(),
            false => visible(text),
        };
        if window.start > line.start { format!("…{text}").into() } else { text }
    }

    fn window(&self, line: &Range<usize>, mark: usize) -> Range<usize> {
        let latest_start = line.end.saturating_sub(WINDOW_BYTES);
        let start = mark.saturating_sub(BYTES_BEFORE_MARK).min(latest_start).max(line.start);
        let end = line.end.min(start + WINDOW_BYTES);
        self.lines.text.floor_char_boundary(start)..self.lines.text.floor_char_boundary(end)
    }
}
