//! Which opportunities of the catalogue `gcc -O2` takes, and which `--passes all` does.

use std::io::Write;
use std::process::{Command, Stdio};

use while_ls_analysis::Pass;
use while_ls_tests::catalogue::{as_c, as_while, opportunities};
use while_ls_tests::fixes::open;

fn instructions(code: &str) -> usize {
    let mut gcc = Command::new("gcc")
        .args(["-O2", "-S", "-x", "c", "-o", "-", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("gcc is installed");
    let written = gcc.stdin.take().expect("a pipe").write_all(as_c(code).as_bytes());
    let output = written.and_then(|()| gcc.wait_with_output()).expect("gcc runs");
    assert!(output.status.success(), "gcc refuses {code}");
    let is_instruction = |line: &&str| line.starts_with('\t') && !line.starts_with("\t.");
    String::from_utf8_lossy(&output.stdout).lines().filter(is_instruction).count()
}

fn main() {
    let (all, mut by_gcc, mut by_both, mut by_us) = (opportunities(), 0, 0, 0);
    println!("| opportunity | gcc | `all` |\n|---|---|---|");
    for opportunity in &all {
        let gcc = instructions(&opportunity.code) <= instructions(&opportunity.by_hand);
        let optimised =
            open(&as_while(&opportunity.code)).optimize(&[Pass::All]).expect("no error");
        let ours = opportunity.is_taken_by(&optimised.text);
        println!("| {} | {gcc} | {ours} |", opportunity.name);
        by_gcc += usize::from(gcc);
        by_us += usize::from(ours);
        by_both += usize::from(gcc && ours);
    }
    println!(
        "\nOf {}, gcc takes {by_gcc}. `all` takes {by_both} of those, and {by_us} in all.",
        all.len()
    );
}
