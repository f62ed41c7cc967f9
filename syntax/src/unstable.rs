//! What `while-ls-analysis` needs of the tree beyond its released items. **Unstable**: all here,
//! and every hidden field and variant elsewhere, may change in any release.
//!
//! [`BlockKind`](crate::BlockKind) and [`ExprKind`](crate::ExprKind) can't grow, so they hold the
//! nearest released value. The truth is in [`BlockForm`] and [`ExprForm`].

mod bindings;
mod forms;
mod procedures;

pub(crate) use bindings::Names;
pub use bindings::{Binding, BindingId, Scope};
pub use forms::{BlockForm, Declarator, ExprForm, Target};
pub use procedures::{Annotation, Place, Procedure, ProcedureId, ProcedureKind};

pub use crate::reparse::{Cut, Edit};
