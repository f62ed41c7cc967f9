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
    /// The path that puts the variable or expression in a set, or keeps it out. As in `notes`.
    pub reason: Option<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FactRow {
    pub name: &'static str,
    pub entry: CutSet,
    pub exit: CutSet,
}

/// A sorted set, of which `omitted` more elements are not shown. A variable that is live only if
/// a statement with an error turns out to read it, or to leave it alone, ends in `?`.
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
    /// It is assigned here, or declared as an input or a parameter.
    pub is_write: bool,
    /// It is in `in`, `out`, a declaration or the header of a procedure.
    pub is_declaration: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    pub name: String,
    /// Its first appearance.
    pub span: Span,
    /// `input`, `output`, `input and output`, `parameter`, `result` or empty.
    pub role: &'static str,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Procedure {
    pub name: String,
    /// Such as `proc fib(val z, u, res v)`.
    pub header: String,
    /// The whole definition.
    pub span: Span,
    pub name_span: Span,
    /// Its parameters, results and locals.
    pub variables: Vec<Variable>,
}

/// A call of a procedure that the file defines. Both are given by their place among the procedures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallSite {
    /// `None` for the main program.
    pub caller: Option<usize>,
    pub callee: usize,
    /// Of the callee's name.
    pub span: Span,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    pub header: String,
    /// The bytes of each parameter and result in the header.
    pub parameters: Vec<std::ops::Range<usize>>,
    /// The one that the cursor is at. It is past the last if there are too many arguments.
    pub active: usize,
    /// What a call does, as in [`Hover::notes`].
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    /// The header of a procedure.
    pub detail: Option<String>,
    pub kind: CompletionKind,
    /// For a snippet: its text with `${1:placeholders}` and `$0`, lines broken by `\n` and indented by tabs.
    pub snippet: Option<String>,
    /// The text that it replaces, where that is more than the word at the cursor.
    pub replaces: Option<Span>,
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
    /// A variable declared with `in`, or a parameter.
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
