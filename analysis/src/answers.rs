//! The plain data that the crate answers with. All that is public here stays, in every release.

/// Declares an enum whose variants have the names that users type.
macro_rules! named_enum {
    ($(#[$meta:meta])* $type:ident { $($(#[$variant_meta:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$variant_meta])* $variant,)*
        }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|value| value.name() == name)
            }
        }
    };
}

mod diagnostic;
mod editor;
mod error;
mod execution;
mod marking;
mod optimization;
mod options;
mod report;

pub use diagnostic::*;
pub use editor::*;
pub use error::*;
pub use execution::*;
pub use marking::*;
pub use optimization::*;
pub use options::*;
pub use report::*;
pub use while_ls_syntax::{MAX_FILE_BYTES, Span};
