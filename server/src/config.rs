//! What the user has chosen. A flag beats a project's `while-ls.toml`, which beats an editor's
//! settings.

mod choice;
mod choices;
mod lookup;
mod project;
pub(crate) mod settings;

pub(crate) use choice::choose;
pub(crate) use choices::Choices;
pub(crate) use lookup::Projects;
pub(crate) use project::{Exclusion, FILE_NAME, Project};
pub(crate) use settings::Settings;
