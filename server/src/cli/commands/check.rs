//! `while-ls check`

mod findings;

use std::path::Path;

use clap::Args;
use while_ls_analysis::{Code, Diagnostic, Error, MAX_FILE_BYTES, Severity};

use self::findings::Format;
use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::reader::{Reader, is_stdin};
use crate::cli::search::{Paths, Search};
use crate::cli::shell::{Diff, Shell};
use crate::cli::source::Source;
use crate::config::Choices;
use crate::host::Stream;
use crate::render::counted;

/// Report errors, dead code and redundant expressions, and fix them
#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    paths: Paths,
    /// Source excerpts, a JSON array, or annotations for GitHub Actions
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Remove dead and unreachable code, fold constants and reuse expressions, in place
    #[arg(long)]
    fix: bool,
    /// Fix a file even if it shows a sign of a bug, such as an endless loop or a misspelt name
    #[arg(long)]
    unsafe_fixes: bool,
    /// Print what --fix would change, and write nothing
    #[arg(long)]
    diff: bool,
    /// Neither report nor fix the findings with these codes
    #[arg(long, value_name = "CODE,…", value_delimiter = ',', hide_possible_values = true)]
    #[arg(value_parser = flags::one_of(Code::ALL, Code::name))]
    ignore: Option<Vec<Code>>,
    /// Exit with status 0 even if there are findings
    #[arg(long)]
    exit_zero: bool,
    #[command(flatten)]
    meaning: Meaning,
}

/// What became of one file.
#[derive(Default)]
struct Report {
    findings: String,
    diff: Option<Diff>,
    failure: Option<Failure>,
    tally: Tally,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    files: usize,
    changed_files: usize,
    errors: usize,
    warnings: usize,
    hints: usize,
    fixable: usize,
}

impl Check {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let flags = Choices { ignore: self.ignore.clone(), ..self.meaning.choices() };
        let reader = Reader::with(shell, flags, &self.meaning.stdin);
        let files = Search::run(&reader, &self.paths)?;
        let stream = self.findings_stream();
        let is_array = self.format == Format::Json && !self.diff;
        let (mut status, mut tally) = (files.status, Tally::default());
        let mut has_elements = false;

        let show = |report: Report| {
            if !report.findings.is_empty() {
                if is_array {
                    shell.write(stream, if has_elements { ",\n" } else { "[\n" })?;
                    has_elements = true;
                }
                shell.write(stream, &report.findings)?;
            }
            if let Some(diff) = &report.diff {
                shell.print_diff(diff)?;
            }
            status =
                status.max(report.failure.map_or(Status::Fine, |failure| shell.report(failure)));
            tally.add(report.tally);
            Ok(())
        };
        files.process(|path| self.check(&reader, path), show)?;

        if is_array {
            shell.write(stream, if has_elements { "\n]\n" } else { "[]\n" })?;
        } else if self.format == Format::Text && tally.files > 0 {
            shell.write(stream, &self.summary(tally))?;
        }
        if tally.errors + tally.warnings > 0 {
            status = status.max(Status::Rejected);
        }
        Ok(if self.exit_zero && status == Status::Rejected { Status::Fine } else { status })
    }

    /// Standard output, unless a diff or a fixed program goes there.
    fn findings_stream(&self) -> Stream {
        let prints_program = self.fix && self.paths.paths.iter().any(|path| is_stdin(path));
        if self.diff || prints_program { Stream::Stderr } else { Stream::Stdout }
    }

    fn check(&self, reader: &Reader, path: &Path) -> Report {
        let mut report = Report::default();
        let mut source = match reader.read(path) {
            Ok(source) => source,
            Err(failure) => return Report { failure: Some(failure), ..report },
        };
        if self.fix || self.diff {
            report.failure = self.fix(&mut source, &mut report).err();
        }
        report.tally.count(source.diagnostics());
        if report.tally.fixable > 0
            && (!source.is_rewritable() || self.sign_of_bug(&source).is_some())
        {
            report.tally.fixable = 0;
        }
        if !self.diff {
            report.findings = findings::render(&source, self.format, self.findings_stream());
        } else if report.failure.is_some() {
            report.findings = findings::render(&source, Format::Text, Stream::Stderr);
        }
        report
    }

    fn fix(&self, source: &mut Source, report: &mut Report) -> Result<(), Failure> {
        let original = source.snapshot.text();
        let fixed = source.require_rewritable().and_then(|()| {
            let fix = || source.snapshot.fix_all_unsafely(&source.ignored);
            self.sign_of_bug(source).map_or_else(fix, Err).map_err(|error| source.refusal(error))
        });
        // As a filter, it passes on a program that it can't fix, if it has read all of it.
        if !self.diff && original.len() <= MAX_FILE_BYTES {
            source.save(fixed.as_deref().unwrap_or(original))?;
        }
        let fixed = fixed?;
        if fixed != original {
            report.tally.changed_files = 1;
            if self.diff {
                report.diff = Some(source.diff(&fixed)?);
            } else {
                source.set_text(fixed);
            }
        }
        Ok(())
    }

    fn sign_of_bug(&self, source: &Source) -> Option<Error> {
        let mut sign = (!self.unsafe_fixes).then(|| source.snapshot.sign_of_bug())??;
        sign.message += " (`--unsafe-fixes` goes ahead)";
        Some(sign)
    }

    fn summary(&self, tally: Tally) -> String {
        let counts = [(tally.errors, "error"), (tally.warnings, "warning"), (tally.hints, "hint")];
        let found = counts.iter().filter(|(count, _)| *count > 0);
        let found: Vec<String> = found.map(|&(count, noun)| counted(count, noun)).collect();
        let found = if found.is_empty() { "no findings".to_owned() } else { found.join(", ") };
        let files = counted(tally.files, "file");
        let changed = counted(tally.changed_files, "file");
        if self.diff {
            format!("Checked {files}: {found}. `--fix` would change {changed}.\n")
        } else if self.fix {
            format!("Checked {files} and fixed {}: {found} left.\n", tally.changed_files)
        } else if tally.fixable > 0 {
            format!("Checked {files}: {found}. `--fix` can fix {}.\n", tally.fixable)
        } else {
            format!("Checked {files}: {found}.\n")
        }
    }
}

impl Tally {
    /// Counts one file and its findings.
    fn count<'a>(&mut self, diagnostics: impl Iterator<Item = &'a Diagnostic>) {
        self.files += 1;
        for diagnostic in diagnostics {
            match diagnostic.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
                _ => self.hints += 1,
            }
            if diagnostic.is_fixable && diagnostic.code.is_fixed_in_bulk() {
                self.fixable += 1;
            }
        }
    }

    fn add(&mut self, other: Self) {
        self.files += other.files;
        self.changed_files += other.changed_files;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.hints += other.hints;
        self.fixable += other.fixable;
    }
}
