//! Which files a search takes.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use globset::GlobSet;
use while_ls_analysis::MAX_FILE_BYTES;

use crate::cli::encoding;
use crate::cli::failure::{Failure, Status};
use crate::cli::reader::{self, Reader, has_extension, is_stdin};
use crate::config::{Exclusion, Project};
use crate::host::{Entry, FileKind, Host, cause};

pub(super) const EXTENSIONS: [&str; 5] = ["while", "slc", "wh", "whl", "imp"];

pub(super) struct Walk<'a> {
    pub(super) found: Vec<PathBuf>,
    pub(super) status: Status,
    reader: &'a Reader,
    host: &'static dyn Host,
    /// Those of `--exclude`, which take the place of every project's.
    flags: Option<Exclusions>,
    /// By the project's folder.
    exclusions: HashMap<PathBuf, Exclusions>,
    /// The canonical name of each file that was found.
    seen: HashSet<PathBuf>,
    /// The folders of the projects whose mistakes were reported.
    broken: HashSet<PathBuf>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(reader: &'a Reader, flags: &[Exclusion]) -> Self {
        let host = reader.shell.host;
        let here = || canonical(host, Path::new("."));
        Self {
            found: Vec::new(),
            status: Status::Fine,
            reader,
            host,
            flags: (!flags.is_empty()).then(|| Exclusions::new(here(), flags)),
            exclusions: HashMap::new(),
            seen: HashSet::new(),
            broken: HashSet::new(),
        }
    }

    /// What is named outright is never excluded.
    pub(super) fn argument(&mut self, path: &Path) {
        let canonical = canonical(self.host, path);
        if !is_stdin(path) && self.kind(path) == Some(FileKind::Folder) {
            self.folder(path, &canonical);
        } else {
            self.add(path, canonical);
        }
    }

    /// Hidden entries and links to folders are passed over.
    fn folder(&mut self, folder: &Path, canonical_folder: &Path) {
        let mut entries = match self.host.list(folder) {
            Ok(entries) => entries,
            Err(error) => {
                let message = format!("cannot read {}: {}", folder.display(), cause(&error));
                return self.report(Failure::trouble(message));
            }
        };
        entries.retain(|entry| !entry.name.as_encoded_bytes().starts_with(b"."));
        entries.sort_by(|one, other| one.name.cmp(&other.name));
        let of_folder = || self.reader.projects.lock().of_folder(canonical_folder);
        let project = self.reader.heeds_projects.then(of_folder).flatten();
        if project.as_ref().is_some_and(|project| !self.is_sound(project)) {
            return;
        }
        for Entry { name, kind } in entries {
            let (path, place) = (folder.join(&name), canonical_folder.join(name));
            let short = path.strip_prefix(".").unwrap_or(&path);
            let is_program = EXTENSIONS.iter().any(|extension| has_extension(&path, extension));
            match kind {
                _ if kind != FileKind::Folder && !is_program => {}
                _ if self.is_excluded(project.as_deref(), &place, kind) => {}
                FileKind::Folder => self.folder(&path, &place),
                // A broken link counts, so that it is reported. Reading a named pipe would hang.
                FileKind::Link | FileKind::Special
                    if self.kind(&path).is_some_and(|target| target != FileKind::Regular) => {}
                _ if self.is_wheel(&path) => {}
                FileKind::Regular => self.add(short, place),
                _ => self.add(short, canonical(self.host, &path)),
            }
        }
    }

    fn add(&mut self, path: &Path, canonical: PathBuf) {
        let is_sound = self.reader.project(path).is_none_or(|project| self.is_sound(&project));
        if is_sound && self.seen.insert(canonical) {
            self.found.push(path.to_owned());
        }
    }

    /// Reports a project's mistake once, and not for each of its files.
    fn is_sound(&mut self, project: &Project) -> bool {
        if !project.problems.is_empty() && self.broken.insert(project.folder.clone()) {
            self.report(reader::broken(project));
        }
        project.problems.is_empty()
    }

    fn is_excluded(&mut self, project: Option<&Project>, path: &Path, kind: FileKind) -> bool {
        let exclusions = match (&self.flags, project) {
            (Some(flags), _) => flags,
            (None, Some(Project { folder, exclude, .. })) => {
                let entry = self.exclusions.entry(folder.clone());
                entry.or_insert_with(|| Exclusions::new(folder.clone(), exclude))
            }
            (None, None) => return false,
        };
        exclusions.matches(path, kind)
    }

    /// Python's packages share the extension `.whl`.
    fn is_wheel(&self, path: &Path) -> bool {
        let starts = |limit| self.host.read(path, limit).unwrap_or_default();
        has_extension(path, "whl")
            && (starts(4) == b"PK\x03\x04" || encoding::is_binary(&starts(MAX_FILE_BYTES)))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        self.host.state(path).ok().map(|state| state.kind)
    }

    fn report(&mut self, failure: Failure) {
        self.status = self.reader.shell.report(failure);
    }
}

fn canonical(host: &dyn Host, path: &Path) -> PathBuf {
    host.canonical(path).unwrap_or_else(|_| path.to_owned())
}

struct Exclusions {
    /// Canonical.
    folder: PathBuf,
    /// Each with whether it takes only folders.
    globs: Vec<(GlobSet, bool)>,
}

impl Exclusions {
    fn new(folder: PathBuf, patterns: &[Exclusion]) -> Self {
        // A lone glob panics where it is too large to compile, as no real one is. A set does not.
        let globs = patterns
            .iter()
            .filter_map(|it| Some((GlobSet::new([&it.glob]).ok()?, it.only_folders)));
        Self { folder, globs: globs.collect() }
    }

    /// Outside the folder, only a pattern for any depth can match.
    fn matches(&self, canonical: &Path, kind: FileKind) -> bool {
        let path = canonical.strip_prefix(&self.folder).unwrap_or(canonical);
        let mut globs = self.globs.iter();
        globs.any(|(glob, only_folders)| {
            (kind == FileKind::Folder || !only_folders) && glob.is_match(path)
        })
    }
}
