//! `while-ls optimize`, from its start to its first byte of output.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::programs::{Shape, Twins};
use crate::{peak_megabytes, print_head};

const PASSES: [&str; 7] = ["default", "dag", "pde", "pfe", "pre", "all", "all --verify"];

pub(crate) fn print_table(paths: &[String]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut paths: Vec<PathBuf> = paths.iter().map(PathBuf::from).collect();
    if paths.is_empty() {
        for (shape, size) in Shape::ALL.into_iter().flat_map(|it| [(it, 10_000), (it, 100_000)]) {
            let path = folder.path().join(format!("{} {size}", shape.name()));
            std::fs::write(&path, Twins::new(shape, size).ours.text).expect("a temporary file");
            paths.push(path);
        }
    }
    print_head(&[&["program"][..], &PASSES].concat());
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        println!("| {name} | {} |", PASSES.map(|pass| measure(&path, pass)).join(" | "));
    }
}

fn measure(path: &Path, pass: &str) -> String {
    let mut command = Command::new(while_ls_tests::binary());
    command.arg("optimize").arg(path).stdout(Stdio::piped()).stderr(Stdio::null());
    if pass != "default" {
        command.arg("--passes").args(pass.split(' '));
    }
    let began = Instant::now();
    let mut process = command.spawn().expect("while-ls starts");
    process.stdout.as_mut().expect("a pipe").read_exact(&mut [0]).expect("an optimised program");
    // The full pipe now holds the process still, with its work done.
    let cell = format!("{} ms, {} MB", began.elapsed().as_millis(), peak_megabytes(process.id()));
    match process.wait_with_output().expect("while-ls ends").status.code() {
        Some(0) => cell,
        Some(3) => cell + ", not all proved",
        status => panic!("`{pass}` on {} gave {status:?}", path.display()),
    }
}
