//! Exercises, and the marks for a student's answers.

use while_ls_syntax::Span;

use super::report::{Analysis, Side};

named_enum! {
    Grade {
        Right = "right",
        /// Not right, but what its equation gives from the file's other answers.
        Follows = "follows",
        Wrong = "wrong",
        Blank = "blank",
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mark {
    pub analysis: Analysis,
    /// `None` if it is left out, and the line does not tell it.
    pub label: Option<u32>,
    pub side: Side,
    pub grade: Grade,
    /// `None` for a question that the file leaves out.
    pub span: Option<Span>,
    /// What follows the `=`. It may hold any character.
    pub given: String,
    /// How it differs from the right set. Both are sorted.
    pub missing: Vec<String>,
    pub extra: Vec<String>,
    /// For one that is wrong or follows: sentences, with code between backticks. Else empty.
    pub reason: String,
    /// For one that is wrong: [`Why::calculation`](super::Why::calculation).
    pub calculation: Option<String>,
}

/// What an exercise puts after each `=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filling {
    /// `?` in the answers that it adds. Those that the file has stay.
    NewBlanks,
    Blanks,
    Solution,
}

impl Analysis {
    /// Whether answers can be written for it.
    pub fn has_answers(self) -> bool {
        self != Self::Intervals
    }
}
