//! Whole runs of the binary: on awkward programs, and on a class's answer sheets.

use std::path::Path;
use std::process::{Command, Stdio};

use while_ls_analysis::{Analysis, Filling, exercise_program};
use while_ls_tests::binary;
use while_ls_tests::fixes::open;

use crate::{awkward, median_ms, print_head, timed};

const LINES: [usize; 2] = [1_000, 10_000];
const COMMANDS: [&[&str]; 4] =
    [&["check"], &["optimize"], &["optimize", "--passes=pde"], &["optimize", "--passes=pfe"]];
const SHEETS: u64 = 1_000;

fn milliseconds(arguments: &[&str], path: &Path) -> f64 {
    let mut command = Command::new(binary());
    command.args(arguments).arg(path).stdout(Stdio::null()).stderr(Stdio::null());
    let mut run = || {
        let status = command.status().expect("the binary starts");
        assert!(matches!(status.code(), Some(0 | 1)), "{arguments:?} on {}", path.display());
    };
    median_ms((0..3).map(|_| timed(&mut run)).collect())
}

/// The programs stay in the folder, if one is given.
pub(crate) fn print_awkward_table(folder: Option<&Path>) {
    let scratch = tempfile::tempdir().expect("a folder can be made");
    let paths = |(name, program): awkward::Awkward| {
        LINES.map(|lines| {
            let path = folder.unwrap_or(scratch.path()).join(format!("{name}-{lines}.while"));
            std::fs::write(&path, program(lines)).expect("a program can be written");
            path
        })
    };
    print_head(&["ms at 10,000 lines (× 1,000 lines)", "`check`", "`optimize`", "`pde`", "`pfe`"]);
    for ((name, _), paths) in awkward::ALL.into_iter().zip(awkward::ALL.map(paths)) {
        let cells = COMMANDS.map(|command| {
            let [small, large] = paths.each_ref().map(|path| milliseconds(command, path));
            format!("{large:.0} (×{:.0})", large / small)
        });
        println!("| {name} | {} |", cells.join(" | "));
    }
}

/// Every other sheet has a mistake, which needs a reason.
pub(crate) fn print_marking_table() {
    let folder = tempfile::tempdir().expect("a folder can be made");
    let analyses = Analysis::ALL.iter().filter(|it| it.has_answers()).cycle();
    for (seed, &analysis) in (0..SHEETS).zip(analyses) {
        let program = exercise_program(analysis, seed, 12);
        let key = open(&program).exercise(analysis, Filling::Solution).expect("it has no error");
        let sheet = key.apply(&program).replacen("= {", "= {slip, ", (seed % 2) as usize);
        let path = folder.path().join(format!("{seed}.while"));
        std::fs::write(path, sheet).expect("a sheet can be written");
    }
    print_head(&["sheets of 12 blocks", "`mark`, ms"]);
    println!("| {SHEETS} | {:.0} |", milliseconds(&["mark"], folder.path()));
}
