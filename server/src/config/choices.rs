//! The choices that flags, projects and editors all offer.

use while_ls_analysis::{Code, ForBound, Interpretation, LiveAtExit, Options};

/// `None` leaves a choice to a weaker source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    pub(crate) live_at_exit: Option<LiveAtExit>,
    pub(crate) interpretation: Option<Interpretation>,
    pub(crate) for_bound: Option<ForBound>,
    pub(crate) ignore: Option<Vec<Code>>,
}

impl Choices {
    pub(crate) fn or(&self, weaker: &Self) -> Self {
        Self {
            live_at_exit: self.live_at_exit.or(weaker.live_at_exit),
            interpretation: self.interpretation.or(weaker.interpretation),
            for_bound: self.for_bound.or(weaker.for_bound),
            ignore: self.ignore.as_ref().or(weaker.ignore.as_ref()).cloned(),
        }
    }

    pub(crate) fn options(&self, is_slc: bool) -> Options {
        let mut options = Options::default();
        options.live_at_exit = self.live_at_exit.unwrap_or_default();
        options.interpretation = self.interpretation.unwrap_or_default();
        options.for_bound = self.for_bound;
        options.is_slc = is_slc;
        options
    }

    pub(crate) fn ignored(&self) -> &[Code] {
        self.ignore.as_deref().unwrap_or_default()
    }
}
