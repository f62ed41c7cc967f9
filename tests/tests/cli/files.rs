//! What writing does to a file, and what is made of odd entries in a folder.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::Command;

use serde_json::json;

use crate::sandbox::{DEAD, DEAD_FIXED, Sandbox, column};

/// Every command that writes changes this.
const PROGRAM: &str = "x:=1;\nx := y\n";
const WRITERS: [&str; 3] = ["check a.while --fix", "optimize a.while --write", "fmt a.while"];

#[test]
fn a_rewrite_keeps_permissions_and_links_and_leaves_no_litter() {
    for command in WRITERS {
        let sandbox = Sandbox::with("real/b.while", PROGRAM);
        symlink("real/b.while", sandbox.path("a.while")).unwrap();
        fs::set_permissions(sandbox.path("a.while"), Permissions::from_mode(0o751)).unwrap();
        sandbox.run(command).exits(0);
        assert_ne!(sandbox.text("real/b.while"), PROGRAM);
        assert!(sandbox.path("a.while").is_symlink());
        assert_eq!(fs::metadata(sandbox.path("a.while")).unwrap().mode() & 0o7777, 0o751);
        assert_eq!(fs::read_dir(sandbox.path("real")).unwrap().count(), 1);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_reader_of_the_old_file_never_sees_it_change() {
    for command in WRITERS {
        let sandbox = Sandbox::with("a.while", PROGRAM);
        let reader = fs::File::open(sandbox.path("a.while")).unwrap();
        sandbox.run(command).exits(0);
        assert_ne!(sandbox.text("a.while"), PROGRAM);
        assert_eq!(std::io::read_to_string(reader).unwrap(), PROGRAM);
    }
}

#[test]
fn a_write_that_fails_midway_leaves_the_old_file() {
    let program = format!("{PROGRAM}// {}\n", "long ".repeat(2000));
    for command in WRITERS {
        let sandbox = Sandbox::with("a.while", &program);
        let mut shell = Command::new("sh");
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" \"$@\"";
        shell.args(["-c", script]).arg(while_ls_tests::binary());
        let output = sandbox.command_through(shell, command).output().unwrap();
        crate::sandbox::Ran::from(output).exits(2).says("cannot write a.while");
        assert_eq!(sandbox.text("a.while"), program);
        assert_eq!(fs::read_dir(sandbox.path(".")).unwrap().count(), 1);
    }
}

#[test]
fn a_file_that_needs_no_change_is_not_touched() {
    let sandbox = Sandbox::with("a.while", DEAD_FIXED);
    let inode = || fs::metadata(sandbox.path("a.while")).unwrap().ino();
    let before = inode();
    for command in WRITERS {
        sandbox.run(command).exits(0);
        assert_eq!(inode(), before);
    }
}

#[test]
fn a_read_only_file_is_refused() {
    let sandbox = Sandbox::with("a.while", PROGRAM);
    fs::set_permissions(sandbox.path("a.while"), Permissions::from_mode(0o444)).unwrap();
    for command in WRITERS {
        sandbox.run(command).exits(2).says("read-only");
        assert_eq!(sandbox.text("a.while"), PROGRAM);
    }
}

#[test]
fn unreadable_files_are_reported_and_the_rest_are_checked() {
    let sandbox = Sandbox::with("b.while", [0, 0, 1]).and("c.while", DEAD);
    symlink("gone", sandbox.path("a.while")).unwrap();
    let ran = sandbox.run("check . --format json").exits(2).says("a.while").says("b.while");
    assert_eq!(column(&ran.json(), "path"), json!(["c.while"]));
}

#[test]
fn loops_pipes_and_second_names_are_passed_over() {
    let sandbox = Sandbox::with("a.while", DEAD);
    symlink(".", sandbox.path("loop.while")).unwrap();
    symlink("a.while", sandbox.path("b.while")).unwrap();
    assert!(Command::new("mkfifo").arg(sandbox.path("pipe.while")).status().unwrap().success());
    sandbox.run("check . --fix").exits(0).shows("Checked 1 file and fixed 1");
    assert_eq!(sandbox.text("b.while"), DEAD_FIXED);
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_need_not_be_unicode() {
    let sandbox = Sandbox::with("a.txt", "");
    let path = sandbox.path(".").join(OsStr::from_bytes(b"gr\xf6\xdfe.while"));
    fs::write(&path, DEAD).unwrap();
    sandbox.run("check . --format json").exits(1).json();
    sandbox.run("check . --fix").exits(0);
    assert_eq!(fs::read_to_string(path).unwrap(), DEAD_FIXED);
}

/// An ACL as Linux stores it: the owner may read and write, and one other user may too.
#[cfg(target_os = "linux")]
fn acl() -> Vec<u8> {
    const NO_ID: u32 = u32::MAX;
    let entries: [(u16, u16, u32); 5] =
        [(1, 6, NO_ID), (2, 6, 0), (4, 0, NO_ID), (16, 6, NO_ID), (32, 0, NO_ID)];
    let entries = entries.map(|(tag, rights, id)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    [&2_u32.to_le_bytes()[..], &entries.concat()].concat()
}

#[test]
#[cfg(target_os = "linux")]
fn a_rewrite_keeps_the_acl_and_other_attributes_and_gains_none() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    const ACL: &str = "system.posix_acl_access";

    let attribute = |sandbox: &Sandbox, name: &str| {
        let mut value = [0; 256];
        getxattr(sandbox.path("a.while"), name, &mut value[..])
            .ok()
            .map(|end| value[..end].to_vec())
    };
    for command in WRITERS {
        for (path, name, value) in [
            ("a.while", "user.grade", b"A".to_vec()),
            ("a.while", ACL, acl()),
            (".", "system.posix_acl_default", acl()),
        ] {
            let sandbox = Sandbox::with("a.while", PROGRAM);
            match setxattr(sandbox.path(path), name, &value, XattrFlags::empty()) {
                Err(rustix::io::Errno::NOTSUP) => eprintln!("this file system has no {name}"),
                set => set.unwrap(),
            }
            let mode = || fs::metadata(sandbox.path("a.while")).unwrap().mode();
            let state = || (attribute(&sandbox, "user.grade"), attribute(&sandbox, ACL), mode());
            let before = state();
            sandbox.run(command).exits(0);
            assert_ne!(sandbox.text("a.while"), PROGRAM);
            assert_eq!(state(), before, "{command}, {name}");
        }
    }
}
