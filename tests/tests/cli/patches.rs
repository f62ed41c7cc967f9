//! A diff is a patch for the bytes of the file, and a rewrite keeps those of its comments.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

use while_ls_tests::random::{Case, Shape};

use crate::encodings::variants;
use crate::sandbox::{DEAD, DEAD_FIXED, Ran, Sandbox};

const NAMES: [&[u8]; 7] = [
    b"a.while",
    b"my program .while",
    b"\"quoted\" \\.while",
    b"tab\tand\nline.while",
    "größe-变量.while".as_bytes(),
    b"gr\xf6\xdfe.while",
    b"-a.while",
];
const TOOLS: [&[&str]; 2] = [&["patch", "-p0", "-i", "diff"], &["git", "apply", "-p0", "diff"]];

fn apply(sandbox: &Sandbox, tool: &[&str], diff: &[u8]) {
    fs::write(sandbox.path("diff"), diff).unwrap();
    let mut command = Command::new(tool[0]);
    command.args(&tool[1..]).current_dir(sandbox.path(".")).env("GIT_CONFIG_GLOBAL", "/dev/null");
    Ran::from(command.output().expect(tool[0])).exits(0);
}

/// A random program in each encoding and with each line end, each under another name.
fn files(seed: u64) -> Vec<(Vec<u8>, Vec<u8>)> {
    let case = Case::random(seed, Shape::WHILE);
    let text = case.text().replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    let contents = variants(&text).into_iter().enumerate();
    let named = contents.map(|(index, content)| {
        let name = NAMES[(index + seed as usize) % NAMES.len()];
        ([format!("{index}/").as_bytes(), name].concat(), content)
    });
    named.collect()
}

#[test]
fn patch_and_git_make_the_bytes_that_fix_writes() {
    let cases = std::env::var("WHILE_LS_CASES").map_or(1, |it| it.parse().unwrap());
    let mut changed = 0;
    for seed in 0..16 * cases {
        let files = files(seed);
        let path = |sandbox: &Sandbox, name: &[u8]| sandbox.path("").join(OsStr::from_bytes(name));
        let fresh = || {
            let sandbox = Sandbox::with("diff", "");
            for (name, content) in &files {
                fs::create_dir_all(path(&sandbox, name).parent().unwrap()).unwrap();
                fs::write(path(&sandbox, name), content).unwrap();
            }
            sandbox
        };
        let fixed = fresh();
        let diff = fixed.run("check . --diff").bytes;
        fixed.run("check . --fix");
        if diff.is_empty() {
            continue;
        }
        changed += 1;
        for tool in TOOLS {
            let patched = fresh();
            apply(&patched, tool, &diff);
            for (name, _) in &files {
                let [got, wanted] = [&patched, &fixed].map(|it| fs::read(path(it, name)).unwrap());
                assert!(got == wanted, "{tool:?}, seed {seed}, {}", name.escape_ascii());
            }
        }
    }
    assert!(changed >= 3, "too few programs have something to fix");
}

#[test]
fn a_patch_names_the_file_plainly_however_it_was_named() {
    for tool in TOOLS {
        for argument in ["./d/a.while", "d/../d/a.while", "link.while", "ABSOLUTE"] {
            let sandbox = Sandbox::with("d/a.while", DEAD);
            std::os::unix::fs::symlink("d/a.while", sandbox.path("link.while")).unwrap();
            let argument =
                argument.replace("ABSOLUTE", sandbox.path("d/a.while").to_str().unwrap());
            apply(&sandbox, tool, &sandbox.run(&format!("optimize {argument} --diff")).bytes);
            assert_eq!(sandbox.text("d/a.while"), DEAD_FIXED);
        }
    }
}
