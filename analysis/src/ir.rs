//! The intermediate form: a [`Program`] is a list of bodies, and a [`Body`] a list of blocks.
//!
//! - It has no positions, no labels and no index into the tree. So an edit of white space, or of
//!   another procedure, leaves a body equal. `lower::Locator` leads back to the text.
//! - Each block says what it reads, must write and may write, what comes next, and by its
//!   [`Traits`] whether it can fail or has an effect. Analyses and passes ask that. Only what runs
//!   or prints a block needs its [`BlockKind`].
//! - Blocks are in the order of execution: a statement is a range of blocks, and only the edge
//!   that closes a loop leads back.
//!
//! Read `block.rs` and `expr.rs` first, then `body.rs`.

mod arithmetic;
mod block;
mod body;
mod builder;
mod context;
mod expr;
mod graph;
mod ids;
mod print;
mod program;
mod splice;
mod structure;
mod summary;
mod variable;
mod walk;

pub(crate) use while_ls_syntax::{BinaryOp, UnaryOp};

pub(crate) use self::arithmetic::{Undefined, compare, is_trackable};
pub(crate) use self::block::{Arm, Block, BlockKind, Control, Role, Target};
pub(crate) use self::body::{Body, BodyKind};
pub(crate) use self::builder::{Builder, Jump};
pub(crate) use self::context::Context;
pub(crate) use self::expr::{Callee, ExprKind, Traits};
pub(crate) use self::graph::Graph;
pub(crate) use self::ids::{BlockId, BodyId, CalleeId, ExprId, NodeId, Var};
pub(crate) use self::print::{Term, write_term};
pub(crate) use self::program::Program;
pub(crate) use self::splice::{Spliced, splice};
pub(crate) use self::summary::Summary;
pub(crate) use self::variable::{Scope, Variable};
pub(crate) use self::walk::Nearest;
