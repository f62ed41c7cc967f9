//! How a command ends.

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    #[default]
    Fine = 0,
    /// Something is wrong with a program.
    Rejected = 1,
    /// Bad usage, or a file that can't be read or written.
    Trouble = 2,
    /// `equiv` could not decide, or `--verify` could not prove a step.
    Unknown = 3,
}

/// Why a command, or its work on one file, stopped.
pub(super) enum Failure {
    Message(Status, String),
    /// An error with its place in a program, ready for standard error.
    Excerpt(String),
}

impl Failure {
    pub(super) fn trouble(message: impl Into<String>) -> Self {
        Self::Message(Status::Trouble, message.into())
    }
}
