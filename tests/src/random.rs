//! Random programs, in random spellings, and the loop that checks a property of them.

mod case;
mod generate;
mod mutate;
mod render;
mod shrink;
mod style;

pub use case::{Case, check, check_as_written, mention};
pub use generate::Shape;
pub use mutate::{damage, edit, reflow, vary};
pub use render::Source;
