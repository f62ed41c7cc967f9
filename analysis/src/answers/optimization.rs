//! Passes and what they did.

use std::sync::Arc;

named_enum! {
    Pass {
        Cf = "cf",
        Cse = "cse",
        Cp = "cp",
        Dce = "dce",
        Dag = "dag",
        Copt = "copt",
        Pde = "pde",
        Pfe = "pfe",
        Pre = "pre",
        Ssa = "ssa",
        Rc = "rc",
        Xopt = "xopt",
        Gvn = "gvn",
        Simplify = "simplify",
        Branches = "branches",
        Loops = "loops",
        All = "all",
    }
}

impl Pass {
    /// What it does, as a menu entry.
    pub fn title(self) -> &'static str {
        match self {
            Self::Cf => "Fold constants",
            Self::Cse => "Eliminate common subexpressions",
            Self::Cp => "Propagate copies",
            Self::Dce => "Eliminate dead code",
            Self::Dag => "Regenerate basic blocks from their DAGs",
            Self::Copt => "Run the classical passes",
            Self::Pde => "Eliminate partially dead code",
            Self::Pfe => "Eliminate partially faint code",
            Self::Pre => "Eliminate partial redundancies",
            Self::Ssa => "Convert to SSA form",
            Self::Rc => "Propagate copies in reverse",
            Self::Xopt => "Run the extended passes",
            Self::Gvn => "Reuse equal values",
            Self::Simplify => "Simplify expressions",
            Self::Branches => "Remove needless tests",
            Self::Loops => "Hoist from loops, and remove or solve them",
            Self::All => "Run every pass that helps",
        }
    }
}

/// What the text of a program holds, however often a run executes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Assignments.
    pub instructions: usize,
    /// Arithmetic operators and calls.
    pub operations: usize,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimized {
    pub text: String,
    pub before: Cost,
    pub after: Cost,
    /// Empty unless an explanation was asked for. Each pass that was asked for by name has a step,
    /// or the steps of its parts; of those parts, and of the default pipeline, only the ones that
    /// changed something are listed.
    pub steps: Vec<PassStep>,
    /// What the passes had to leave alone. Empty unless an explanation was asked for.
    pub skipped: Vec<Skipped>,
    /// Each says what was not tried, to save time.
    pub left_out: Vec<String>,
}

/// An optimisation, each of whose edits was given to the validator.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    pub optimized: Optimized,
    /// How many times a pass changed the text.
    pub edits: usize,
    /// Those that were neither proved nor refuted. They are part of the result.
    pub unproved: Vec<Unproved>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unproved {
    pub pass: Pass,
    /// Its place among the edits, from 1.
    pub number: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Skipped {
    pub pass: Pass,
    /// The block or expression as it then stood, on one line.
    pub code: String,
    /// A clause that follows "as".
    pub reason: String,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PassStep {
    pub pass: Pass,
    /// The program after the pass.
    pub text: Arc<String>,
    /// The cost after the pass.
    pub cost: Cost,
}
