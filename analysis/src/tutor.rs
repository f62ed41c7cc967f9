//! Answers that a student writes in comments: `// LV_entry(3) = {x, y}`.
//!
//! `notation` finds them and `elements` reads their sets. `judge` grades them against a worksheet
//! of `report`, for `marks` and for the `wrong-answer` diagnostic.
//!
//! Sheets are stored and handed out, so the notation only grows, and `generator` never changes.

mod completion;
mod elements;
mod exercise;
mod generator;
mod hover;
mod judge;
mod marks;
mod notation;
mod sheet;
mod upkeep;
mod wrong_answer;

pub(crate) use self::completion::completions;
pub(crate) use self::exercise::exercise;
pub use self::generator::{EXERCISE_BLOCKS, exercise_program};
pub(crate) use self::hover::{hover, why, with_reason};
pub use self::marks::Questions;
pub(crate) use self::marks::{marks, questions};
pub(crate) use self::sheet::analyses;
pub(crate) use self::upkeep::{keep_labels, rename};
pub(crate) use self::wrong_answer::{diagnostics, fix};
