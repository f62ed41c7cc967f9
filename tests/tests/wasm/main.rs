//! The npm command, beside the native one. These need Node and the WebAssembly, so they are ignored
//! unless `tests/npm` runs them.

mod restarts;
mod twins;

use std::process::Command;

fn npm_command() -> Command {
    Command::new(std::env::var_os("WHILE_LS_NPM").expect("WHILE_LS_NPM names the npm command"))
}
