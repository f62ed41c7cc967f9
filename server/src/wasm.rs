//! The host of WebAssembly: one thread, and whatever JavaScript lends it. `editors/wasm` holds the
//! other side.
//!
//! A panic can't be caught here, nor a job be stopped. JavaScript then starts a new instance.

#![allow(unreachable_pub, reason = "wasm-bindgen exports only what is `pub`")]

mod files;
mod jobs;
mod system;
mod terminal;

use std::sync::Arc;

use parking_lot::Mutex;
use wasm_bindgen::prelude::*;

use self::system::System;
use crate::lsp::{Connection, Outgoing, Session};

/// Its state is in thread-local storage, since JavaScript's objects can't be `Send`.
struct Wasm;

/// Runs the command line. Gives its exit status, or nothing if the protocol is to be served.
#[cfg(feature = "wasm-cli")]
#[wasm_bindgen(js_name = runCommand)]
pub fn run_command(system: System, arguments: Vec<String>) -> Option<u8> {
    use crate::cli::{self, Outcome};

    system.install();
    match cli::run(&Wasm, arguments.into_iter().map(Into::into).collect()) {
        Outcome::Exit(status) => Some(status),
        Outcome::Serve => None,
    }
}

#[wasm_bindgen]
pub struct Server {
    session: Session,
    mailbox: Arc<Mailbox>,
}

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new(system: System) -> Self {
        system.install();
        let mailbox = Arc::new(Mailbox::default());
        Self { session: Session::new(&Wasm, mailbox.clone()), mailbox }
    }

    /// Takes a message, and leaves its analysis to [`Server::work`]. At `exit`, gives the status.
    pub fn receive(&mut self, message: String) -> Option<u8> {
        self.session.receive(message.into_bytes()).is_break().then(|| self.session.finish())
    }

    /// Runs one job. Gives the milliseconds until there is more to do, if there will be.
    pub fn work(&self) -> Option<f64> {
        jobs::step()
    }

    /// The messages for the client since the last call.
    #[wasm_bindgen(js_name = takeMessages)]
    pub fn take_messages(&self) -> Vec<String> {
        std::mem::take(&mut self.mailbox.0.lock())
    }
}

#[derive(Default)]
struct Mailbox(Mutex<Vec<String>>);

impl Connection for Mailbox {
    fn send(&self, message: Outgoing) {
        self.0.lock().extend(message.body().map(|body| String::from_utf8_lossy(body).into_owned()));
    }
}
