//! A temporary folder to run `while-ls` in.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use while_ls_tests::binary;

/// One dead assignment, at 1:1.
pub(crate) const DEAD: &str = "x := 1;\nx := y\n";
pub(crate) const DEAD_FIXED: &str = "x := y\n";
pub(crate) const AMBIGUOUS: &str = "x := 1; x := y;\nwhile a > 0 do a := a - 1; b := b + 1\n";
pub(crate) const BROKEN: &str = "x := 1;\nx := ;\n";

pub(crate) struct Sandbox(TempDir);

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: Option<i32>,
    pub(crate) bytes: Vec<u8>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn example(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name))
        .unwrap()
}

/// Runs a command with `program` in the file `a.while`.
pub(crate) fn on(program: &str, arguments: &str) -> Ran {
    Sandbox::with("a.while", program).run(arguments)
}

impl Sandbox {
    pub(crate) fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and(name, content)
    }

    #[cfg(windows)]
    pub(crate) fn inside(folder: &Path) -> Self {
        Self(TempDir::new_in(folder).unwrap())
    }

    pub(crate) fn and(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        self.command_through(Command::new(binary()), arguments)
    }

    /// `launcher` starts the binary with the arguments that are added to it.
    pub(crate) fn command_through(&self, mut launcher: Command, arguments: &str) -> Command {
        launcher.args(arguments.split_whitespace()).current_dir(self.0.path());
        launcher.env_remove("CLICOLOR_FORCE").env("NO_COLOR", "1");
        launcher
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        self.pipe("", arguments)
    }

    pub(crate) fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Ran {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_ref()).unwrap();
        stdin.rewind().unwrap();
        Ran::from(self.command(arguments).stdin(stdin).output().unwrap())
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
            bytes: output.stdout,
        }
    }
}

impl Ran {
    #[track_caller]
    pub(crate) fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{:.2000}{:.2000}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn shows(self, part: &str) -> Self {
        assert!(self.stdout.contains(part), "no {part:?} in\n{:.4000}{}", self.stdout, self.stderr);
        self
    }

    /// On standard error.
    #[track_caller]
    pub(crate) fn says(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "no {part:?} in\n{:.4000}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn says_nothing(self) -> Self {
        assert_eq!(self.stderr, "");
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}:\n{:.2000}{}", self.stdout, self.stderr))
    }
}

/// One field of each object in an array.
#[track_caller]
pub(crate) fn column(objects: &Value, key: &str) -> Value {
    objects.as_array().unwrap().iter().map(|object| object[key].clone()).collect()
}
