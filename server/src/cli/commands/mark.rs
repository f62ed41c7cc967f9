//! `while-ls mark`

use std::path::{Path, PathBuf};

use clap::Args;
use while_ls_analysis::{Grade, Questions};

use crate::cli::failure::{Failure, Status};
use crate::cli::flags::{self, Meaning};
use crate::cli::reader::Reader;
use crate::cli::search::{Paths, Search};
use crate::cli::shell::Shell;
use crate::host::Stream;
use crate::render::{MarkFormat, MarkedFile, counted, line_of};

/// Mark the answers in students' files
#[derive(Args)]
pub(crate) struct Mark {
    #[command(flatten)]
    paths: Paths,
    /// The sheet that was set: each file must have its program, and is asked its questions
    #[arg(long, value_name = "SHEET")]
    against: Option<PathBuf>,
    /// A report with reasons, a JSON array, or a row for each file
    #[arg(long, default_value = "text")]
    #[arg(value_parser = flags::one_of(MarkFormat::ALL, MarkFormat::name))]
    format: MarkFormat,
    #[command(flatten)]
    meaning: Meaning,
}

impl Mark {
    pub(super) fn run(self, shell: Shell) -> Result<Status, Failure> {
        let mut reader = Reader::new(shell, &self.meaning);
        if let Some(sheet) = &self.against {
            reader = reader.ruled_by(sheet)?;
        }
        let questions = |path: &Path| {
            let sheet = reader.read(path)?;
            sheet.snapshot.questions().map_err(|error| sheet.refusal(error))
        };
        let questions = self.against.as_deref().map(questions).transpose()?;
        let files = Search::run(&reader, &self.paths)?;
        let write = |text: &str| shell.write(Stream::Stdout, text);

        let (mut status, mut count, mut perfect) = (files.status, 0, 0);
        write(match self.format {
            MarkFormat::Text => "",
            MarkFormat::Json => "[",
            MarkFormat::Csv => MarkedFile::CSV_HEADER,
        })?;
        let show = |(row, own): (String, Status)| {
            if self.format == MarkFormat::Json {
                write(if count == 0 { "\n" } else { ",\n" })?;
            }
            (status, count) = (status.max(own), count + 1);
            perfect += usize::from(own == Status::Fine);
            write(&row)
        };
        files.process(|path| self.mark(&reader, path, questions.as_ref()), show)?;
        match self.format {
            MarkFormat::Text => {
                write(&format!("Marked {}: {perfect} all right.\n", counted(count, "file")))?
            }
            MarkFormat::Json => write(if count == 0 { "]\n" } else { "\n]\n" })?,
            MarkFormat::Csv => {}
        }
        Ok(status)
    }

    /// Whatever is wrong with a file goes into its row.
    fn mark(
        &self,
        reader: &Reader,
        path: &Path,
        questions: Option<&Questions>,
    ) -> (String, Status) {
        let name = reader.path_of(path).display().to_string();
        let unmarked = MarkedFile { path: &name, marks: &[], line_starts: &[], error: None };
        let refused = |why: &str, status: Status| {
            (MarkedFile { error: Some(why), ..unmarked }.write(self.format), status)
        };
        let source = match reader.read(path) {
            Ok(source) => source,
            Err(Failure::Message(_, why) | Failure::Excerpt(why)) => {
                return refused(&why, Status::Trouble);
            }
        };
        let line_starts = source.snapshot.line_starts();
        match source.snapshot.marks(questions) {
            Ok(marks) if marks.is_empty() => refused("it has no answers", Status::Rejected),
            Ok(marks) => {
                let is_right = marks.iter().all(|mark| mark.grade == Grade::Right);
                let row = MarkedFile { marks: &marks, line_starts, ..unmarked }.write(self.format);
                (row, if is_right { Status::Fine } else { Status::Rejected })
            }
            Err(error) => {
                let line =
                    error.span.map(|span| format!("line {}: ", line_of(line_starts, span.start)));
                refused(&(line.unwrap_or_default() + &error.message), Status::Rejected)
            }
        }
    }
}
