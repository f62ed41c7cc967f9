//! Blocks: the steps of a body.
//!
//! | statement | its blocks, with their roles |
//! |---|---|
//! | `if`, `while` | the test, then its arms |
//! | `for` | `LoopStart`; then the test, whose arm is the body and a `LoopStep` |
//! | `repeat` | `LoopHead`, whose arm is the body and an `Until` |
//! | `let` | `Binding`, then the statements, as if they followed it |
//! | a procedure | `Entry`, the statements, `Exit` |

use super::expr::Traits;
use super::ids::{BlockId, NodeId, Var};
use crate::collections::Ids;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) kind: BlockKind,
    pub(crate) role: Role,
    pub(crate) traits: Traits,
    pub(crate) control: Control,
    /// The indices of each target, then the values. An update has only its value, `a[i] + e`.
    pub(crate) nodes: Ids<NodeId>,
    /// The block whose arm it is directly in, or `NONE`.
    pub(crate) parent: BlockId,
    /// The next block if a test gives `true`, then if it gives `false`. Other blocks have `NONE`
    /// second, but for an unfinished one that may yet become a jump.
    pub(crate) next: [BlockId; 2],
    pub(super) targets_end: u32,
    /// Bounds in `Body::operands`: what it must write, what else it may write, what it reads.
    pub(super) operands: [u32; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BlockKind {
    /// One value for each target. All are computed first.
    Assign,
    /// `skip`, and whatever else does nothing.
    Skip,
    /// `read` and `havoc`: each target in turn.
    Read,
    Print,
    Assert,
    Test,
    /// A call statement. Its one root is the call, and its targets take the results.
    Call,
    /// It has a value or none, and leads to the `Exit`. In the main program it prints, and ends.
    Return,
    /// `break` or `continue`.
    Jump,
    /// Its target starts again at 0, or as an array with the sizes that its roots give.
    Declare,
    /// A statement with an error.
    Unfinished,
}

/// What a block is in the text. Only a `Statement` can be removed, moved or retargeted by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// A statement, the initialiser of a declaration, or the test of an `if`, `while` or `for`.
    Statement,
    /// What a `for` does first. No statement can stand between it and the test.
    LoopStart,
    /// What a `for` does after its body. `continue` leads here.
    LoopStep,
    /// Where `repeat` starts again. It has no label.
    LoopHead,
    /// The test of a `repeat`. `continue` leads here.
    Until,
    /// The assignment of a `let`.
    Binding,
    /// The `is` of a procedure. It reads the variables of `pre`.
    Entry,
    /// The `end` of a procedure.
    Exit,
    /// A declaration without initialiser, or `pre` in the main program. It has no label.
    Declaration,
}

/// The arms that follow a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    None,
    /// The `then` branch is the blocks up to `else_start`, the `else` branch those up to `end`.
    Branch {
        else_start: BlockId,
        end: BlockId,
    },
    /// The loop's arm is the blocks up to `end`.
    Loop {
        end: BlockId,
    },
}

/// One arm of a block: `then` or a loop's body if `branch` is true, else `else`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arm {
    pub(crate) test: BlockId,
    pub(crate) branch: bool,
}

/// A variable, or an element of it, that a block assigns in so many words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub(crate) var: Var,
    pub(crate) indices: u32,
}
