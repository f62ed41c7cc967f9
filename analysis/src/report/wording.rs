//! The sentences about each analysis: its rules, and why an element is in a set.

use super::why::{Cause, Witness};
use crate::answers::{Analysis, Side};
use crate::ir::BodyId;

/// A longer path is shown by its two ends.
const MAX_LABELS: usize = 12;

struct Words {
    /// What an element in the set does, and one that is not.
    is: [&'static str; 2],
    /// What a block does to put an element in the set, and to take it out.
    does: [&'static str; 2],
    /// What is so at the boundary for an element in the set, and for one that is not.
    at_boundary: [&'static str; 2],
    /// What follows from the one path that it takes to put an element in the set, or to keep it out.
    one_path: &'static str,
    /// What the other paths do, where all must agree.
    all_paths: &'static str,
    /// One path puts an element in the set.
    is_union: bool,
    /// The rules of the entry and of the exit.
    rules: [&'static str; 2],
}

const LIVE: Words = Words {
    is: ["is live", "is not live"],
    does: ["reads it", "assigns it"],
    at_boundary: ["where it is an output", "where it is no output"],
    one_path: "nothing on the way assigns it",
    all_paths: "no path reads it before assigning it",
    is_union: true,
    rules: [
        "a variable is live on entry if the block reads it, or if it is live on exit and the block does not assign it",
        "a variable is live on exit if it is live on entry to some block that can come next, or is an output at the end",
    ],
};

const NEEDED: Words = Words {
    is: ["is needed", "is not needed"],
    does: ["needs it", "assigns it"],
    all_paths: "no path needs it before assigning it",
    rules: [
        "a variable is needed on entry if it is needed on exit and not assigned, or if the block reads it and is more than an assignment to something unneeded",
        "a variable is needed on exit if it is needed on entry to some block that can come next, or is an output at the end",
    ],
    ..LIVE
};

const AVAILABLE: Words = Words {
    is: ["is available", "is not available"],
    does: ["computes it", "changes one of its variables"],
    at_boundary: ["where it is given", "where nothing is available"],
    one_path: "nothing on the way computes it",
    all_paths: "every path computes it after its variables last change",
    is_union: false,
    rules: [
        "an expression is available on entry only if it is available on exit from every block that can come before, and none is at the start",
        "an expression is available on exit if it is available on entry or the block computes it, unless the block assigns one of its variables",
    ],
};

const BUSY: Words = Words {
    is: ["is very busy", "is not very busy"],
    at_boundary: ["where it is given", "where nothing is very busy"],
    all_paths: "every path computes it before its variables change",
    rules: [
        "an expression is very busy on entry if the block computes it, or if it is very busy on exit and the block assigns none of its variables",
        "an expression is very busy on exit only if it is very busy on entry to every block that can come next, and none is at the end",
    ],
    ..AVAILABLE
};

const COPIES: Words = Words {
    does: ["makes the copy", "changes one of its variables"],
    one_path: "nothing on the way makes the copy",
    all_paths: "every path makes the copy after its variables last change",
    rules: [
        "a copy is available on entry only if it is available on exit from every block that can come before, and none is at the start",
        "a copy is available on exit if the block makes it, or if it is available on entry and the block assigns neither of its variables",
    ],
    ..AVAILABLE
};

const REACHING: Words = Words {
    is: ["reaches", "does not reach"],
    does: ["makes that definition", "assigns its variable"],
    at_boundary: ["where every variable is unknown", "where nothing is assigned yet"],
    one_path: "nothing on the way assigns its variable",
    all_paths: "no path brings that definition",
    is_union: true,
    rules: [
        "a definition reaches the entry if it reaches the exit of some block that can come before, and at the start every variable has its `?`",
        "a block that assigns a variable adds its own definition, and removes every other of that variable",
    ],
};

const CONSTANTS: Words = Words {
    is: ["holds", "is not constant"],
    does: ["gives it that value", "gives it a value that is not known"],
    at_boundary: ["where it is given", "where nothing is known"],
    one_path: "nothing on the way assigns it",
    all_paths: "every path brings that value",
    is_union: false,
    rules: [
        "a variable is constant on entry only if every block that can come before leaves it with the same value, and none is at the start",
        "an assignment makes its target constant if all its operands are, and unknown if not; other variables keep their values",
    ],
};

fn words(analysis: Analysis) -> &'static Words {
    match analysis {
        Analysis::Live => &LIVE,
        Analysis::Needed => &NEEDED,
        Analysis::Available => &AVAILABLE,
        Analysis::Busy => &BUSY,
        Analysis::Copies => &COPIES,
        Analysis::Reaching => &REACHING,
        Analysis::Constants | Analysis::Intervals => &CONSTANTS,
    }
}

/// How a set follows from its neighbours, as a clause.
pub(super) fn rule(analysis: Analysis, side: Side) -> &'static str {
    words(analysis).rules[usize::from(side == Side::Exit)]
}

/// The rule at the two labels of a call statement, between which the callee's names hold.
pub(super) const CALL_RULE: &str = "a call binds the callee's parameters and sets the caller's locals aside, \
    the callee's body runs, and the return brings them back and assigns the results";

/// `subject` is what the witness found, or else the element or its variable. `values` are those of a
/// conflict.
pub(super) fn sentence(
    analysis: Analysis,
    subject: &str,
    witness: &Witness,
    values: &[String],
) -> String {
    let (words, is_backward) = (words(analysis), analysis.is_backward());
    let (absent, path) = (usize::from(witness.found.is_none()), arrows(&witness.path));
    let claim = format!("`{subject}` {} here", words.is[absent]);
    let far =
        if is_backward { witness.path.last() } else { witness.path.first() }.copied().unwrap_or(0);
    let (does, is_one) = (words.does[absent], witness.path.len() == 1);
    let by = |actor: String| {
        if is_one {
            format!("{actor} {does}")
        } else {
            format!("on the path {path}, {actor} {does}")
        }
    };
    let evidence = match witness.cause {
        Cause::Block if is_backward => format!("{path} {does}"),
        Cause::Block => by(far.to_string()),
        Cause::Call(label) => by(format!("the call at {label}")),
        Cause::Declaration => by(format!(
            "a declaration or annotation {} {far}",
            if is_backward { "after" } else { "before" }
        )),
        Cause::Boundary(body) => {
            let (verb, end) =
                if is_backward { ("leads to", "end") } else { ("comes from", "start") };
            let whose =
                if body == BodyId::MAIN { "" } else { " of a procedure that nothing calls" };
            format!("{path} {verb} the {end}{whose}, {}", words.at_boundary[absent])
        }
        Cause::Conflict(_) => format!("paths with `{}` meet at {far}", values.join("` and `")),
        Cause::Contexts => return format!("{claim}, for what the calls that lead here pass in."),
        Cause::Unreached => return format!("No path leads to {far}, so its sets are ⊥."),
    };
    match (words.is_union == (absent == 0), &witness.cause) {
        (true, Cause::Conflict(_)) if !is_one => {
            format!("{claim}: {evidence}, and nothing on the path {path} assigns it.")
        }
        (true, _) if is_one || witness.passes_call => format!("{claim}: {evidence}."),
        (true, _) => format!("{claim}: {evidence}, and {}.", words.one_path),
        (false, _) => format!("{claim}: {}. For one, {evidence}.", words.all_paths),
    }
}

fn arrows(path: &[u32]) -> String {
    let mut labels: Vec<String> = path.iter().map(u32::to_string).collect();
    if labels.len() > MAX_LABELS {
        labels.splice(MAX_LABELS / 2..labels.len() - MAX_LABELS / 2, ["…".to_owned()]);
    }
    labels.join(" → ")
}
