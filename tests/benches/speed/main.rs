//! The figures of `docs/performance.md`.
//!
//! `cargo bench --bench speed` prints every table, and `cargo bench --bench speed -- editing` one:
//! `editing`, `stages`, `awkward`, `marking` or `passes`. `passes` also takes the paths of programs,
//! and `awkward` a folder to keep its programs in.

mod awkward;
mod commands;
mod editing;
mod passes;
mod programs;
mod stages;

use std::path::Path;
use std::time::{Duration, Instant};

/// As in the binary, so that stages cost here what they cost there.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    match words.split_first().map(|(table, rest)| (table.as_str(), rest)) {
        Some(("editing", [])) => editing::print_table(),
        Some(("stages", [])) => stages::print_table(),
        Some(("awkward", folder @ ([] | [_]))) => {
            commands::print_awkward_table(folder.first().map(Path::new));
        }
        Some(("marking", [])) => commands::print_marking_table(),
        Some(("passes", paths)) => passes::print_table(paths),
        Some(_) => {
            eprintln!(
                "expected `editing`, `stages`, `awkward`, `marking`, or `passes` and any paths"
            );
            std::process::exit(2);
        }
        None => {
            editing::print_table();
            stages::print_table();
            commands::print_awkward_table(None);
            commands::print_marking_table();
            passes::print_table(&[]);
        }
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let began = Instant::now();
    std::hint::black_box(work());
    began.elapsed()
}

fn median_ms(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64() * 1000.0
}

/// The most memory that a running process has held. Only Linux tells.
fn peak_megabytes(process: u32) -> String {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kilobytes = line.and_then(|line| line.split_whitespace().next()?.parse::<u64>().ok());
    kilobytes.map_or("?".to_owned(), |kilobytes| (kilobytes / 1024).to_string())
}

fn print_head(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
