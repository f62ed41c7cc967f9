//! Running and comparing programs. Integers are decimal strings, because they are unbounded.

use while_ls_syntax::Span;

use super::error::Error;

/// What `read` and `print` talk to. An `Err` stops the run with that message.
pub trait Console {
    /// The next word of input, or `None` at its end.
    fn read(&mut self) -> Result<Option<String>, String>;
    fn print(&mut self, line: String) -> Result<(), String>;
}

/// A console that is also shown each step.
pub trait Tracer: Console {
    /// Says whether it wants more steps. The run goes on either way, unless this fails.
    fn step(&mut self, step: RunStep) -> Result<bool, String>;
}

/// A block that has ended. So a callee's steps come before the block whose expression called it.
/// A call statement is two steps, one on each side of its callee's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunStep {
    pub label: u32,
    pub text: String,
    pub span: Span,
    /// How many calls are under way.
    pub depth: u32,
    /// The entry of a procedure assigns its parameters.
    pub changes: Vec<Assigned>,
    pub printed: Option<String>,
    /// Of a test.
    pub outcome: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assigned {
    /// `x`, or `a[2]`.
    pub place: String,
    pub value: String,
    /// It belongs to the innermost call.
    pub is_local: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The variables live at the end: in the order of `out`, else sorted. Empty if the run stopped.
    pub outputs: Vec<(String, String)>,
    /// What `outputs` would hold under [`LiveAtExit::All`](super::LiveAtExit::All), if it is empty
    /// only for lack of that.
    pub variables: Vec<(String, String)>,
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
        Refines = "refines",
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
