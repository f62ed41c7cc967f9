//! Running and comparing programs. Integers are decimal strings, because they are unbounded.

use super::error::Error;

/// What `read` and `print` talk to. An `Err` stops the run with that message.
pub trait Console {
    /// The next word of input, or `None` at its end.
    fn read(&mut self) -> Result<Option<String>, String>;
    fn print(&mut self, line: String) -> Result<(), String>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The variables live at the end: in the order of `out`, else sorted. Empty if the run stopped.
    pub outputs: Vec<(String, String)>,
    /// Assignments executed. Reads are not counted.
    pub assignments: u64,
    /// Arithmetic operators and calls evaluated.
    pub operations: u64,
    /// Why the run stopped early. Its code is `LimitExceeded` for too many steps or too large a value.
    pub error: Option<Error>,
}

named_enum! {
    Verdict {
        StronglyEquivalent = "strongly-equivalent",
        Equivalent = "equivalent",
        ProbablyEquivalent = "probably-equivalent",
        Different = "different",
        Unknown = "unknown",
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    pub verdict: Verdict,
    /// One sentence: the method, the error bound or the difference.
    pub reason: String,
    /// For `Different`: starting values, under the first program's names.
    pub counterexample: Vec<(String, String)>,
    /// For `Different`: what `read` must be given.
    pub reads: Vec<String>,
}
