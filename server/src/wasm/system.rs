//! What JavaScript lends: the `System` of `editors/wasm/src/system.ts`.

use std::cell::OnceCell;
use std::io::{self, ErrorKind};

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    pub type System;

    /// In milliseconds, from any start.
    #[wasm_bindgen(method)]
    pub fn now(this: &System) -> f64;
    /// At least 0, and below 1.
    #[wasm_bindgen(method)]
    pub fn random(this: &System) -> f64;
    #[wasm_bindgen(method)]
    fn panicked(this: &System, message: &str);

    #[wasm_bindgen(method, catch)]
    pub fn state(this: &System, path: &str) -> Result<FileState, Failure>;
    #[wasm_bindgen(method, catch)]
    pub fn read(this: &System, path: &str, limit: usize) -> Result<Vec<u8>, Failure>;
    #[wasm_bindgen(method, catch)]
    pub fn list(this: &System, folder: &str) -> Result<Vec<Entry>, Failure>;
    #[wasm_bindgen(method, catch)]
    pub fn canonical(this: &System, path: &str) -> Result<String, Failure>;
    #[wasm_bindgen(method, catch)]
    pub fn create(this: &System, path: &str, bytes: &[u8]) -> Result<(), Failure>;
    #[wasm_bindgen(method, catch)]
    pub fn replace(this: &System, path: &str, bytes: &[u8]) -> Result<(), Failure>;

    #[wasm_bindgen(method, catch, js_name = readInput)]
    pub fn read_input(this: &System, buffer: &mut [u8]) -> Result<usize, Failure>;
    #[wasm_bindgen(method, catch)]
    pub fn write(this: &System, descriptor: u8, bytes: &[u8]) -> Result<(), Failure>;
    #[wasm_bindgen(method, js_name = isTerminal)]
    pub fn is_terminal(this: &System, descriptor: u8) -> bool;
    #[wasm_bindgen(method, js_name = hasColors)]
    pub fn has_colors(this: &System, descriptor: u8) -> bool;

    pub type Entry;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Entry) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn kind(this: &Entry) -> String;

    pub type FileState;
    #[wasm_bindgen(method, getter)]
    pub fn kind(this: &FileState) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn length(this: &FileState) -> f64;
    /// In seconds since 1970.
    #[wasm_bindgen(method, getter)]
    pub fn modified(this: &FileState) -> f64;
    #[wasm_bindgen(method, getter, js_name = isReadOnly)]
    pub fn is_read_only(this: &FileState) -> bool;

    pub type Failure;
    #[wasm_bindgen(method, getter)]
    fn code(this: &Failure) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    fn message(this: &Failure) -> String;
}

thread_local! {
    static SYSTEM: OnceCell<System> = const { OnceCell::new() };
}

impl System {
    pub(super) fn install(self) {
        SYSTEM.with(|cell| drop(cell.set(self)));
        std::panic::set_hook(Box::new(|panic| Self::get().panicked(&panic.to_string())));
    }

    pub(super) fn get() -> Self {
        SYSTEM
            .with(|cell| cell.get().cloned())
            .expect_throw("each export installs the system first")
    }
}

impl From<Failure> for io::Error {
    fn from(failure: Failure) -> Self {
        let kind = match failure.code().as_deref() {
            Some("ENOENT") => ErrorKind::NotFound,
            Some("EPIPE") => ErrorKind::BrokenPipe,
            _ => ErrorKind::Other,
        };
        Self::new(kind, failure.message())
    }
}
