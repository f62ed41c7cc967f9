//! The files that JavaScript can reach.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Wasm;
use super::system::System;
use crate::host::{Entry, FileKind, FileState, Files};

impl Files for Wasm {
    fn state(&self, path: &Path) -> io::Result<FileState> {
        let state = System::get().state(&path.to_string_lossy())?;
        Ok(FileState {
            kind: kind(&state.kind()),
            length: state.length() as u64,
            modified: Duration::try_from_secs_f64(state.modified()).ok(),
            is_read_only: state.is_read_only(),
        })
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        Ok(System::get().read(&path.to_string_lossy(), limit)?)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let entries = System::get().list(&folder.to_string_lossy())?.into_iter();
        Ok(entries.map(|it| Entry { name: it.name().into(), kind: kind(&it.kind()) }).collect())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(System::get().canonical(&path.to_string_lossy())?.into())
    }

    fn create(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        Ok(System::get().create(&path.to_string_lossy(), bytes)?)
    }

    fn replace(&self, path: &Path, when_read: FileState, bytes: &[u8]) -> io::Result<()> {
        when_read.require_current(self, path)?;
        Ok(System::get().replace(&path.to_string_lossy(), bytes)?)
    }
}

fn kind(name: &str) -> FileKind {
    match name {
        "regular" => FileKind::Regular,
        "folder" => FileKind::Folder,
        "link" => FileKind::Link,
        _ => FileKind::Special,
    }
}
