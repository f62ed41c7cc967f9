//! Tables, equations, traces and graphs, as data for a front end to lay out.

use while_ls_syntax::Span;

use super::options::LiveAtExit;

named_enum! {
    Analysis {
        Live = "live",
        Needed = "needed",
        Available = "available",
        Constants = "constants",
        Copies = "copies",
        Reaching = "reaching",
        Busy = "busy",
        Intervals = "intervals",
    }
}

impl Analysis {
    pub fn title(self) -> &'static str {
        match self {
            Self::Live => "Live variables",
            Self::Needed => "Needed variables",
            Self::Available => "Available expressions",
            Self::Constants => "Constants",
            Self::Copies => "Available copies",
            Self::Reaching => "Reaching definitions",
            Self::Busy => "Very busy expressions",
            Self::Intervals => "Intervals",
        }
    }

    /// The letters that name its unknowns in equations.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Live => "LV",
            Self::Needed => "NV",
            Self::Available => "AE",
            Self::Constants => "CP",
            Self::Copies => "AC",
            Self::Reaching => "RD",
            Self::Busy => "VB",
            Self::Intervals => "IV",
        }
    }

    /// A backward analysis's unknowns are the sets on exit; a forward one's, those on entry.
    pub fn is_backward(self) -> bool {
        matches!(self, Self::Live | Self::Needed | Self::Busy)
    }
}

named_enum! {
    #[derive(Default)]
    Strategy {
        #[default]
        Worklist = "worklist",
        Kleene = "kleene",
        RoundRobin = "round-robin",
        Chaotic = "chaotic",
    }
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TableRequest {
    pub equations: bool,
    pub trace: bool,
    pub strategy: Strategy,
    pub seed: u64,
    /// Solve with call strings of at most this many labels.
    pub context: Option<usize>,
    /// Give the equations as [`Table::paired_equations`].
    pub paired: bool,
    /// Give [`Table::rounds`].
    pub rounds: bool,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    pub analysis: Analysis,
    /// `None` for a program without blocks.
    pub init: Option<u32>,
    pub finals: Vec<u32>,
    /// With the edges from a call to its callee, and back.
    pub flow: Vec<(u32, u32)>,
    /// Each call, entry, exit and return. `None` for a program without procedures.
    pub interflow: Option<Vec<[u32; 4]>>,
    /// In textual order.
    pub rows: Vec<Row>,
    /// Empty unless asked for, and where calls or declarations need the paired form.
    pub equations: Vec<Equation>,
    /// For each row, that of its entry and that of its exit.
    pub paired_equations: Vec<(Point, Term)>,
    pub trace: Option<Trace>,
    /// Kleene's iteration, from round 0: the unknown of each row. Empty unless asked for.
    pub rounds: Vec<Vec<Option<Vec<String>>>>,
    /// For `live` and `needed`.
    pub live_at_end: Option<LiveAtEnd>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LiveAtEnd {
    /// The program's outputs, sorted.
    pub variables: Vec<String>,
    /// What decided them. `None` if `out` did.
    pub rule: Option<LiveAtExit>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The block on one line, without its label. A string in it may hold any character.
    pub text: String,
    pub span: Span,
    pub sets: Sets,
    /// `None` in the main program.
    pub procedure: Option<String>,
    /// Both are `None` where the analysis has no gen and kill sets.
    pub generated: Option<Vec<String>>,
    pub killed: Option<Vec<String>>,
}

/// A block's sorted sets, in execution order. `None` is a ⊥ that has no elements to list: in a
/// solution, only `intervals` and `constants` have it, for a point that no run reaches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sets {
    pub label: u32,
    /// The labels of the last calls, oldest first, if contexts were asked for.
    pub context: Option<Vec<u32>>,
    pub entry: Option<Vec<String>>,
    pub exit: Option<Vec<String>>,
}

/// `AE3 = ϕ2(AE2) ∩ ϕ5(AE5) = (AE2 ∪ {a * b}) ∩ (AE5 ∪ {a + b})`
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equation {
    pub label: u32,
    /// What the unknown equals: first with the transfer functions named, then, where that differs
    /// and is possible, with them written out.
    pub sides: Vec<Formula>,
}

/// An operand of `Union`, `Intersection`, `Join` or `Minus` needs parentheses if it is one of those.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// The unknown of a label.
    Unknown(u32),
    /// A label's transfer function, applied to its unknown.
    Transfer(u32),
    Set(Vec<String>),
    Union(Vec<Formula>),
    Intersection(Vec<Formula>),
    /// ⊔, for lattices that are not sets.
    Join(Vec<Formula>),
    Minus(Box<Formula>, Vec<String>),
}

named_enum! {
    Side {
        Entry = "entry",
        Exit = "exit",
    }
}

/// `LV_entry(3)`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    pub label: u32,
    pub side: Side,
    /// As in [`Sets`].
    pub context: Option<Vec<u32>>,
}

/// The right side of a paired equation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term {
    Unknown(Point),
    /// `None` is ⊥.
    Set(Option<Vec<String>>),
    /// Two operands or more. One that is itself of this kind needs parentheses.
    Operation(SetOperator, Vec<Term>),
    Application(Function, Vec<Term>),
}

named_enum! {
    SetOperator {
        Union = "∪",
        Intersection = "∩",
        Join = "⊔",
        Minus = "\\",
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// `ϕ3`: the transfer function of a label.
    Transfer(u32),
    /// `Φfib`: what a procedure does along valid paths.
    Procedure(String),
    /// `call3`: what a label passes to the function that it calls in an expression.
    Call(u32),
    /// `decl`: the declarations and annotations between two labels.
    Declarations,
}

impl Function {
    /// Its letters, and their subscript.
    pub fn name(&self) -> (&'static str, String) {
        match self {
            Self::Transfer(label) => ("ϕ", label.to_string()),
            Self::Procedure(name) => ("Φ", name.clone()),
            Self::Call(label) => ("call", label.to_string()),
            Self::Declarations => ("decl", String::new()),
        }
    }
}

/// How a set comes about, and why an element is in it or not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Why {
    /// `LV_entry(3) = ({x, y} \ {x}) ∪ {z} = {y, z}`
    pub calculation: String,
    pub reason: Option<Reason>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    pub is_in_set: bool,
    /// A sentence, with code between backticks.
    pub text: String,
    /// The labels of a shortest path that shows it, in the order of execution. It steps over a
    /// call, from its first label to its second.
    pub path: Vec<u32>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    pub strategy: Strategy,
    /// Every block, before the first step.
    pub initial: Vec<Sets>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// `None` for a Kleene round, which visits every label.
    pub label: Option<u32>,
    /// The labels still to visit, afterwards.
    pub worklist: Vec<u32>,
    pub changes: Vec<Sets>,
}

/// A flow graph or a DAG.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The names of the procedures.
    pub clusters: Vec<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Letters and digits only. The block with label 3 is `b3`.
    pub id: String,
    pub kind: NodeKind,
    /// A block's text, or a DAG node's operator, input or constant.
    pub text: String,
    /// A block's label, or that of the instruction that made an operation node.
    pub label: Option<u32>,
    pub span: Option<Span>,
    /// In a flow graph with an analysis.
    pub sets: Option<Sets>,
    /// In a DAG: the variables that end with this value.
    pub variables: Vec<String>,
    /// In a DAG: no output depends on it.
    pub is_dead: bool,
    /// Indexes [`Picture::clusters`].
    pub cluster: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Start,
    End,
    Statement,
    Test,
    Operation,
    Leaf,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// Indexes [`Picture::nodes`]. A DAG's edges go from an operation to its operands, in order.
    pub from: usize,
    pub to: usize,
    /// `true` or `false` after a test; an operand's position from 1 in a DAG.
    pub label: Option<String>,
    pub kind: EdgeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    Plain,
    /// To the entry of a procedure.
    Call,
    /// From the exit of a procedure.
    Return,
    /// From a call statement to its own return. It is no part of the flow.
    Resumption,
}
