//! Why a request was refused.

use std::fmt;

use while_ls_syntax::Span;

use super::diagnostic::Code;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Fit to show, and without the position.
    pub message: String,
    /// Set where a diagnostic of this code is the cause.
    pub code: Option<Code>,
    pub span: Option<Span>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), code: None, span: None }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self { code: Some(Code::LimitExceeded), ..Self::new(message) }
    }

    pub(crate) fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
