//! Tree to program to flow graph to facts to findings and text edits.
//!
//! Put a text in a [`Document`], take a [`Snapshot`], and ask it. Answers are plain data in byte
//! offsets. This crate does no I/O and knows neither LSP nor JSON.
//!
//! ```
//! use while_ls_analysis::{Code, Document, Options};
//!
//! let document = Document::new("x := 1; x := y".to_owned(), Options::default());
//! let snapshot = document.snapshot();
//! let dead = &snapshot.diagnostics()[0];
//! assert_eq!(dead.code, Code::DeadAssignment);
//! assert_eq!(snapshot.fixes(dead)[0].apply(snapshot.text()), "x := y");
//! ```

// Each module imports only those before it.
mod collections;

mod answers;

mod db;

mod ir;

mod lower;

mod interpreter;

mod terms;

mod dataflow;

mod equivalence;

mod rewrite;

mod passes;

mod diagnostics;

mod optimize;

mod report;

mod tutor;

mod ide;

mod document;

pub use answers::*;
pub use document::{Cancelled, Canceller, Document, Snapshot};
pub use tutor::{EXERCISE_BLOCKS, Questions, exercise_program};
