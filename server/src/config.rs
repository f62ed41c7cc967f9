//! What the user has chosen, in an editor's settings.

mod choice;
pub(crate) mod settings;

pub(crate) use choice::choose;
pub(crate) use settings::Settings;
