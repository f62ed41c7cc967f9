//! Reads programs, each under the flags and its own `while-ls.toml`.

use std::io::{self, Read as _};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use while_ls_analysis::{Code, Document, MAX_FILE_BYTES};

use super::encoding::{self, Encoding};
use super::failure::Failure;
use super::flags::{Meaning, StdinName};
use super::shell::Shell;
use super::source::Source;
use crate::config::{Choices, Project, Projects};
use crate::host::{FileKind, FileState, Stream, cause};

pub(super) struct Reader {
    pub(super) shell: Shell,
    pub(super) projects: Mutex<Projects>,
    flags: Choices,
    /// False if the flags alone decide.
    pub(super) heeds_projects: bool,
    stdin_name: Option<PathBuf>,
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

impl Reader {
    pub(super) fn new(shell: Shell, meaning: &Meaning) -> Self {
        Self::with(shell, meaning.choices(), &meaning.stdin)
    }

    pub(super) fn with(shell: Shell, flags: Choices, stdin: &StdinName) -> Self {
        let projects = Mutex::new(Projects::new(shell.host));
        Self {
            shell,
            projects,
            flags,
            heeds_projects: true,
            stdin_name: stdin.stdin_filename.clone(),
        }
    }

    pub(super) fn read(&self, argument: &Path) -> Result<Source, Failure> {
        let (shell, path) = (self.shell, self.path_of(argument));
        let choices = self.choices(argument)?;
        let name = path.display().to_string();
        let unreadable = |why: String| Failure::trouble(format!("cannot read {name}: {why}"));
        let (bytes, state) =
            read_bytes(shell, argument).map_err(|error| unreadable(cause(&error)))?;
        if state.is_some() {
            self.protect_from_output(path)?;
        }
        let (text, encoding) = if bytes.len() > MAX_FILE_BYTES {
            // The parser refuses this for its length, whatever it holds.
            (String::from_utf8_lossy(&bytes).into_owned(), Encoding::default())
        } else {
            encoding::decode(&bytes).map_err(unreadable)?
        };
        let options = choices.options(has_extension(path, "slc"));
        let snapshot = Document::new(text, options).snapshot();
        let (ignored, path) = (choices.ignored().to_vec(), path.to_owned());
        Ok(Source { name, snapshot, options, ignored, shell, encoding, path, state })
    }

    /// [`Reader::read`], for a command whose result depends on where each body ends.
    pub(super) fn read_and_warn(&self, argument: &Path) -> Result<Source, Failure> {
        let source = self.read(argument)?;
        if let Some(first) = source.diagnostics().find(|found| found.code == Code::AmbiguousBody) {
            self.shell.note(&source.excerpts(Stream::Stderr).diagnostic(first, &[]));
        }
        Ok(source)
    }

    /// The flags, and where they are silent the `while-ls.toml`.
    pub(super) fn choices(&self, argument: &Path) -> Result<Choices, Failure> {
        match self.project(argument) {
            Some(project) if !project.problems.is_empty() => Err(broken(&project)),
            Some(project) => Ok(self.flags.or(&project.choices)),
            None => Ok(self.flags.clone()),
        }
    }

    pub(super) fn project(&self, argument: &Path) -> Option<Arc<Project>> {
        self.heeds_projects.then(|| self.projects.lock().of_file(self.path_of(argument)))?
    }

    /// Reads every file as it would read this one, whatever `while-ls.toml` lies beside it.
    pub(super) fn ruled_by(self, model: &Path) -> Result<Self, Failure> {
        Ok(Self { flags: self.choices(model)?, heeds_projects: false, ..self })
    }

    /// Standard input without a name lies in the current folder.
    pub(super) fn path_of<'a>(&'a self, argument: &'a Path) -> &'a Path {
        match is_stdin(argument) {
            true => self.stdin_name.as_deref().unwrap_or(Path::new("<stdin>")),
            false => argument,
        }
    }

    /// Refuses to let `--output` overwrite a program that the command is to read.
    pub(super) fn protect_from_output(&self, path: &Path) -> Result<(), Failure> {
        let canonical = |path: &Path| self.shell.host.canonical(path).ok();
        match self.shell.output_path().and_then(canonical) {
            Some(output) if canonical(path).as_ref() == Some(&output) => {
                let name = path.display();
                Err(Failure::trouble(format!("`--output` would overwrite the program {name}")))
            }
            _ => Ok(()),
        }
    }
}

/// No program is read under a `while-ls.toml` with a mistake: it might mean something else.
pub(super) fn broken(project: &Project) -> Failure {
    Failure::trouble(project.problems.first().cloned().unwrap_or_default())
}

/// Stops one byte past the limit, so that an endless input ends too.
fn read_bytes(shell: Shell, path: &Path) -> io::Result<(Vec<u8>, Option<FileState>)> {
    let limit = MAX_FILE_BYTES + 1;
    if is_stdin(path) {
        let mut bytes = Vec::new();
        shell.take(limit as u64).read_to_end(&mut bytes)?;
        return Ok((bytes, None));
    }
    let state = shell.host.state(path)?;
    if state.kind == FileKind::Folder {
        return Err(io::Error::other("it is a folder, and this command takes one file"));
    }
    Ok((shell.host.read(path, limit)?, Some(state)))
}
