//! The forms of output, by the names that flags and requests give them.

use serde::Deserialize;

macro_rules! named {
    ($type:ident { $($variant:ident = $name:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
        pub(crate) enum $type {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl $type {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

named! {
    TableFormat {
        Text = "text",
        Json = "json",
        Markdown = "markdown",
        Latex = "latex",
    }
}

named! {
    GraphFormat {
        Dot = "dot",
        Mermaid = "mermaid",
        Svg = "svg",
        Tikz = "tikz",
    }
}

named! {
    GraphKind {
        Cfg = "cfg",
        Dag = "dag",
    }
}

named! {
    MarkFormat {
        Text = "text",
        Json = "json",
        Csv = "csv",
    }
}
