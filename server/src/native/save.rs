//! Replaces a file so that it holds either its old or its new content, whatever happens.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

/// Keeps the permissions and owner. `last_check` runs when all else is ready.
pub(super) fn replace(
    target: &Path,
    bytes: &[u8],
    last_check: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    // A rename asks only for the permission of the folder.
    let original = File::options().write(true).open(target)?.metadata()?;

    let folder = target.parent().unwrap_or(target);
    let mut temporary =
        tempfile::Builder::new().prefix(".while-ls").tempfile_in(folder).map_err(|error| {
            io::Error::other(format!("no file can be made in its folder: {}", error.kind()))
        })?;
    temporary.as_file_mut().write_all(bytes)?;
    #[cfg(unix)]
    keep_owner(temporary.as_file(), &original);
    temporary.as_file().set_permissions(original.permissions())?;
    temporary.as_file().sync_all()?;

    last_check()?;
    temporary.persist(target)?;
    Ok(())
}

/// As far as the system allows: only root may give a file away.
#[cfg(unix)]
fn keep_owner(file: &File, original: &std::fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let group = Some(original.gid());
    let _ = fchown(file, Some(original.uid()), group).or_else(|_| fchown(file, None, group));
}
