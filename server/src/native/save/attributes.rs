//! All that Linux knows about a file beside its content.

use std::fs::File;
use std::io;
use std::os::unix::fs::{MetadataExt as _, fchown};

use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
use rustix::io::Errno;

/// The kernel's limit for a value, and for the list of names.
const MAX_BYTES: usize = 64 << 10;

/// Copies the owner, the permissions and the extended attributes, of which the ACL is one.
pub(super) fn copy(from: &File, to: &File) -> io::Result<()> {
    let metadata = from.metadata()?;
    fchown(to, Some(metadata.uid()), Some(metadata.gid()))?;
    let wanted = names(from)?;
    // A new file inherits the default ACL of its folder.
    for name in names(to)?.iter().filter(|name| !wanted.contains(name)) {
        fremovexattr(to, &name[..])?;
    }
    let mut value = vec![0; MAX_BYTES];
    for name in &wanted {
        let length = fgetxattr(from, &name[..], &mut value[..])?;
        fsetxattr(to, &name[..], &value[..length], XattrFlags::empty())?;
    }
    to.set_permissions(metadata.permissions())
}

fn names(file: &File) -> io::Result<Vec<Vec<u8>>> {
    let mut list = vec![0; MAX_BYTES];
    let length = match flistxattr(file, &mut list[..]) {
        Err(Errno::NOTSUP) => 0,
        listed => listed?,
    };
    let names = list[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty());
    Ok(names.map(<[u8]>::to_vec).collect())
}
