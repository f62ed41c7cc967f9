//! The choices that change what a program means.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    pub live_at_exit: LiveAtExit,
    pub interpretation: Interpretation,
    /// The text must be straight-line code, as in a `.slc` file.
    pub is_slc: bool,
    /// While it is unset, a run includes the bound, and findings and rewrites hold either way.
    pub for_bound: Option<ForBound>,
}

named_enum! {
    /// What is live at the end of a program without `out`.
    #[derive(Default)]
    LiveAtExit {
        /// Every variable whose name does not start with `_`.
        #[default]
        All = "all",
        None = "none",
    }
}

named_enum! {
    /// What the operators compute.
    #[derive(Default)]
    Interpretation {
        #[default]
        Integer = "integer",
        /// `+` is or, `*` is and, unary `-` is not, and a constant other than 0 is 1.
        Boolean = "boolean",
        /// Nothing is computed.
        Free = "free",
    }
}

named_enum! {
    /// Whether `for i := a to b` also runs with `i = b`.
    ForBound {
        Inclusive = "inclusive",
        Exclusive = "exclusive",
    }
}
