//! Diagnostics and their fixes.

use while_ls_syntax::Span;

named_enum! {
    Code {
        DeadAssignment = "dead-assignment",
        FaintAssignment = "faint-assignment",
        RedundantExpression = "redundant-expression",
        ConstantExpression = "constant-expression",
        CopyPropagation = "copy-propagation",
        PartiallyDeadAssignment = "partially-dead-assignment",
        UnreachableCode = "unreachable-code",
        DivisionByZero = "division-by-zero",
        UndefinedVariable = "undefined-variable",
        AmbiguousBody = "ambiguous-body",
        ImplicitBlock = "implicit-block",
        NotStraightLine = "not-straight-line",
        SyntaxError = "syntax-error",
        TypeError = "type-error",
        DuplicateLabel = "duplicate-label",
        Unsupported = "unsupported",
        LimitExceeded = "limit-exceeded",
        EndlessLoop = "endless-loop",
        FailingAssertion = "failing-assertion",
        MisspeltName = "misspelt-name",
        UnusedIgnore = "unused-ignore",
        UnusedProcedure = "unused-procedure",
        AmbiguousBound = "ambiguous-bound",
        WrongAnswer = "wrong-answer",
        SameValue = "same-value",
        SimplifiableExpression = "simplifiable-expression",
        DecidedTest = "decided-test",
        UselessBranch = "useless-branch",
        LoopInvariant = "loop-invariant",
    }
}

impl Code {
    /// Whether an editor should fade the code, because it can go.
    pub fn is_faded(self) -> bool {
        matches!(
            self,
            Self::DeadAssignment
                | Self::FaintAssignment
                | Self::UnreachableCode
                | Self::UnusedProcedure
        )
    }

    /// Whether [`Snapshot::fix_all`](crate::Snapshot::fix_all) applies its fix.
    pub fn is_fixed_in_bulk(self) -> bool {
        use Code::*;
        matches!(
            self,
            DeadAssignment
                | FaintAssignment
                | UnreachableCode
                | ConstantExpression
                | RedundantExpression
        )
    }
}

named_enum! {
    Severity {
        Error = "error",
        Warning = "warning",
        Hint = "hint",
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// Plain text, with code between backticks.
    pub message: String,
    pub related: Vec<Related>,
    pub is_fixable: bool,
    /// The body that it is about, and which of that body's findings it stands for.
    pub(crate) cause: (u32, u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    pub span: Span,
    pub message: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    pub title: String,
    /// In textual order. No two overlap or touch.
    pub edits: Vec<TextEdit>,
}

impl Fix {
    /// The text that it was made for, with the edits applied.
    pub fn apply(&self, text: &str) -> String {
        TextEdit::apply_all(&self.edits, text)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl TextEdit {
    /// The edits are in textual order.
    pub(crate) fn apply_all(edits: &[Self], text: &str) -> String {
        let mut result = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in edits {
            result.push_str(text.get(copied..edit.span.start as usize).unwrap_or_default());
            result.push_str(&edit.text);
            copied = edit.span.end as usize;
        }
        result + text.get(copied..).unwrap_or_default()
    }
}
