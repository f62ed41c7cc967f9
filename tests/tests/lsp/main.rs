//! The language server, driven as an editor drives it.

mod actions;
mod cancellation;
mod custom;
mod diagnostics;
mod editor;
mod features;
mod known_bugs;
mod lifecycle;
mod limits;
mod neovim;
mod overtaken;
mod procedures;
mod project;
mod settings;
mod sync;
mod text;
mod transport;
mod uris;
