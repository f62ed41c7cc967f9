//! How a table is written: as text, Markdown or LaTeX.

use super::grid::{Cell, Grid};

/// Each method that returns a paragraph ends it with a line end.
pub(super) trait Notation {
    const SYMBOLS: Symbols;
    /// How many characters fit on a line.
    const PAGE_WIDTH: usize;

    fn heading(&self, title: &str) -> String;
    /// The words may have code between backticks.
    fn sentence(&self, words: &str) -> String {
        format!("{words}\n")
    }
    /// Named sets of labels or pairs of labels.
    fn definitions(&self, definitions: &[(&str, Cell<'_>)]) -> String;
    fn grid(&self, grid: &Grid<'_>) -> String;
    /// Each equation is its sides, the unknown first.
    fn equations(&self, equations: &[Vec<String>]) -> String;
    /// The subscript is a label, a word or nothing.
    fn subscripted(&self, name: &str, subscript: &str) -> String;
    fn set(&self, elements: &[String]) -> String;
}

/// Those that join two operands include the space around them.
pub(super) struct Symbols {
    pub(super) bottom: &'static str,
    pub(super) union: &'static str,
    pub(super) intersection: &'static str,
    pub(super) join: &'static str,
    pub(super) minus: &'static str,
}
