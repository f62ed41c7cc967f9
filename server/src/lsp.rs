//! The language server: a thin front over [`while_ls_analysis`].
//!
//! A host hands each message to a [`Session`], which starts its handler at once, strictly in order.
//! It never waits for an analysis, nor for the client to read. Analyses run as the host's jobs, and
//! whatever waits for them or for the client does so as a task.
//!
//! From the bottom up: conversions between the protocol and the analysis (`positions`, `view`,
//! `convert`), the open documents (`document`, `workspace`), the `handlers`, the tower-lsp
//! `service` that routes to them, and the `session`.

mod cancellation;
mod convert;
mod document;
mod errors;
mod handlers;
mod outbox;
mod positions;
mod service;
mod session;
mod support;
mod uris;
mod view;
mod workspace;

pub(crate) use outbox::{Connection, Outgoing};
pub(crate) use session::Session;
