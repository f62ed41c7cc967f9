//! The answers to requests: a [`View`](super::view::View) and parameters in, a result out. No handler
//! imports another, and none knows of threads, the connection or other documents.

pub(super) mod call_hierarchy;
pub(super) mod code_action;
pub(super) mod completion;
pub(super) mod custom;
pub(super) mod folding;
pub(super) mod formatting;
pub(super) mod hover;
pub(super) mod inlay_hints;
pub(super) mod navigation;
pub(super) mod rename;
pub(super) mod selection;
pub(super) mod semantic_tokens;
pub(super) mod signature;
pub(super) mod symbols;
