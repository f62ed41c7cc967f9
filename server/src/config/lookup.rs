//! Finds the `while-ls.toml` that applies to a file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::project::{FILE_NAME, Project};
use crate::host::{FileKind, Host, cause};

const MAX_BYTES: usize = 1 << 20;

/// Looks into each folder once, so it never sees a later change.
pub(crate) struct Projects {
    host: &'static dyn Host,
    /// By the name that was asked for, and by the canonical name.
    nearest: HashMap<PathBuf, Option<Arc<Project>>>,
}

impl Projects {
    pub(crate) fn new(host: &'static dyn Host) -> Self {
        Self { host, nearest: HashMap::new() }
    }

    /// Neither the file nor its folder need exist.
    pub(crate) fn of_file(&mut self, file: &Path) -> Option<Arc<Project>> {
        let folder = file.parent()?;
        if let Some(known) = self.nearest.get(folder) {
            return known.clone();
        }
        // A relative path ends in the empty one, which is the current folder.
        let existing = folder.ancestors().find_map(|it| match it.as_os_str().is_empty() {
            true => self.host.canonical(Path::new(".")).ok().filter(|_| !is_absolute(folder)),
            false => self.host.canonical(it).ok(),
        });
        let project = existing.and_then(|canonical| self.of_folder(&canonical));
        self.nearest.insert(folder.to_owned(), project.clone());
        project
    }

    /// For the files in a folder, given by its canonical name.
    pub(crate) fn of_folder(&mut self, folder: &Path) -> Option<Arc<Project>> {
        if let Some(known) = self.nearest.get(folder) {
            return known.clone();
        }
        let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty());
        let project = self.read(folder).map(Arc::new).or_else(|| self.of_folder(parent?));
        self.nearest.insert(folder.to_owned(), project.clone());
        project
    }

    fn read(&self, folder: &Path) -> Option<Project> {
        let path = folder.join(FILE_NAME);
        self.host.state(&path).ok().filter(|state| state.kind == FileKind::Regular)?;
        let (name, folder) = (path.display().to_string(), folder.to_owned());
        let why = match self.host.read(&path, MAX_BYTES + 1) {
            Ok(bytes) if bytes.len() > MAX_BYTES => "it is larger than 1 MiB".to_owned(),
            Ok(bytes) => return Some(Project::parse(folder, &name, &decode(&bytes))),
            Err(error) => cause(&error),
        };
        let problems = vec![format!("cannot read {name}: {why}")];
        Some(Project { folder, problems, ..Project::default() })
    }
}

/// As WebAssembly, `Path` does not know the drives of Windows.
fn is_absolute(path: &Path) -> bool {
    path.has_root() || path.as_os_str().as_encoded_bytes().get(1) == Some(&b':')
}

/// TOML is UTF-8, but PowerShell writes UTF-16, and a comment may be in any code page.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}
