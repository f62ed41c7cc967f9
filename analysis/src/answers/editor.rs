//! Answers for editors.

use while_ls_syntax::Span;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hover {
    pub span: Span,
    /// What there is to say about the variable or expression under the cursor: short sentences in
    /// plain text, with code between backticks.
    pub notes: Vec<String>,
    /// The label and text of the block under the cursor. A string in it may hold any character.
    pub block: Option<(u32, String)>,
    /// Live, available and constants.
    pub facts: Vec<FactRow>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FactRow {
    pub name: &'static str,
    pub entry: CutSet,
    pub exit: CutSet,
}

/// A sorted set, of which `omitted` more elements are not shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutSet {
    pub shown: Vec<String>,
    pub omitted: usize,
}

/// Prints `{a, b, … 3 more}`, or `∅`.
impl std::fmt::Display for CutSet {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.shown.join(", "), self.omitted) {
            (shown, 0) if shown.is_empty() => formatter.write_str("∅"),
            (shown, 0) => write!(formatter, "{{{shown}}}"),
            (shown, omitted) => write!(formatter, "{{{shown}, … {omitted} more}}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InlayKind {
    Label,
    Live,
    Available,
    Constants,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InlayHint {
    pub offset: u32,
    pub kind: InlayKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    pub span: Span,
    /// It is assigned here, or declared as an input.
    pub is_write: bool,
    /// It is in `in`, `out`, `var` or `int`.
    pub is_declaration: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    pub name: String,
    /// Its first appearance.
    pub span: Span,
    /// `input`, `output`, `input and output` or empty.
    pub role: &'static str,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// For a snippet: its text with `${1:placeholders}` and `$0`, lines broken by `\n` and indented by tabs.
    pub snippet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Function,
    Keyword,
    Snippet,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Highlight {
    /// A comment may span lines.
    pub span: Span,
    pub kind: HighlightKind,
    /// A variable that is assigned here.
    pub is_write: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    Keyword,
    Variable,
    /// A variable declared with `in`.
    Input,
    Function,
    Type,
    Number,
    Label,
    Text,
    Operator,
    Comment,
}

/// Lines, from 0, that fold into the first of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}
