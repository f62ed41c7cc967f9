//! Text to tree, for every common spelling of WHILE.
//!
//! - Any text gives a [`Tree`] and its [`Problem`]s. Parsing never fails.
//! - The tree is lossless: every byte is in a token, in a comment, or white space between them.
//! - The tree is flat. Nodes live in arrays and refer to each other by index: statements in
//!   pre-order, blocks in textual order, expressions in post-order.
//! - This crate knows neither salsa nor LSP.
//!
//! Read `tree.rs` first, then `parse.rs`, which runs the lexer, the parser and the checks.

mod check;
mod dialect;
mod family;
mod format;
mod id_vec;
mod lexer;
mod outline;
mod parse;
mod parser;
mod problem;
mod reparse;
mod span;
mod token;
mod tree;
#[doc(hidden)]
pub mod unstable;

pub use dialect::Dialect;
pub use format::format;
pub use id_vec::IdVec;
pub use lexer::{is_keyword, is_name};
pub use problem::{Problem, ProblemKind};
pub use span::Span;
pub use token::{Symbol, Token, TokenId, TokenKind};
pub use tree::{
    BinaryOp, Block, BlockId, BlockKind, Body, BodyId, BodyStyle, Expr, ExprKind, NodeId, Ports,
    Stmt, StmtId, StmtKind, Tree, UnaryOp,
};

/// The longest text that is parsed, in bytes.
pub const MAX_FILE_BYTES: usize = 32 << 20;
