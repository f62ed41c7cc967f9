//! The real file system.

#[cfg(not(windows))]
use std::fs::canonicalize;
use std::fs::{self, File, FileType};
use std::io::{self, Read as _};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

// Without the `\\?\` that no user writes.
#[cfg(windows)]
use dunce::canonicalize;

use super::{Native, save};
use crate::host::{Entry, FileKind, FileState, Files};

impl Files for Native {
    fn state(&self, path: &Path) -> io::Result<FileState> {
        let metadata = fs::metadata(path)?;
        Ok(FileState {
            kind: kind(metadata.file_type()),
            length: metadata.len(),
            modified: metadata.modified().ok().and_then(|at| at.duration_since(UNIX_EPOCH).ok()),
            is_read_only: metadata.permissions().readonly(),
        })
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit as u64) as usize);
        file.take(limit as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let entries = fs::read_dir(folder)?.map(|entry| {
            let entry = entry?;
            Ok(Entry { name: entry.file_name(), kind: kind(entry.file_type()?) })
        });
        entries.collect()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        canonicalize(path)
    }

    fn create(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        fs::write(path, bytes)
    }

    fn replace(&self, path: &Path, when_read: FileState, bytes: &[u8]) -> io::Result<()> {
        save::replace(&canonicalize(path)?, bytes, || when_read.require_current(self, path))
    }
}

fn kind(file_type: FileType) -> FileKind {
    match file_type {
        _ if file_type.is_file() => FileKind::Regular,
        _ if file_type.is_dir() => FileKind::Folder,
        _ if file_type.is_symlink() => FileKind::Link,
        _ => FileKind::Special,
    }
}
