//! Gives a file new content, so that neither its old content nor who may use it is ever lost.
//!
//! Where a new file can be made just like the old one, it takes the old one's name in one step.
//! Otherwise the file is written in place, while a copy holds its old content.

#[cfg(target_os = "linux")]
mod attributes;

use std::fs::File;
use std::io::{self, Read as _, Seek as _, Write as _};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::host::cause;

/// `last_check` runs when all else is ready.
pub(super) fn replace(
    target: &Path,
    bytes: &[u8],
    last_check: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    // A rename asks only for the permission of the folder.
    let mut file = File::options().read(true).write(true).open(target)?;
    #[cfg(target_os = "linux")]
    {
        let twin = temporary_beside(target, bytes)?;
        if attributes::copy(&file, twin.as_file()).is_ok() {
            last_check()?;
            twin.persist(target)?;
            return Ok(());
        }
    }
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let copy = temporary_beside(target, &old)?;
    last_check()?;
    overwrite(&mut file, bytes).or_else(|error| {
        if overwrite(&mut file, &old).is_ok() {
            return Err(error);
        }
        let (_, kept) = copy.keep()?;
        Err(io::Error::other(format!(
            "{}; its old content is in {}",
            cause(&error),
            kept.display()
        )))
    })
}

/// Only its owner may read it.
fn temporary_beside(target: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = target.parent().unwrap_or(target);
    let mut temporary =
        tempfile::Builder::new().prefix(".while-ls").tempfile_in(folder).map_err(|error| {
            io::Error::other(format!("no file can be made in its folder: {}", error.kind()))
        })?;
    overwrite(temporary.as_file_mut(), bytes)?;
    Ok(temporary)
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
