//! The file system.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) trait Files {
    /// Follows links.
    fn state(&self, path: &Path) -> io::Result<FileState>;

    /// The first `limit` bytes.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    /// In any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>>;

    /// The same for every name of a file.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    /// Makes a file that is not there, or writes to a device.
    fn create(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    /// Gives a regular file new content, and keeps its links, owner, permissions and attributes. If
    /// this fails, the old content is not lost. `when_read` guards what was saved since.
    fn replace(&self, path: &Path, when_read: FileState, bytes: &[u8]) -> io::Result<()>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileState {
    pub(crate) kind: FileKind,
    pub(crate) length: u64,
    /// Since 1970.
    pub(crate) modified: Option<Duration>,
    pub(crate) is_read_only: bool,
}

impl FileState {
    pub(crate) fn require_current(self, files: &dyn Files, path: &Path) -> io::Result<()> {
        match files.state(path)? == self {
            true => Ok(()),
            false => Err(io::Error::other("it has changed since it was read")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Regular,
    Folder,
    Link,
    /// A pipe, a socket or a device.
    Special,
}

pub(crate) struct Entry {
    pub(crate) name: OsString,
    pub(crate) kind: FileKind,
}

/// The system's words for an error, without its number.
pub(crate) fn cause(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}
