//! Programs as plain trees, with nothing of their spelling.
//!
//! A name means what the contract's rules of scope say. [`Program::resolved`] applies them, and
//! gives each variable a name of its own.

mod display;
mod expr;
mod program;
mod scope;
mod stmt;

pub use expr::{Expr, Operator};
pub use program::{Program, Ranks};
pub use stmt::{Bound, Declared, For, Kind, Procedure, Role, Stmt, blocks, statements};
