//! What an editor asks about a place in the text. All of it works on the sound parts of a broken file.

mod completion;
mod cursor;
mod declare_outputs;
mod explain;
mod facts;
mod folding;
mod highlighting;
mod hover;
mod inlay_hints;
mod navigation;
mod procedures;
mod reach;
mod rename;
mod selection;
mod signature;
mod snippets;

pub(crate) use completion::completions;
pub(crate) use declare_outputs::declare_outputs;
pub(crate) use folding::folds;
pub(crate) use highlighting::highlights;
pub(crate) use hover::hover;
pub(crate) use inlay_hints::inlay_hints;
pub(crate) use navigation::{definitions, references, variables};
pub(crate) use procedures::{calls, procedures, signature};
pub(crate) use rename::rename;
pub(crate) use selection::selections;
